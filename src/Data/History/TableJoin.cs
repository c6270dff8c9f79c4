using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Puts the series of all tables on one list of dates, or of rows where there are no dates.</summary>
internal sealed class TableJoin
{
    private readonly ReadContext context;
    private readonly Panel panel;

    // The rows of a table whose slots are the panel's rows. Such tables share this array.
    private readonly int[] inOrder;

    // Every series with its times; null for tables without dates.
    private readonly DatedSeries[]? dated;

    private TableJoin(List<Table> tables, string name, ReadContext context)
    {
        this.context = context;
        RequireDatesOrSameRows(tables);
        dated = tables[0].Times is null ? null : SettleDates(tables, context);
        DateTime[]? times = dated is null ? null : Timeline(dated);
        panel = new Panel(name, times?.Length ?? tables[0].Count, times, tables[0].Labels);
        inOrder = [.. Enumerable.Range(0, panel.Count)];
    }

    public static Panel Of(List<Table> tables, string name, ReadContext context) =>
        new TableJoin(tables, name, context).Join(tables);

    private static DatedSeries[] SettleDates(List<Table> tables, ReadContext context)
    {
        IEnumerable<DatedSeries> SeriesOf(Table table)
        {
            DateTime[] times = DownloadRows.LeaveOut(table, context);
            return table.Series.Select(series => new DatedSeries(table, series, times));
        }

        return PeriodStarts.Align([.. tables.Where(table => table.Series.Length > 0).SelectMany(SeriesOf)], context);
    }

    // Every date of any series, in order.
    private static DateTime[] Timeline(DatedSeries[] dated)
    {
        IEnumerable<DateTime> all = dated.Select(series => series.Times).Distinct().SelectMany(times => times);
        return [.. all.Where(time => time != DatedSeries.Unused).Distinct().Order()];
    }

    private static void RequireDatesOrSameRows(List<Table> tables)
    {
        if (tables.Find(table => table.Times is null) is not Table undated)
        {
            return;
        }

        bool HasSameRows(Table table) =>
            table.Times is null
            && table.Count == undated.Count
            && (table.Labels ?? []).SequenceEqual(undated.Labels ?? []);
        if (tables.Find(table => !HasSameRows(table)) is Table other)
        {
            throw new InputException(
                $"{undated.Description.Name}: it has no dates, "
                    + $"and its rows are not those of {other.Description.Name}, so the two cannot be joined. "
                    + "Give both dates or the same rows, or read one alone."
            );
        }
    }

    private static void RequireOneForm(Series series, PlacedSeries[] parts)
    {
        if (series.Form is NumberForm form && parts.Any(part => (part.Series.Form ?? form) != form))
        {
            throw new InputException(
                $"{series.Place(0)}: this asset has percent signs in one file and none in another. "
                    + "Write both the same way."
            );
        }
    }

    private Panel Join(List<Table> tables)
    {
        ILookup<string, PlacedSeries> assets = Place(tables).ToLookup(part => part.Series.Name);
        context.CheckAssets(assets.Count, panel.Name);
        context.CheckCells((long)assets.Count * panel.Count, panel.Name);
        foreach (IGrouping<string, PlacedSeries> asset in assets)
        {
            context.Token.ThrowIfCancellationRequested();
            Add(ColumnOf(asset.Key, [.. asset]));
        }

        return panel;
    }

    private IEnumerable<PlacedSeries> Place(List<Table> tables)
    {
        if (dated is null)
        {
            return tables.SelectMany(table => table.Series).Select(series => new PlacedSeries(series, inOrder));
        }

        Dictionary<DateTime[], int[]> rows = dated
            .Select(each => each.Times)
            .Distinct()
            .ToDictionary(own => own, RowsOf);
        return dated.Select(each => new PlacedSeries(each.Series, rows[each.Times]));
    }

    // The row of each slot, which is negative for one that is left out.
    private int[] RowsOf(DateTime[] own)
    {
        DateTime[] times = panel.Times!;
        return times.SequenceEqual(own) ? inOrder : Array.ConvertAll(own, time => Array.BinarySearch(times, time));
    }

    private void Add(PanelColumn column)
    {
        if (!Vocabulary.IsProbability(column.Name))
        {
            panel.Columns.Add(column);
            return;
        }

        if (panel.Probabilities is not null)
        {
            throw new InputException(
                $"{column.Place(0)}: this is a second column of probabilities. Remove one of them."
            );
        }

        panel.Probabilities = column;
    }

    // The series give up their values.
    private PanelColumn ColumnOf(string name, PlacedSeries[] parts)
    {
        if (parts is [PlacedSeries only] && only.Rows == inOrder)
        {
            return new PanelColumn(name, ColumnValues.Take(only.Series, panel.Count), parts);
        }

        var column = new PanelColumn(name, new(GC.AllocateUninitializedArray<double>(panel.Count)), parts);
        Array.Fill(column.Values, double.NaN);
        foreach (PlacedSeries part in parts)
        {
            RequireOneForm(part.Series, parts);
            MergeInto(column, part);
            part.Series.Values.Clear();
        }

        if (parts.Length > 1)
        {
            context.Notices.Add(
                $"{MessageText.Quote(name)} is in {parts.Length} files, which were joined into one history."
            );
        }

        return column;
    }

    private void MergeInto(PanelColumn column, PlacedSeries part)
    {
        double[] values = column.Values;
        (Series series, int[] rows) = part;
        for (int slot = 0; slot < rows.Length; slot++)
        {
            if (rows[slot] < 0)
            {
                continue;
            }

            ref double value = ref values[rows[slot]];
            double found = series.Values[slot];
            if (double.IsNaN(value))
            {
                value = found;
            }
            else if (!double.IsNaN(found) && found != value)
            {
                throw new InputException(
                    $"{series.Place(series.Lines[slot])}: there is already a different value "
                        + $"for {panel.Label(rows[slot])}, in {column.Place(rows[slot])}. "
                        + "Remove one of the two, or give the assets different names."
                );
            }
        }
    }
}
