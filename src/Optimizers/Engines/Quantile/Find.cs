namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>Weights that a search has found within the region, and their VaR. They are not checked yet.</summary>
internal sealed record Find(double[] Weights, double Risk)
{
    /// <summary>The share by which this VaR is below another; up to 2 where their signs differ.</summary>
    public double GainOver(Find other) =>
        Risk < other.Risk && double.IsFinite(other.Risk)
            ? (other.Risk - Risk) / Math.Max(Math.Abs(Risk), Math.Abs(other.Risk))
            : 0;
}
