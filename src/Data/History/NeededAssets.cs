using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Marks the assets that a run cannot do without, and leaves out those that it has no use for and that would cost the
/// others dates.
/// </summary>
internal static class NeededAssets
{
    public static void Select(Panel panel, DataKind kind, ReadContext context)
    {
        if (context.Options.Use is not { } use)
        {
            return;
        }

        if (use.Benchmark is { } name && NamesOf(panel).Match(name) is int benchmark and >= 0)
        {
            panel.Columns[benchmark].IsRequired = true;
        }

        if (use.ChoosesWeights && kind == DataKind.Prices)
        {
            LeaveOutUntradable(panel, panel.Columns.FindAll(ZeroPrices.IsWorthless), "have fallen to 0", context);
        }

        if (!panel.Columns.Exists(column => column.MissingCount > 0))
        {
            return;
        }

        if (use.BuysShares && kind == DataKind.Prices && context.Options.Missing != MissingPolicy.Error)
        {
            LeaveOutUntradable(panel, EndedAssets(panel), "have ended", context);
        }

        if (use.Portfolio is { } portfolio)
        {
            AssetList assets = NamesOf(panel);
            AssetVector? prices = kind == DataKind.Prices ? new(assets, [.. panel.Columns.Select(LastPrice)]) : null;
            KeepHeld(panel, portfolio(new OfferedAssets(assets, prices, IsMoney: kind == DataKind.Pnl)), context);
        }
    }

    private static AssetList NamesOf(Panel panel) => new(panel.Columns.Select(column => column.Name));

    private static double LastPrice(PanelColumn column) =>
        column.LastValueRow is int last and >= 0 ? column.Cells[last] : 0;

    private static int LastTradeOf(PanelColumn column) =>
        ZeroPrices.IsWorthless(column) ? Array.IndexOf(column.Values, 0.0) : column.LastValueRow;

    // Prices have ended if they stop before those of most assets, by more than any gap that they came back from.
    private static List<PanelColumn> EndedAssets(Panel panel)
    {
        List<PanelColumn> priced = panel.Columns.FindAll(column => column.LastValueRow >= 0);
        int usualEnd = priced.Select(column => column.LastValueRow).Order().ElementAt(priced.Count / 2);

        // A fund's daily price is often a day late.
        int delay = SharedDays.AreDaily(panel) ? 1 : 0;
        return priced.FindAll(column => usualEnd - column.LastValueRow > Math.Max(delay, LongestBreakOf(column)));
    }

    private static int LongestBreakOf(PanelColumn column)
    {
        int longest = 0;
        int run = 0;
        foreach (double price in column.Values.AsSpan(column.FirstValueRow..column.LastValueRow))
        {
            run = double.IsNaN(price) ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        return Math.Min(longest, SharedDays.LongestHoliday);
    }

    private static void LeaveOutUntradable(Panel panel, List<PanelColumn> assets, string state, ReadContext context)
    {
        assets.RemoveAll(column => column.IsRequired);
        if (assets.Count == 0)
        {
            return;
        }

        string list = string.Join(", ", assets.Select(each => $"'{each.Name}' ({panel.Label(LastTradeOf(each))})"));
        panel.Columns.RemoveAll(assets.Contains);
        if (!panel.Columns.Exists(column => column.LastValueRow >= 0))
        {
            throw new InputException(
                $"{panel.Name}: nothing can be bought, as the prices of all assets {state}: {list}. "
                    + "Select earlier dates with --to."
            );
        }

        context.Notices.Add(
            $"Left out {MessageText.Count(assets.Count, "asset")} that cannot be bought, "
                + $"as the prices {state}: {list}."
        );
        Selection.SkipEmptyRows(panel, context);
    }

    private static void KeepHeld(Panel panel, AssetVector weights, ReadContext context)
    {
        List<PanelColumn> held = panel.Columns.FindAll(column => weights[column.Name] != 0);
        held.ForEach(column => column.IsRequired = true);
        int[] rows = panel.Rows(row => held.Exists(column => column.HasValue(row)));
        if (rows.Length == 0)
        {
            return;
        }

        // Scenarios with probabilities are never left out.
        if (rows.Length < panel.Count && panel.Probabilities is null)
        {
            int[] empty = panel.Rows(row => Array.BinarySearch(rows, row) < 0);
            context.Notices.Add(
                $"Skipped {panel.CountRows(empty.Length)} with no value for any holding: {panel.Labels(empty)}."
            );
            panel.Keep(rows);
        }

        List<PanelColumn> unused = panel.Columns.FindAll(column => !column.IsRequired && column.MissingCount > 0);
        if (unused.Count > 0)
        {
            string list = Spelling.Quote([.. unused.Select(column => column.Name)]);
            context.Notices.Add(
                $"Not held, and left out so that their missing values cost no {panel.RowNoun}: {list}."
            );
            panel.Columns.RemoveAll(unused.Contains);
        }
    }
}
