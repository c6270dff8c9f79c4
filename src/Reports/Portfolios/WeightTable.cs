namespace PortfolioOpt.Reports.Portfolios;

/// <summary>Weights for people: rounded to whole basis points, so that they add up to exactly their total.</summary>
internal static class WeightTable
{
    private const double BasisPoints = 10_000;
    private const int HoldingsOnHover = 8;

    /// <summary>
    /// A column per portfolio and a row per asset held, largest first. Assets beyond <paramref name="most"/> share one
    /// row.
    /// </summary>
    public static Column[] Of(IReadOnlyList<(string Title, AssetVector Weights)> portfolios, int most = int.MaxValue)
    {
        AssetList assets = portfolios[0].Weights.Assets;
        double[][] rounded = [.. portfolios.Select(portfolio => Round(portfolio.Weights.Values.ToArray()))];
        double Size(int j) => rounded.Max(weights => Math.Abs(weights[j]));
        int[] held = [.. Enumerable.Range(0, assets.Count).Where(j => Size(j) != 0).OrderByDescending(Size)];

        // A row for the rest is not worth having for one asset.
        int[] shown = held.Length - 1 > most ? held[..most] : held;
        int[] rest = held[shown.Length..];
        List<(string Name, int[] Assets)> rows = [.. shown.Select(j => (assets[j], new[] { j }))];
        if (rest.Length > 0)
        {
            rows.Add((Invariant($"{rest.Length} others"), rest));
        }

        rows.Add(("Total", held));
        IEnumerable<string> Cells(double[] weights) => rows.Select(row => Show(row.Assets.Sum(j => weights[j])));
        return
        [
            Column.Text("Asset", rows.Select(row => row.Name)),
            .. portfolios.Select((portfolio, i) => Column.Figures(portfolio.Title, Cells(rounded[i]))),
        ];
    }

    /// <summary>The largest holdings of one portfolio, then the rest together, for the hover box of a chart.</summary>
    public static IEnumerable<(string Asset, string Weight)> Largest(AssetVector weights)
    {
        Column[] table = Of([("", weights)], HoldingsOnHover);
        return table[0].Cells.Zip(table[1].Cells).SkipLast(1);
    }

    /// <summary>The same holdings as lines of text, each with its weight first.</summary>
    public static string[] HoverLines(AssetVector weights) =>
        [.. Largest(weights).Select(holding => $"{holding.Weight}  {holding.Asset}")];

    // Largest remainder: round down, then give the basis points left over to the weights that lost most.
    private static double[] Round(double[] weights)
    {
        double[] rounded = Array.ConvertAll(weights, weight => Math.Floor(weight * BasisPoints));
        int leftOver = (int)(Math.Round(weights.Sum() * BasisPoints) - rounded.Sum());
        double Remainder(int j) => (weights[j] * BasisPoints) - rounded[j];
        int[] raised = [.. Enumerable.Range(0, weights.Length).OrderByDescending(Remainder).Take(leftOver)];
        foreach (int j in raised)
        {
            rounded[j]++;
        }

        return rounded;
    }

    private static string Show(double basisPoints) =>
        basisPoints == 0 ? "-" : Units.Percent(basisPoints / BasisPoints, 2);
}
