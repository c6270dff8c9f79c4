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

    public static double[][] Returns(Random random, int assets, int count)
    {
        double[] market = [.. Enumerable.Range(0, count).Select(_ => StudentT.Sample(random, 0, 0.015, 5))];
        return
        [
            .. Enumerable
                .Range(0, assets)
                .Select(_ =>
                {
                    double mean = 0.01 * random.NextDouble();
                    double beta = 1.5 * random.NextDouble();
                    double own = 0.01 + (0.03 * random.NextDouble());
                    return market.Select(m => mean + (beta * m) + StudentT.Sample(random, 0, own, 5)).ToArray();
                }),
        ];
    }

    public static ScenarioSet Set(double[][] columns, double[] probabilities = null) =>
        ScenarioSet.WrapColumns(Names(columns.Length), columns, probabilities);

    public static ScenarioSet Plain(int seed, int assets, int count) => Set(Returns(new Random(seed), assets, count));

    public static double[] WithMean(double[] column, double mean)
    {
        double shift = mean - column.Average();
        return [.. column.Select(r => r + shift)];
    }

    public static ScenarioSet Scenarios(Random random, Shape shape, int size = 1)
    {
        int assets = random.Next(2, 14 * size);
        int count = shape == Shape.Wide ? random.Next(2, assets + 2) : random.Next(3 * assets, 120 * size);
        double[][] r = Returns(random, assets, count);
        double[][] Each(Func<double, double> change) => [.. r.Select(column => column.Select(change).ToArray())];
        double[] Normalised(Func<int, double> weight)
        {
            double[] weights = [.. Enumerable.Range(0, count).Select(weight)];
            double sum = weights.Sum();
            return [.. weights.Select(w => w / sum)];
        }

        double rate = random.Next(3) * 0.001;
        double decay = 30 * random.NextDouble() / count;
        double top = r.Max(column => column.Average());
        return shape switch
        {
            Shape.Rounded => Set(Each(x => Math.Round(x, 2))),
            Shape.RepeatedRows => Set([
                .. r.Select(column => column.Select((_, s) => column[s % (count / 3)]).ToArray()),
            ]),
            Shape.ManyZeros => Set(Each(x => random.NextDouble() < 0.7 ? 0 : Math.Round(x, 2))),
            Shape.Defaults => Set(Each(_ => random.NextDouble() < 0.03 ? -1 : 0.05)),
            Shape.Duplicates => Set([.. r, r[0], r[^1], [.. r[0].Select(x => 2 * x)]]),
            Shape.Cash => Set([.. r, [.. r[0].Select(_ => rate)]]),
            Shape.TiedMeans => Set([.. r.Select(column => WithMean(column, random.Next(2) == 0 ? top : top / 2))]),
            Shape.NearlyTiedMeans => Set([
                .. r.Select(column =>
                    WithMean(column, top * (1 - (Math.Pow(10, -random.Next(6)) * random.NextDouble())))
                ),
            ]),
            Shape.Weighted => Set(r, Normalised(s => s > 0 && random.Next(10) == 0 ? 0 : 0.01 + random.NextDouble())),
            Shape.Decaying => Set(r, Normalised(s => Math.Exp(-decay * s))),
            Shape.MixedSizes => Set([
                .. r.Select(column =>
                    Math.Pow(10, -3 * random.NextDouble()) is var unit ? column.Select(x => x * unit).ToArray() : null
                ),
            ]),
            _ => Set(r),
        };
    }

    /// <summary>Bounds and rules that a random portfolio meets, some of them exactly.</summary>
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
            int kind = random.Next(4);
            int single = random.Next(n);
            double[] a =
            [
                .. assets.Select(
                    (_, j) =>
                        kind switch
                        {
                            0 => j == single ? 1 : 0,
                            1 => random.NextDouble() - 0.3,
                            _ => random.Next(2),
                        }
                ),
            ];
            double value = a.Average();
            double below = random.Next(3) * 0.1;
            double above = random.Next(3) * 0.1;
            rules.Add(
                new LinearRule(
                    $"rule {i}",
                    new AssetVector(assets, a),
                    below > 0.1 ? double.NegativeInfinity : value - below,
                    above > 0.1 ? double.PositiveInfinity : value + above
                )
            );
            if (random.Next(5) == 0)
            {
                rules.Add(rules[^1]);
            }
        }

        return bounds with
        {
            Rules = rules,
        };
    }

    /// <summary>The same problem with leverage, turnover and costs that equal weights can meet.</summary>
    public static PortfolioProblem Traded(int seed, Shape shape, SolveOptions options = null, int size = 1)
    {
        var (plain, random) = (Create(seed, shape, options, size), new Random(seed));
        double[] current =
        [
            .. plain.Assets.Select(_ => random.Next(3) * (random.NextDouble() - 0.1) / plain.Assets.Count),
        ];
        double toEqual = current.Sum(weight => Math.Abs(weight - (1.0 / current.Length)));
        return new PortfolioProblem(plain.Scenarios)
        {
            Current = new AssetVector(plain.Assets, current),
            CostRate = seed % 3 == 0 ? 0 : 0.002 * random.NextDouble(),
            Constraints = plain.Constraints with
            {
                MaxLeverage = seed % 2 == 0 ? 1 + (0.3 * random.Next(3)) : double.PositiveInfinity,
                MaxTurnover = seed % 4 < 3 ? toEqual * (1 + (0.1 * random.Next(3))) : double.PositiveInfinity,
            },
            Options = plain.Options,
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
}
