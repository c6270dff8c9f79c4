using PortfolioOpt.Measures.Distributions;

namespace PortfolioOpt.Measures;

/// <summary>
/// Foster-Hart riskiness: the least wealth R at which playing the gamble again and again does not end in
/// ruin, the root above the worst loss of E log(1 + X/R) = 0. It is 0 with no losses, and infinite with
/// losses and a mean of 0 or less or no bound on them. A continuous gamble may have no such root; its
/// riskiness is then its worst loss.
/// </summary>
public sealed record FosterHart : RiskMeasure
{
    /// <inheritdoc/>
    public override string Key => "fh";

    /// <inheritdoc/>
    public override string Title => "Foster-Hart";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return DiscreteRiskiness.Of(outcomes.Possible());
    }

    /// <inheritdoc/>
    public override string? Explain(Outcomes outcomes) =>
        Evaluate(outcomes) switch
        {
            0 => "Foster-Hart riskiness is 0 because the position never loses in these scenarios.",
            double.PositiveInfinity => new Riskiness(double.PositiveInfinity, RiskinessCase.MeanNotPositive).Reason,
            _ => null,
        };

    /// <summary>The riskiness of any gamble, with the case of the definition that applies.</summary>
    public Riskiness Solve(Distribution gamble)
    {
        ArgumentNullException.ThrowIfNull(gamble);
        if (gamble.Outcomes is null)
        {
            return ContinuousRiskiness.Of(gamble);
        }

        double value = Evaluate(gamble.Outcomes);
        RiskinessCase kind = value switch
        {
            0 => RiskinessCase.NoLoss,
            _ when double.IsFinite(value) => RiskinessCase.Root,
            _ => RiskinessCase.MeanNotPositive,
        };
        return new Riskiness(value, kind);
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) => Solve(distribution).Value;

    /// <inheritdoc/>
    protected override string? ExplainContinuous(Distribution distribution) => Solve(distribution).Reason;
}
