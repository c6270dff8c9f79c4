namespace PortfolioOpt.Optimizers.Tests;

/// <summary>The arithmetic of a portfolio, without the library's vector kernels.</summary>
internal static class PlainLoops
{
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Assert.Equal(x.Length, y.Length);
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>The values in the order of the assets, with 0 for an asset that has none.</summary>
    public static double[] InOrder(AssetVector values, AssetList assets)
    {
        Dictionary<string, double> byName = values.ToDictionary();
        return [.. assets.Select(name => byName.GetValueOrDefault(name))];
    }

    public static double[] Probabilities(ScenarioSet scenarios) =>
        scenarios.IsSample
            ? [.. Enumerable.Repeat(1.0 / scenarios.Count, scenarios.Count)]
            : scenarios.Probabilities.ToArray();

    /// <summary>For each asset, the sum over the scenarios of its return times the scenario's factor.</summary>
    public static double[] SumsOverScenarios(ScenarioSet scenarios, double[] factors) =>
        [.. scenarios.Assets.Select((_, j) => Dot(scenarios.ReturnsOf(j), factors))];

    public static double[] Means(ScenarioSet scenarios) => SumsOverScenarios(scenarios, Probabilities(scenarios));

    /// <summary>The portfolio's return in each scenario.</summary>
    public static double[] Returns(ScenarioSet scenarios, ReadOnlySpan<double> weights)
    {
        double[] returns = new double[scenarios.Count];
        for (int j = 0; j < weights.Length; j++)
        {
            ReadOnlySpan<double> column = scenarios.ReturnsOf(j);
            for (int s = 0; s < returns.Length; s++)
            {
                returns[s] += weights[j] * column[s];
            }
        }

        return returns;
    }

    /// <summary>The returns of all assets but the last, less those of the last.</summary>
    public static double[][] ExcessOverLast(ScenarioSet scenarios)
    {
        double[][] columns = RandomProblem.Columns(scenarios);
        return [.. columns[..^1].Select(column => column.Zip(columns[^1], (own, other) => own - other).ToArray())];
    }

    /// <summary>The covariance of equally likely scenarios, with the divisor T - 1.</summary>
    public static double[,] Covariance(ScenarioSet sample)
    {
        double[] means = Means(sample);
        double[][] centred = [.. means.Select((mean, j) => Array.ConvertAll([.. sample.ReturnsOf(j)], x => x - mean))];
        double[,] covariance = new double[means.Length, means.Length];
        for (int i = 0; i < means.Length; i++)
        {
            for (int j = 0; j < means.Length; j++)
            {
                covariance[i, j] = Dot(centred[i], centred[j]) / (sample.Count - 1);
            }
        }

        return covariance;
    }

    public static double Turnover(PortfolioProblem problem, double[] weights) =>
        problem.Current is null
            ? 0
            : InOrder(problem.Current, problem.Assets).Zip(weights, (from, to) => Math.Abs(to - from)).Sum();

    /// <summary>The mean of the scenarios, after costs.</summary>
    public static double Mean(PortfolioProblem problem, double[] weights) =>
        Dot(Means(problem.Scenarios), weights) - (problem.CostRate * Turnover(problem, weights));

    /// <summary>Whether the weights sum to 1 and meet every constraint, to within the slack.</summary>
    public static bool Comply(PortfolioProblem problem, double[] weights, double slack)
    {
        Constraints limits = problem.Constraints;
        bool IsWithin(double value, double min, double max) => value >= min - slack && value <= max + slack;
        bool MeetsRule(LinearRule rule) =>
            IsWithin(Dot(InOrder(rule.Coefficients, problem.Assets), weights), rule.Min, rule.Max);
        bool MeetsRiskLimit(RiskLimit limit) =>
            new PlainRisk(problem.Scenarios, weights).Of(limit.Measure) <= limit.Max + slack;

        double[] held = [.. weights.Where(weight => weight != 0)];
        return IsWithin(weights.Sum(), 1, 1)
            && weights.All(weight => IsWithin(weight, limits.MinWeight, limits.MaxWeight))
            && IsWithin(weights.Sum(Math.Abs), 0, limits.MaxLeverage)
            && IsWithin(Turnover(problem, weights), 0, limits.MaxTurnover)
            && held.Length <= (limits.MaxAssets ?? int.MaxValue)
            && held.All(weight => Math.Abs(weight) >= limits.MinHolding - slack)
            && limits.Rules.All(MeetsRule)
            && limits.RiskLimits.All(MeetsRiskLimit);
    }
}
