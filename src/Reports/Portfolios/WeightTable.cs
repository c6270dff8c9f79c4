namespace PortfolioOpt.Reports.Portfolios;

/// <summary>Weights for people: in hundredths of a percent that add up to exactly their total.</summary>
internal static class WeightTable
{
    private const double Steps = 10_000;

    /// <summary>
    /// A column per portfolio and a row per asset held, largest first. Assets beyond <paramref name="most"/> share one
    /// row.
    /// </summary>
    public static Column[] Of(IReadOnlyList<(string Title, AssetVector Weights)> portfolios, int most = int.MaxValue)
    {
        AssetList assets = portfolios[0].Weights.Assets;
        double[][] steps = [.. portfolios.Select(portfolio => Round(portfolio.Weights.Values.ToArray()))];
        int[] held =
        [
            .. Enumerable
                .Range(0, assets.Count)
                .Where(j => steps.Any(column => column[j] != 0))
                .OrderByDescending(j => steps.Max(column => Math.Abs(column[j]))),
        ];
        int[] shown = held.Length - 1 > most ? held[..most] : held;
        int[] rest = held[shown.Length..];

        IEnumerable<T> Rows<T>(Func<int, T> asset, T others, T total) =>
            [.. shown.Select(asset), .. rest.Length > 0 ? [others] : (T[])[], total];
        return
        [
            Column.Text("Asset", Rows(j => assets[j], Invariant($"{rest.Length} others"), "Total")),
            .. steps.Select(
                (column, i) =>
                    Column.Figures(
                        portfolios[i].Title,
                        Rows(j => column[j], rest.Sum(j => column[j]), column.Sum()).Select(Show)
                    )
            ),
        ];
    }

    /// <summary>The largest holdings of one portfolio, then the rest together.</summary>
    public static IEnumerable<(string Asset, string Weight)> Largest(AssetVector weights, int most)
    {
        Column[] table = Of([("", weights)], most);
        return table[0].Cells.Zip(table[1].Cells).SkipLast(1);
    }

    // Largest remainder: round down, then give the steps left over to the weights that lost most.
    private static double[] Round(double[] weights)
    {
        double[] steps = Array.ConvertAll(weights, weight => Math.Floor(weight * Steps));
        int spare = (int)(Math.Round(weights.Sum() * Steps) - steps.Sum());
        foreach (
            int j in Enumerable
                .Range(0, steps.Length)
                .OrderByDescending(j => (weights[j] * Steps) - steps[j])
                .Take(spare)
                .ToArray()
        )
        {
            steps[j]++;
        }

        return steps;
    }

    private static string Show(double steps) => steps == 0 ? "-" : Units.Percent(steps / Steps, 2);
}
