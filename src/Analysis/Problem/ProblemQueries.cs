using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Analysis;

/// <summary>What every analysis asks of a problem.</summary>
internal static class ProblemQueries
{
    public static ScenarioSet RequireScenarios(this PortfolioProblem problem) =>
        problem.Scenarios
        ?? throw new InputException(
            "This analysis needs scenarios, which means and a covariance do not give. "
                + "Give a history of prices or returns."
        );

    /// <summary>The probabilities of some scenarios, scaled to sum to 1; empty for a sample.</summary>
    public static double[] ProbabilitiesOf(this ScenarioSet scenarios, int[] rows)
    {
        if (scenarios.IsSample)
        {
            return [];
        }

        double total = rows.Sum(scenarios.ProbabilityOf);
        return Array.ConvertAll(rows, row => scenarios.ProbabilityOf(row) / total);
    }

    /// <summary>Whether an objective is minimised by a search, which takes far longer than a convex solve.</summary>
    public static bool IsSearched(this RiskMeasure objective) =>
        ObjectiveCatalog.Find(objective) is { IsSearched: true };

    /// <summary>Whether a measure is taken on the scenarios, and not from a covariance.</summary>
    public static bool ReadsScenarios(this PortfolioProblem problem, RiskMeasure measure) =>
        problem.Beliefs.CovarianceFor(measure) is null;

    /// <summary>The risks of one portfolio. Its outcomes are worked out once for all the measures.</summary>
    public static double[] RisksOf(
        this PortfolioProblem problem,
        IReadOnlyList<RiskMeasure> measures,
        AssetVector weights
    )
    {
        Outcomes? outcomes = null;
        double RiskOf(RiskMeasure measure)
        {
            if (!problem.ReadsScenarios(measure))
            {
                return problem.RiskOf(measure, weights);
            }

            outcomes ??= problem.ScenariosFor(measure).OutcomesOf(weights);
            return measure.Evaluate(outcomes);
        }

        return [.. measures.Select(RiskOf)];
    }

    /// <summary>The expected return of an optimizer's portfolio, as if trading into it were free.</summary>
    public static double MeanBeforeCost(this PortfolioProblem problem, Portfolio portfolio) =>
        portfolio.Weights.Zip(problem.Means, (weight, mean) => weight.Value * mean.Value).Sum();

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

    /// <summary>
    /// An objective's portfolio of least risk, and the mean at which its frontier ends: the highest attainable one, or
    /// the best asset's where short positions leave no limit. That mean is null if it is not known to lie above the
    /// portfolio's.
    /// </summary>
    public static (Portfolio Least, double? Top) EndsOf(
        this PortfolioProblem problem,
        RiskMeasure objective,
        IProgress<SolveProgress>? progress,
        CancellationToken token
    )
    {
        if (problem.Constraints is { MaxAssets: null, MinHolding: 0, RiskLimits: [] })
        {
            double highest = problem.AttainableMeans.Highest;
            double top = double.IsFinite(highest) ? highest : problem.Means.Max(mean => mean.Value);
            return (problem.Optimize(objective, null, progress, token), top);
        }

        // Limits on holdings or risk narrow the attainable means, and only a frontier finds out how far.
        IReadOnlyList<Portfolio> ends = problem.Frontier(objective, 2, progress, token).Points;
        if (ends is not [var least, var last])
        {
            return (ends[0], null);
        }

        return (least, Math.Min(last.Mean, last.Target?.Mean ?? last.Mean));
    }
}
