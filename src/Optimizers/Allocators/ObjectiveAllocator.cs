namespace PortfolioOpt.Optimizers;

/// <summary>One point of an objective's efficient frontier.</summary>
internal sealed class ObjectiveAllocator(
    RiskMeasure objective,
    Func<PortfolioProblem, CancellationToken, Portfolio> optimize
) : IAllocator
{
    public RiskMeasure Objective => objective;

    public string Name => objective.Title;

    public Allocation Allocate(PortfolioProblem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return new Allocation(problem, optimize(problem, cancellationToken));
    }
}
