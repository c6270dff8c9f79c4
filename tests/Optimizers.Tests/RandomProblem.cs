using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Optimizers.Tests;

public enum Shape
{
    Plain,
    Rounded,
    RepeatedRows,
    ManyZeros,
    Defaults,
    Duplicates,
    Cash,
    TiedMeans,
    Wide,
    Weighted,
    Decaying,
    MixedSizes,
    NearlyTiedMeans,
}

/// <summary>
/// Seeded problems: fat-tailed factor returns, bent into the shapes that break optimizers, under feasible random
/// constraints.
/// </summary>
internal static class RandomProblem
{
    public static string[] Names(int count) => [.. Enumerable.Range(1, count).Select(j => $"S{j}")];

    /// <summary>A column for each asset, from one market factor and shocks of Student's t.</summary>
    public static double[][] Returns(Random random, int assets, int count)
    {
        double[] market = [.. Enumerable.Range(0, count).Select(_ => StudentT.Sample(random, 0, 0.015, 5))];
        double[] Asset()
        {
            double mean = 0.01 * random.NextDouble();
            double beta = 1.5 * random.NextDouble();
            double ownScale = 0.01 + (0.03 * random.NextDouble());
            return [.. market.Select(factor => mean + (beta * factor) + StudentT.Sample(random, 0, ownScale, 5))];
        }

        return [.. Enumerable.Range(0, assets).Select(_ => Asset())];
    }

    public static ScenarioSet Set(double[][] columns, double[] probabilities = null) =>
        ScenarioSet.WrapColumns(Names(columns.Length), columns, probabilities);

    public static double[][] Columns(ScenarioSet scenarios) =>
        [.. scenarios.Assets.Select((_, j) => scenarios.ReturnsOf(j).ToArray())];

    public static ScenarioSet Plain(int seed, int assets, int count) => Set(Returns(new Random(seed), assets, count));

    /// <summary>Plain returns, each column shifted to a mean that is a function of its index.</summary>
    public static double[][] ReturnsWithMeans(int seed, int assets, int count, Func<int, double> meanOf) =>
        [.. Returns(new Random(seed), assets, count).Select((column, j) => WithMean(column, meanOf(j)))];

    public static double[] WithMean(double[] column, double mean)
    {
        double shift = mean - column.Average();
        return [.. column.Select(r => r + shift)];
    }

    /// <summary>The values, scaled to a sum of 1.</summary>
    public static double[] Normalised(double[] values)
    {
        double sum = values.Sum();
        return [.. values.Select(value => value / sum)];
    }

    public static ScenarioSet Scenarios(Random random, Shape shape, int size = 1)
    {
        int assets = random.Next(2, 14 * size);
        int count = shape == Shape.Wide ? random.Next(2, assets + 2) : random.Next(3 * assets, 120 * size);
        return Scenarios(random, shape, assets, count);
    }

    public static ScenarioSet Scenarios(Random random, Shape shape, int assets, int count)
    {
        double[][] returns = Returns(random, assets, count);
        double cashRate = random.Next(3) * 0.001;
        double decay = 30 * random.NextDouble() / count;
        double topMean = returns.Max(column => column.Average());

        ScenarioSet EachColumn(Func<double[], double[]> change) => Set([.. returns.Select(change)]);
        ScenarioSet EachReturn(Func<double, double> change) => EachColumn(column => [.. column.Select(change)]);
        ScenarioSet Weighted(Func<int, double> weight) =>
            Set(returns, Normalised([.. Enumerable.Range(0, count).Select(weight)]));
        double NearTopMean() => topMean * (1 - (Math.Pow(10, -random.Next(6)) * random.NextDouble()));
        static double[] Scaled(double[] column, double unit) => [.. column.Select(x => x * unit)];

        return shape switch
        {
            Shape.Rounded => EachReturn(x => Math.Round(x, 2)),
            Shape.RepeatedRows => EachColumn(column => [.. column.Select((_, s) => column[s % (count / 3)])]),
            Shape.ManyZeros => EachReturn(x => random.NextDouble() < 0.7 ? 0 : Math.Round(x, 2)),
            Shape.Defaults => EachReturn(_ => random.NextDouble() < 0.03 ? -1 : 0.05),
            Shape.Duplicates => Set([.. returns, returns[0], returns[^1], Scaled(returns[0], 2)]),
            Shape.Cash => Set([.. returns, [.. Enumerable.Repeat(cashRate, count)]]),
            Shape.TiedMeans => EachColumn(column => WithMean(column, random.Next(2) == 0 ? topMean : topMean / 2)),
            Shape.NearlyTiedMeans => EachColumn(column => WithMean(column, NearTopMean())),
            Shape.Weighted => Weighted(s => s > 0 && random.Next(10) == 0 ? 0 : 0.01 + random.NextDouble()),
            Shape.Decaying => Weighted(s => Math.Exp(-decay * s)),
            Shape.MixedSizes => EachColumn(column => Scaled(column, Math.Pow(10, -3 * random.NextDouble()))),
            _ => Set(returns),
        };
    }

    /// <summary>Bounds and rules that equal weights meet, some of them exactly.</summary>
    /// <param name="random">The source.</param>
    /// <param name="assets">The assets.</param>
    /// <param name="unlimited">Whether short positions may be without a limit.</param>
    public static Constraints Constraints(Random random, AssetList assets, bool unlimited = true)
    {
        int n = assets.Count;
        Constraints bounds = random.Next(unlimited ? 8 : 6) switch
        {
            0 => new() { MaxWeight = 1.0 / random.Next(1, n + 1) },
            1 => new() { MinWeight = -0.1, MaxWeight = 0.1 + (1.0 / n) },
            2 => new() { MinWeight = 0.5 / n },
            6 => Optimizers.Constraints.AllowShort,
            7 => Optimizers.Constraints.AllowShort with { MaxWeight = 0.6 },
            _ => Optimizers.Constraints.LongOnly,
        };
        List<LinearRule> rules = [];
        for (int i = random.Next(2) * random.Next(5); i > 0; i--)
        {
            LinearRule rule = Rule(random, assets, $"rule {i}");
            int copies = random.Next(5) == 0 ? 2 : 1;
            rules.AddRange(Enumerable.Repeat(rule, copies));
        }

        return bounds with
        {
            Rules = rules,
        };
    }

    public static PortfolioProblem Create(
        int seed,
        Shape shape,
        SolveOptions options = null,
        int size = 1,
        bool unlimited = true
    )
    {
        var random = new Random((seed * 31) + (int)shape);
        ScenarioSet scenarios = Scenarios(random, shape, size);
        return new PortfolioProblem(scenarios)
        {
            Constraints = Constraints(random, scenarios.Assets, unlimited),
            Options = options ?? new(),
        };
    }

    /// <summary>The same problem with leverage, turnover and costs that equal weights can meet.</summary>
    public static PortfolioProblem Traded(int seed, Shape shape)
    {
        PortfolioProblem plain = Create(seed, shape);
        var random = new Random(seed);
        int n = plain.Assets.Count;
        double[] current = [.. plain.Assets.Select(_ => random.Next(3) * (random.NextDouble() - 0.1) / n)];
        double toEqual = current.Sum(weight => Math.Abs(weight - (1.0 / n)));
        return new PortfolioProblem(plain.Scenarios)
        {
            Current = new AssetVector(plain.Assets, current),
            CostRate = seed % 3 == 0 ? 0 : 0.002 * random.NextDouble(),
            Constraints = plain.Constraints with
            {
                MaxLeverage = seed % 2 == 0 ? 1 + (0.3 * random.Next(3)) : double.PositiveInfinity,
                MaxTurnover = seed % 4 < 3 ? toEqual * (1 + (0.1 * random.Next(3))) : double.PositiveInfinity,
            },
        };
    }

    // A limit on one asset, on any combination or on a group. Each side has no room, a room of 0.1, or no limit.
    private static LinearRule Rule(Random random, AssetList assets, string name)
    {
        int kind = random.Next(4);
        int single = random.Next(assets.Count);
        double Coefficient(int j) =>
            kind switch
            {
                0 => j == single ? 1 : 0,
                1 => random.NextDouble() - 0.3,
                _ => random.Next(2),
            };
        double Room() =>
            random.Next(3) switch
            {
                0 => 0,
                1 => 0.1,
                _ => double.PositiveInfinity,
            };

        double[] coefficients = [.. Enumerable.Range(0, assets.Count).Select(Coefficient)];
        double atEqualWeights = coefficients.Average();
        double min = atEqualWeights - Room();
        double max = atEqualWeights + Room();
        return new LinearRule(name, new AssetVector(assets, coefficients), min, max);
    }
}
