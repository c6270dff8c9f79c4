using PortfolioOpt.Optimizers.Tests;

namespace PortfolioOpt.Stress;

/// <summary>The returns of a case: the shapes of the tests, and more that are made from their plain one.</summary>
internal static class Markets
{
    private static readonly Shape[] Shapes = Enum.GetValues<Shape>();

    private static readonly (string Name, Func<Random, double[][], double[][]> Bend)[] Others =
    [
        ("EqualMeans", (_, r) => [.. r.Select(column => RandomProblem.WithMean(column, 0.004))]),
        ("BarelyTiedMeans", (random, r) =>
            [
                .. r.Select(column =>
                    RandomProblem.WithMean(
                        column,
                        0.004 * (1 - (Math.Pow(10, -random.Next(2) * random.Next(6, 13)) * random.NextDouble()))
                    )
                ),
            ]
        ),
        ("NegativeMeans", (random, r) =>
            [.. r.Select(column => RandomProblem.WithMean(column, -0.005 * random.NextDouble()))]
        ),
        ("OneAsset", (_, r) => [r[0]]),
        ("TwoScenarios", (_, r) => [.. r.Select(column => column[..2])]),
        ("WholeTail", (random, r) => RandomProblem.Returns(random, r.Length, 20 * random.Next(1, 6))),
        ("NeverLoses", (random, r) => [
                [.. r[0].Select(x => 0.002 + (0.001 * random.NextDouble()) - x)],
                .. r,
            ]),
        ("PerfectHedge", (_, r) => [
                [.. r[0].Select(x => -x)],
                .. r,
            ]),
        ("Arbitrage", (random, r) => [
                [.. r[0].Select(x => x + (0.002 * random.Next(2)))],
                .. r,
            ]),
        ("Tiny", (_, r) => Scaled(r, 1e-4)),
        ("Money", (_, r) => Scaled(r, 1e4)),
    ];

    public static double[][] Scaled(double[][] columns, double unit) =>
        [.. columns.Select(column => column.Select(x => x * unit).ToArray())];

    /// <param name="random">The source.</param>
    /// <param name="mostAssets">
    /// Assets beyond this number are dropped from the middle, as a shape puts its special ones at the ends.
    /// </param>
    /// <param name="size">The factor on the largest numbers of assets and scenarios.</param>
    public static Case Draw(Random random, int mostAssets, int size)
    {
        int kind = random.Next(Shapes.Length + Others.Length);
        int other = kind - Shapes.Length;
        ScenarioSet drawn = RandomProblem.Scenarios(random, other < 0 ? Shapes[kind] : Shape.Plain, size);
        double[][] columns = [.. drawn.Assets.Select((_, j) => drawn.ReturnsOf(j).ToArray())];
        columns = other < 0 ? columns : Others[other].Bend(random, columns);
        columns = columns.Length > mostAssets ? [.. columns[..2], .. columns[^(mostAssets - 2)..]] : columns;
        double[]? probabilities = drawn.IsSample ? null : drawn.Probabilities.ToArray();
        if (probabilities is null && random.Next(8) == 0)
        {
            double[] weights = [.. columns[0].Select(_ => 0.01 + random.NextDouble())];
            probabilities = [.. weights.Select(weight => weight / weights.Sum())];
        }

        return new Case(
            other < 0 ? $"{Shapes[kind]}" : Others[other].Name,
            new AssetList(RandomProblem.Names(columns.Length)),
            columns,
            probabilities
        );
    }
}
