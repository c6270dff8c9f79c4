using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Puts the series of all tables on one list of dates, and selects the assets and dates that the user asked for.
/// </summary>
internal static class Join
{
    public static Panel Of(List<Table> tables, string name, ReadContext reading)
    {
        DateTime[]? times = Timeline(tables);
        int count = times?.Length ?? tables[0].Count;
        int[] inOrder = [.. Enumerable.Range(0, count)];
        ILookup<string, (Series Series, int[] Rows)> parts = tables
            .SelectMany(table =>
            {
                int[] rows =
                    times is null || times.SequenceEqual(table.Times!)
                        ? inOrder
                        : Array.ConvertAll(table.Times!, time => Array.BinarySearch(times, time));
                return table.Series.Select(series => (series, rows));
            })
            .ToLookup(part => part.series.Name);
        reading.CheckAssets(parts.Count, name);
        reading.CheckCells((long)parts.Count * count, name);
        var panel = new Panel(name, count, times, tables[0].Labels, []);
        foreach (IGrouping<string, (Series Series, int[] Rows)> asset in parts)
        {
            reading.Token.ThrowIfCancellationRequested();
            var column = new PanelColumn(asset.Key, Merge([.. asset], inOrder, panel, reading), [.. asset]);
            if (!Vocabulary.IsProbability(column.Name))
            {
                panel.Columns.Add(column);
            }
            else
            {
                panel.Probabilities = panel.Probabilities is null
                    ? column
                    : throw new InputException(
                        $"{column.Place(0)}: this is a second column of probabilities. Remove one of them."
                    );
            }
        }

        SelectAssets(panel, tables, reading.Options.Assets);
        SelectDates(panel, reading);
        ReportTwins(panel, reading);
        return panel;
    }

    private static DateTime[]? Timeline(List<Table> tables)
    {
        if (tables.TrueForAll(table => table.Times is not null))
        {
            return [.. tables.SelectMany(table => table.Times!).Distinct().Order()];
        }

        Table first = tables.Find(table => table.Times is null)!;
        Table? other = tables.Find(table =>
            table.Times is not null
            || table.Count != first.Count
            || !(table.Labels ?? []).SequenceEqual(first.Labels ?? [])
        );
        return other is null
            ? null
            : throw new InputException(
                $"{first.Description.Name}: it has no dates, "
                    + $"and its rows are not those of {other.Description.Name}, so the two cannot be joined. "
                    + "Give both dates or the same rows, or read one alone."
            );
    }

    private static double[] Merge((Series Series, int[] Rows)[] parts, int[] inOrder, Panel panel, ReadContext reading)
    {
        if (parts is [(Series only, int[] order)] && order == inOrder)
        {
            return only.Values.Take(panel.Count);
        }

        double[] values = GC.AllocateUninitializedArray<double>(panel.Count);
        Array.Fill(values, double.NaN);
        foreach ((Series series, int[] rows) in parts)
        {
            if (
                series.Form is not null
                && parts.Any(other => other.Series.Form is not null && other.Series.Form != series.Form)
            )
            {
                throw new InputException(
                    $"{series.Place(0)}: this asset has percent signs in one file and none in another. "
                        + "Write both the same way."
                );
            }

            for (int slot = 0; slot < rows.Length; slot++)
            {
                ref double value = ref values[rows[slot]];
                double found = series.Values[slot];
                if (double.IsNaN(value))
                {
                    value = found;
                }
                else if (!double.IsNaN(found) && found != value)
                {
                    throw new InputException(
                        $"{series.Place(series.Lines[slot])}: "
                            + $"there is already a different value for {panel.Label(rows[slot])}, in "
                            + $"{new PanelColumn(series.Name, values, [.. parts]).Place(rows[slot])}. "
                            + "Remove one of the two, or give the assets different names."
                    );
                }
            }

            series.Values.Clear();
        }

        if (parts.Length > 1)
        {
            reading.Notices.Add(
                $"{MessageText.Quote(parts[0].Series.Name)} is in {parts.Length} files, which were joined into one history."
            );
        }

        return values;
    }

    /// <summary>
    /// One asset spelled in two ways, as <c>BRK.B</c> and <c>brk-b</c>, shows as two that share no date.
    /// </summary>
    private static void ReportTwins(Panel panel, ReadContext reading)
    {
        static string Bare(PanelColumn column) =>
            string.Concat(column.Name.Select(CellText.Plain).Where(char.IsLetterOrDigit)).ToUpperInvariant();
        foreach (
            PanelColumn[] twins in panel
                .Columns.GroupBy(Bare)
                .Select(group => group.ToArray())
                .Where(group => group.Length > 1)
        )
        {
            if (
                Enumerable
                    .Range(0, panel.Count)
                    .All(row => twins.Count(column => !double.IsNaN(column.Values[row])) <= 1)
            )
            {
                reading.Notices.Add(
                    $"{Spelling.Quote([.. twins.Select(column => column.Name)])} were read as different "
                        + $"assets, but share no {panel.RowNoun}. If they are one, spell its name one way."
                );
            }
        }
    }

    private static void SelectAssets(Panel panel, List<Table> tables, IReadOnlyList<string>? wanted)
    {
        if (wanted is not null)
        {
            var known = new AssetList(tables.SelectMany(table => table.Names).Distinct());
            var asked = new AssetList(wanted.Select(CellText.Clean));
            foreach (string name in asked)
            {
                known.Find(name, "--assets");
            }

            panel.Columns.Sort((a, b) => asked.IndexOf(a.Name) - asked.IndexOf(b.Name));
        }

        if (panel.Columns.Count == 0 || panel.Count == 0)
        {
            throw new InputException(
                $"{panel.Name}: there is no asset with values. Give a column of numbers for each asset."
            );
        }
    }

    private static void SelectDates(Panel panel, ReadContext reading)
    {
        ReadOptions options = reading.Options;
        if (options is not { From: null, To: null })
        {
            DateTime[] times = panel.Times
                ?? throw new InputException(
                    $"{panel.Name}: there are no dates for --from or --to to select by. "
                        + "Leave the flag out, or add a column of dates."
                );
            int[] inside = panel.Rows(row =>
                DateOnly.FromDateTime(times[row]) is DateOnly day && !(day < options.From) && !(day > options.To)
            );
            panel.Keep(
                inside.Length > 0
                    ? inside
                    : throw new InputException(
                        $"{panel.Name}: no date lies between --from and --to. "
                            + $"The dates run from {panel.Label(0)} to {panel.Label(panel.Count - 1)}."
                    )
            );
        }

        bool IsEmpty(int row) =>
            panel.Columns.TrueForAll(column => double.IsNaN(column.Values[row]))
            && !(panel.Probabilities?.Values[row] > 0);
        int[] empty = panel.Rows(IsEmpty);
        if (empty.Length == panel.Count)
        {
            throw new InputException(
                $"{panel.Place(panel.Columns[0], 0)}: this value is missing, and so are all the others. "
                    + "Give rows with numbers."
            );
        }

        if (empty.Length > 0)
        {
            reading.Notices.Add(
                $"Skipped {MessageText.Count(empty.Length, panel.RowNoun)} with no values: {panel.Labels(empty)}."
            );
            panel.Keep(panel.Rows(row => !IsEmpty(row)));
        }
    }
}
