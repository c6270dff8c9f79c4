using PortfolioOpt.Measures;

namespace Consumer;

/// <summary>A measure with only the members that it must have.</summary>
internal sealed record MeanLoss : RiskMeasure
{
    public override string Key => "mean-loss";

    public override double Evaluate(Outcomes outcomes) => outcomes.Map(value => Math.Max(0, -value)).Mean;
}

/// <summary>A measure that overrides all that it can.</summary>
internal sealed record NegatedMean(double Scale) : RiskMeasure
{
    public override string Key => "negated-mean";

    public override string Title => $"Own {base.Title}";

    public override double Evaluate(Outcomes outcomes) => -Scale * outcomes.Mean;

    public override string? Explain(Outcomes outcomes) => base.Explain(outcomes) ?? "of outcomes";

    public override string? WarnAbout(ScenarioSet scenarios) => base.WarnAbout(scenarios) ?? "no warning";

    protected override double EvaluateContinuous(Distribution distribution) => -Scale * distribution.Mean;

    protected override string? ExplainContinuous(Distribution distribution) => "of a distribution";
}

/// <summary>A tail measure, which a user can derive only through the record's copy constructor.</summary>
internal sealed record ScaledWorstLoss : TailMeasure
{
    public ScaledWorstLoss(TailMeasure level)
        : base(level) { }

    public override string Key => "scaled-worst-loss";

    public override double Evaluate(Outcomes outcomes) => Alpha * outcomes.WorstLoss;
}

internal sealed class OwnInputException(string message) : InputException(message, null);
