namespace PortfolioOpt.Optimizers;

/// <summary>Weights in proportion to 1 / each asset's volatility.</summary>
internal sealed class InverseVolatilityAllocator : IAllocator
{
    public string Name => "Inverse volatility";

    /// <summary>The weights for given volatilities, in the order of the problem's assets.</summary>
    /// <exception cref="NoSolutionException">A volatility is 0.</exception>
    public static Allocation From(PortfolioProblem problem, IEnumerable<double> volatilities)
    {
        double[] inverses = [.. volatilities.Select(volatility => 1 / volatility)];
        double sum = inverses.Sum();
        if (!double.IsFinite(sum))
        {
            string constant = problem.Assets[Array.IndexOf(inverses, inverses.Max())];
            throw new NoSolutionException(
                NoSolutionReason.Undefined,
                $"'{constant}' does not move, so its volatility has no inverse."
            );
        }

        double[] weights = Array.ConvertAll(inverses, inverse => problem.Constraints.Budget.Times(inverse / sum));
        return new Allocation(problem, new AssetVector(problem.Assets, weights));
    }

    public Allocation Allocate(PortfolioProblem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var volatility = new Volatility();
        return From(problem, problem.Assets.Select((_, j) => problem.Beliefs.RiskOf(volatility, j)));
    }
}
