using PortfolioOpt.Measures.Distributions;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>
/// Aumann-Serrano riskiness: the R above 0 with E exp(-X/R) = 1, which is the risk tolerance of someone who is
/// indifferent to the gamble. It is 0 with no losses, and infinite with losses and a mean of 0 or less.
/// </summary>
public sealed record AumannSerrano : RiskMeasure
{
    private const string NoLoss = "Aumann-Serrano riskiness is 0 because the position never loses";
    private const string NoPositiveMean =
        "Aumann-Serrano riskiness is infinite because the position can lose and its mean is not above 0.";

    /// <inheritdoc/>
    public override string Key => "aumann-serrano";

    /// <inheritdoc/>
    public override string Title => "Aumann-Serrano";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        var moment = new ExponentialMoment(outcomes);
        if (moment.WorstLoss <= 0)
        {
            return 0;
        }

        // E|X| = E X + 2 E(-X)⁺ sets the rounding in the mean.
        double loss = Expectation.Shortfall(outcomes, 0);
        return moment.Mean <= Probability.SumResolution * (moment.Mean + (2 * loss))
            ? double.PositiveInfinity
            : 1 / Roots.Positive(moment.RiskAt, 1 / moment.WorstLoss);
    }

    /// <inheritdoc/>
    public override string? Explain(Outcomes outcomes) =>
        Evaluate(outcomes) switch
        {
            0 => $"{NoLoss} in these scenarios.",
            double.PositiveInfinity => NoPositiveMean,
            _ => null,
        };

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution)
    {
        Decomposition decomposition = distribution.Decomposition;
        if (distribution.WorstLoss <= 0)
        {
            return 0;
        }

        if (decomposition.HasHeavyLosses || !decomposition.HasPositiveMean)
        {
            return double.PositiveInfinity;
        }

        // 1/R is the risk aversion at which the entropic risk is 0.
        double guess = 1 / decomposition.Shortfall(decomposition.Mean);
        return 1 / Roots.Positive(decomposition.EntropicRisk, guess);
    }

    /// <inheritdoc/>
    protected override string? ExplainContinuous(Distribution distribution)
    {
        if (distribution.WorstLoss <= 0)
        {
            return $"{NoLoss}.";
        }

        return distribution.Decomposition.HasPositiveMean ? base.ExplainContinuous(distribution) : NoPositiveMean;
    }
}
