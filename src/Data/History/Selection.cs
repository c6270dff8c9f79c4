using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Narrows a panel to the assets and dates that the user asked for, and to rows that have values.</summary>
internal static class Selection
{
    public static void Apply(Panel panel, List<Table> tables, ReadContext context)
    {
        ReadOptions options = context.Options;
        if (options.Assets is not null)
        {
            OrderAssets(panel, tables, options.Assets);
        }

        if (panel.Columns.Count == 0 || panel.Count == 0)
        {
            throw new InputException(
                $"{panel.Name}: there is no asset with values. Give a column of numbers for each asset."
            );
        }

        if (options.From is not null || options.To is not null)
        {
            KeepDates(panel, options.From ?? DateOnly.MinValue, options.To ?? DateOnly.MaxValue);
        }

        SkipEmptyRows(panel, context);
        ReportTwoSpellings(panel, context);
    }

    public static void SkipEmptyRows(Panel panel, ReadContext context)
    {
        bool IsInUse(int row) =>
            panel.Columns.Exists(column => column.HasValue(row)) || panel.Probabilities?.Values[row] > 0;
        int[] empty = panel.Rows(row => !IsInUse(row));
        if (empty.Length == panel.Count)
        {
            throw new InputException(
                $"{panel.Place(panel.Columns[0], 0)}: this value is missing, and so are all the others. "
                    + "Give rows with numbers."
            );
        }

        if (empty.Length > 0)
        {
            context.Notices.Add($"Skipped {panel.CountRows(empty.Length)} with no values: {panel.Labels(empty)}.");
            panel.Keep(panel.Rows(IsInUse));
        }
    }

    // Only the wanted assets were read, so what is left is to refuse unknown names and to sort.
    private static void OrderAssets(Panel panel, List<Table> tables, IReadOnlyList<string> wanted)
    {
        var known = new AssetList(tables.SelectMany(table => table.Names).Distinct());
        var asked = new AssetList(wanted.Select(CellText.Clean));
        foreach (string name in asked)
        {
            known.Find(name, "--assets");
        }

        panel.Columns.Sort((a, b) => asked.IndexOf(a.Name) - asked.IndexOf(b.Name));
    }

    private static void KeepDates(Panel panel, DateOnly from, DateOnly to)
    {
        if (panel.Times is not DateTime[] times)
        {
            throw new InputException(
                $"{panel.Name}: there are no dates for --from or --to to select by. "
                    + "Leave the flag out, or add a column of dates."
            );
        }

        bool IsInside(DateOnly day) => day >= from && day <= to;
        int[] inside = panel.Rows(row => IsInside(DateOnly.FromDateTime(times[row])));
        if (inside.Length == 0)
        {
            throw new InputException(
                $"{panel.Name}: no date lies between --from and --to. "
                    + $"The dates run from {panel.Label(0)} to {panel.Label(panel.Count - 1)}."
            );
        }

        int[] later = panel.Rows(row => row > inside[^1]);
        foreach (PanelColumn column in panel.Columns)
        {
            column.HasLaterPrices = later.Any(row => column.Cells[row] > 0);
        }

        panel.Keep(inside);
    }

    // One asset spelled in two ways, as BRK.B and brk-b, shows as two that share no date.
    private static void ReportTwoSpellings(Panel panel, ReadContext context)
    {
        static string LettersAndDigits(PanelColumn column) =>
            string.Concat(column.Name.Select(NameIndex.Plain).Where(char.IsLetterOrDigit)).ToUpperInvariant();
        foreach (PanelColumn[] alike in panel.Columns.GroupBy(LettersAndDigits).Select(group => group.ToArray()))
        {
            bool IsShared(int row) => alike.Count(column => column.HasValue(row)) > 1;
            if (alike.Length > 1 && !Enumerable.Range(0, panel.Count).Any(IsShared))
            {
                context.Notices.Add(
                    $"{Spelling.Quote([.. alike.Select(column => column.Name)])} were read as different "
                        + $"assets, but share no {panel.RowNoun}. If they are one, spell its name one way."
                );
            }
        }
    }
}
