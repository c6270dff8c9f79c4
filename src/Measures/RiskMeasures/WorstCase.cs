namespace PortfolioOpt.Measures;

/// <summary>The largest loss that has a positive probability. Coherent.</summary>
public sealed record WorstCase : RiskMeasure
{
    /// <inheritdoc/>
    public override string Key => "worst";

    /// <inheritdoc/>
    public override string Title => "Worst loss";

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return outcomes.WorstLoss;
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) => distribution.WorstLoss;

    /// <inheritdoc/>
    protected override string? ExplainContinuous(Distribution distribution) =>
        double.IsInfinity(distribution.WorstLoss)
            ? "The worst loss is infinite because the losses have no bound."
            : null;
}
