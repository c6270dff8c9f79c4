using System.Collections.Concurrent;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>A warning for each asset whose history seems to hold a split that was not adjusted.</summary>
internal sealed class SplitWarnings
{
    // A jump is a split that was already found if their factors differ by less than this one.
    private const double SameFactor = 1.5;

    private readonly ConcurrentDictionary<string, Finding> byAsset = new(StringComparer.Ordinal);
    private readonly Panel panel;
    private readonly SplitFinder finder;
    private readonly int firstRow;

    /// <param name="panel">The rows and assets of the returns.</param>
    /// <param name="returns">By asset. Where they come from prices, they start at the panel's second row.</param>
    public SplitWarnings(Panel panel, double[][] returns)
    {
        this.panel = panel;
        firstRow = panel.Count - returns[0].Length;
        finder = new SplitFinder(returns, isHistory: firstRow > 0 || panel.Times is not null);
    }

    /// <summary>
    /// Searches the rows as they are in the file, where a split has its own date and stands out more than in a week or
    /// a month. The panel holds prices or simple returns, and may have gaps.
    /// </summary>
    public static SplitWarnings BeforeResampling(Panel panel, DataKind kind)
    {
        double[][] returns = new double[panel.Columns.Count][];
        panel.ForEachColumn((column, j) => returns[j] = ReturnsAcrossGaps(column.Values, kind));
        var splits = new SplitWarnings(panel, returns);
        panel.ForEachColumn(splits.Search);
        return splits;
    }

    /// <summary>Searches one asset. Several may be searched at once.</summary>
    public void Search(PanelColumn column, int position)
    {
        if (finder.Find(position) is [_, ..] splits)
        {
            byAsset[column.Name] = new Finding(Describe(column, splits), splits);
        }
    }

    /// <summary>The warning about an asset that was searched; null if it has no split.</summary>
    public string? About(PanelColumn column) => byAsset.GetValueOrDefault(column.Name)?.Warning;

    /// <summary>Whether that warning accounts for a return of about this size.</summary>
    public bool Explains(PanelColumn column, double jump)
    {
        bool IsAlike(SuspectSplit split) => (1 + jump) / (1 + split.Return) is > 1 / SameFactor and < SameFactor;
        return byAsset.GetValueOrDefault(column.Name)?.Splits.Exists(IsAlike) ?? false;
    }

    // A gap is a period without a move, and the next price is compared with the last one before it.
    private static double[] ReturnsAcrossGaps(double[] values, DataKind kind)
    {
        if (kind != DataKind.Prices)
        {
            return Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value);
        }

        double[] returns = new double[Math.Max(values.Length - 1, 0)];
        double lastPrice = double.NaN;
        for (int t = 0; t < returns.Length; t++)
        {
            lastPrice = double.IsNaN(values[t]) ? lastPrice : values[t];
            double change = (values[t + 1] / lastPrice) - 1;
            returns[t] = double.IsFinite(change) ? change : 0;
        }

        return returns;
    }

    private string Describe(PanelColumn column, List<SuspectSplit> splits)
    {
        SuspectSplit first = splits[0];
        SplitRatio ratio = first.Ratio;
        string percent = MessageText.Number(Math.Round(Math.Abs(first.Return) * 100, 1));
        string move = ratio.IsReverse ? $"rises by {percent}%" : $"falls by {percent}%";
        string split = $"{ratio.NewShares}-for-{ratio.OldShares} {(ratio.IsReverse ? "reverse split" : "split")}";
        int[] rows = [.. splits.Select(each => firstRow + each.Period)];
        string more = rows.Length > 1 ? $" (more on {panel.Labels(rows[1..])})" : "";
        string wayOut = panel.Times is null ? "" : ", keep to one side of the date with --from or --to,";
        string place = panel.Place(column, rows[0]);
        string name = $"'{column.Name}'";
        string subject = place.Contains(name, StringComparison.Ordinal) ? "the price" : name;
        return $"{place}: {subject} {move} on {panel.Label(rows[0])}, "
            + $"like a {split} that was not adjusted{more}. If it is one, the asset's mean and risk are wrong: "
            + $"use data adjusted for splits{wayOut} or leave the asset out with --assets.";
    }

    private sealed record Finding(string Warning, List<SuspectSplit> Splits);
}
