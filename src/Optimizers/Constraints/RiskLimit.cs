namespace PortfolioOpt.Optimizers;

/// <summary>A cap on a convex measure, held whatever the objective is.</summary>
/// <param name="Measure">The measure. VaR and others that are not convex are refused when solving.</param>
/// <param name="Max">Its largest allowed value, per period of the data.</param>
public sealed record RiskLimit(RiskMeasure Measure, double Max)
{
    /// <summary>The limit as text: <c>es:0.01 &lt;= 0.06</c>.</summary>
    public override string ToString() => Invariant($"{Measure.Key} <= {Max}");
}
