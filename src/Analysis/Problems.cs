namespace PortfolioOpt.Analysis;

/// <summary>What every analysis asks of a problem.</summary>
internal static class Problems
{
    public static ScenarioSet RequireScenarios(this PortfolioProblem problem) =>
        problem.Scenarios ?? throw new InputException("This analysis needs scenarios, which means and a covariance do not give. Give a history of prices or returns.");

    public static double[] RisksOf(this PortfolioProblem problem, IReadOnlyList<RiskMeasure> measures, AssetVector weights) =>
        [.. measures.Select(measure => problem.RiskOf(measure, weights))];

    /// <summary>Equal weights in the assets at these positions, and none in the rest.</summary>
    public static AssetVector EqualWeights(this AssetList assets, params ReadOnlySpan<int> held)
    {
        double[] weights = new double[assets.Count];
        foreach (int j in held)
        {
            weights[j] = 1.0 / held.Length;
        }

        return new AssetVector(assets, weights);
    }

    public static AssetVector EqualWeights(this AssetList assets) => assets.EqualWeights([.. Enumerable.Range(0, assets.Count)]);

    /// <summary>Where frontiers end: the highest attainable mean, or the best asset's where short positions leave no limit.</summary>
    public static double TopMean(this PortfolioProblem problem) =>
        double.IsFinite(problem.AttainableMeans.Highest) ? problem.AttainableMeans.Highest : problem.Means.Max(mean => mean.Value);
}
