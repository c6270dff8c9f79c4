using PortfolioOpt.Optimizers.Trading;

namespace PortfolioOpt.Analysis;

/// <summary>A sum of money, and the prices at which it buys shares.</summary>
internal sealed record ShareAccount(double Capital, AssetVector Prices)
{
    public RoundedPortfolio Round(PortfolioProblem problem, Portfolio portfolio) =>
        new(problem, portfolio.Objective, new ShareAllocation(problem, portfolio.Weights, Capital, Prices));
}

/// <summary>A portfolio in whole shares, with the mean and the risk that it has after rounding.</summary>
internal sealed class RoundedPortfolio(PortfolioProblem problem, RiskMeasure objective, ShareAllocation allocation)
{
    public RiskMeasure Objective => objective;

    public ShareAllocation Allocation => allocation;

    public double Mean() => problem.MeanOf(allocation.Weights);

    public double Risk() => problem.RiskOf(objective, allocation.Weights);
}
