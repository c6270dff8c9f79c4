using PortfolioOpt.Measures;

namespace OwnMeasure;

/// <summary>The expected loss, with every gain counted as no loss: E max(0, -X).</summary>
internal sealed record MeanLoss : RiskMeasure
{
    public override string Key => "mean-loss";

    public override double Evaluate(Outcomes outcomes) => outcomes.Map(value => Math.Max(0, -value)).Mean;
}
