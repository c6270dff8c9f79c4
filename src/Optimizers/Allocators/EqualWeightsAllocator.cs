namespace PortfolioOpt.Optimizers;

/// <summary>1 / N in each of N assets.</summary>
internal sealed class EqualWeightsAllocator : IAllocator
{
    public string Name => "Equal weights";

    public Allocation Allocate(PortfolioProblem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        AssetList assets = problem.Assets;
        return new Allocation(problem, new AssetVector(assets, [.. assets.Select(_ => 1.0 / assets.Count)]));
    }
}
