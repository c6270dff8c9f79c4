namespace PortfolioOpt.Optimizers;

/// <summary>The same share of the budget in every asset.</summary>
internal sealed class EqualWeightsAllocator : IAllocator
{
    public string Name => "Equal weights";

    public Allocation Allocate(PortfolioProblem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        AssetList assets = problem.Assets;
        double each = problem.Constraints.Budget.Total / assets.Count;
        return new Allocation(problem, new AssetVector(assets, [.. assets.Select(_ => each)]));
    }
}
