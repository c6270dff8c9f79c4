using PortfolioOpt.Optimizers.Tests;

namespace PortfolioOpt.Stress;

/// <summary>The returns of a case: one of the tests' shapes, or a variation of their plain shape.</summary>
internal static class Markets
{
    private static readonly Shape[] Shapes = Enum.GetValues<Shape>();

    private static readonly (string Name, Func<Random, double[][], double[][]> Apply)[] Variations =
    [
        ("EqualMeans", (_, returns) => WithMeans(returns, () => 0.004)),
        ("BarelyTiedMeans", (random, returns) => WithMeans(returns, () => BarelyBelow(0.004, random))),
        ("NegativeMeans", (random, returns) => WithMeans(returns, () => -0.005 * random.NextDouble())),
        ("OneAsset", (_, returns) => [returns[0]]),
        ("TwoScenarios", (_, returns) => [.. returns.Select(column => column[..2])]),
        ("WholeTail", (random, returns) => RandomProblem.Returns(random, returns.Length, 20 * random.Next(1, 6))),
        ("NeverLoses", (random, returns) => WithDerived(returns, x => 0.002 + (0.001 * random.NextDouble()) - x)),
        ("PerfectHedge", (_, returns) => WithDerived(returns, x => -x)),
        ("Arbitrage", (random, returns) => WithDerived(returns, x => x + (0.002 * random.Next(2)))),
        ("Tiny", (_, returns) => Scaled(returns, 1e-4)),
        ("Money", (_, returns) => Scaled(returns, 1e4)),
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
        int kind = random.Next(Shapes.Length + Variations.Length);
        bool isVariation = kind >= Shapes.Length;
        Shape shape = isVariation ? Shape.Plain : Shapes[kind];
        ScenarioSet drawn = RandomProblem.Scenarios(random, shape, size);
        string name = $"{shape}";
        double[][] columns = RandomProblem.Columns(drawn);
        if (isVariation)
        {
            var variation = Variations[kind - Shapes.Length];
            name = variation.Name;
            columns = variation.Apply(random, columns);
        }

        if (columns.Length > mostAssets)
        {
            columns = [.. columns[..2], .. columns[^(mostAssets - 2)..]];
        }

        double[]? probabilities = drawn.IsSample ? null : drawn.Probabilities.ToArray();
        if (probabilities is null && random.Next(8) == 0)
        {
            probabilities = RandomProblem.Normalised([.. columns[0].Select(_ => 0.01 + random.NextDouble())]);
        }

        return new Case(name, new AssetList(RandomProblem.Names(columns.Length)), columns, probabilities);
    }

    private static double[][] WithMeans(double[][] returns, Func<double> nextMean) =>
        [.. returns.Select(column => RandomProblem.WithMean(column, nextMean()))];

    // Puts in front an asset whose return is a function of that of the first.
    private static double[][] WithDerived(double[][] returns, Func<double, double> derive) =>
        [.. returns.Prepend([.. returns[0].Select(derive)])];

    // Half of the draws are within 1e-6 to 1e-12 of the top, and the others anywhere down to 0.
    private static double BarelyBelow(double top, Random random)
    {
        double distance = Math.Pow(10, -random.Next(2) * random.Next(6, 13));
        return top * (1 - (distance * random.NextDouble()));
    }
}
