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

    private TableJoin(List<Table> tables, string name, ReadContext context)
    {
        this.context = context;
        DateTime[]? times = Timeline(tables);
        panel = new Panel(name, times?.Length ?? tables[0].Count, times, tables[0].Labels);
        inOrder = [.. Enumerable.Range(0, panel.Count)];
    }

    public static Panel Of(List<Table> tables, string name, ReadContext context) =>
        new TableJoin(tables, name, context).Join(tables);

    // Every date of any table, in order. Null for tables without dates, which must have the same rows.
    private static DateTime[]? Timeline(List<Table> tables)
    {
        if (tables.Find(table => table.Times is null) is not Table undated)
        {
            return [.. tables.SelectMany(table => table.Times!).Distinct().Order()];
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

        return null;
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
        ILookup<string, PlacedSeries> assets = tables.SelectMany(Place).ToLookup(part => part.Series.Name);
        context.CheckAssets(assets.Count, panel.Name);
        context.CheckCells((long)assets.Count * panel.Count, panel.Name);
        foreach (IGrouping<string, PlacedSeries> asset in assets)
        {
            context.Token.ThrowIfCancellationRequested();
            Add(ColumnOf(asset.Key, [.. asset]));
        }

        return panel;
    }

    private IEnumerable<PlacedSeries> Place(Table table)
    {
        DateTime[]? times = panel.Times;
        int[] rows =
            times is null || times.SequenceEqual(table.Times!)
                ? inOrder
                : Array.ConvertAll(table.Times!, time => Array.BinarySearch(times, time));
        return table.Series.Select(series => new PlacedSeries(series, rows));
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
            return new PanelColumn(name, only.Series.Values.Take(panel.Count), parts);
        }

        var column = new PanelColumn(name, GC.AllocateUninitializedArray<double>(panel.Count), parts);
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
