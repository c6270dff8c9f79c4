using System.Text.RegularExpressions;

namespace PortfolioOpt.Data;

/// <summary>
/// What one file holds: a series for each asset. A series keeps its values in slots, one for each distinct date of the
/// table, or for each row where there are no dates.
/// </summary>
internal sealed partial class Table
{
    private Table(TablePreview preview, DateFormat? format, ReadContext context)
    {
        Layout layout = new LayoutFinder(preview, format, context).Find();
        var body = new BodyReader(preview, layout, DateColumns.FormatOf(preview, layout, format, context), context);
        Series = body.Read();
        Names = [.. body.Names];
        Count = body.Keys.Count;
        Labels = body.Keys.Labels.Count > 0 ? [.. body.Keys.Labels] : null;
        DateOrder? order = null;
        if (layout.IsDated)
        {
            (DateTime[] days, order) = DateOrders.Resolve(body.Keys.Dates, format?.Order, body.Keys.Cite);
            Times = RowTimes.Of(body.Keys, days, Series, context);
        }

        IsSynthetic = preview.Above.Any(row => row.Line < layout.Header.Line && IsSyntheticTitle(row));
        StatedKind = ScenarioHeader.KindOf(layout.Header[0]);
        UnitHint = UnitWords.In(string.Join('\n', preview.Above.SelectMany(row => row.Cells).Except(Names)));
        UnitHint ??= preview.Grid.HasPrintedPercentSigns ? "%" : null;
        Description = Describe(preview.Grid, layout, body.DecimalMark, order);
    }

    public SourceDescription Description { get; }

    public Series[] Series { get; }

    /// <summary>Every asset in the file, also those that were not asked for.</summary>
    public string[] Names { get; }

    /// <summary>The number of slots.</summary>
    public int Count { get; }

    /// <summary>By slot; null for a table without dates.</summary>
    public DateTime[]? Times { get; }

    /// <summary>By slot; null for a table with dates, or without labels.</summary>
    public string[]? Labels { get; }

    public bool IsSynthetic { get; }

    /// <summary>What the first heading of a file of simulated scenarios says that the numbers are.</summary>
    public DataKind? StatedKind { get; }

    /// <summary>
    /// Words above the data, the names of assets aside, which suggest that returns are not simple fractions.
    /// </summary>
    public string? UnitHint { get; }

    /// <summary>Null for a file without numbers that merely lies in a folder, such as a list of sectors.</summary>
    public static Table? Read(Source source, ReadContext context)
    {
        var format = DateFormat.Parse(context.Options.DateFormat);
        if (source.IsMember && UnreadFormats.Of(source) is UnreadFormat unread)
        {
            context.Notices.Add($"{source.Name}: left out, because it is {unread.Name}. {unread.WayOut}");
            return null;
        }

        var grid = Grid.Of(source, TableUse.History, context);
        if (TableFinder.Find(grid) is TablePreview preview)
        {
            return new Table(preview, format, context);
        }

        if (!source.IsMember)
        {
            throw TableFinder.NoTable(grid);
        }

        context.Notices.Add($"{source.Name}: left out, because it holds no table of numbers.");
        return null;
    }

    private static bool IsSyntheticTitle(TextRow row) =>
        row.CountOf(CellKind.Text) <= 2 && SyntheticTitle().IsMatch(row.Text);

    [GeneratedRegex(@"^\W*synthetic (data|sample)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SyntheticTitle();

    private SourceDescription Describe(Grid grid, Layout layout, char decimalMark, DateOrder? order)
    {
        string[] fields = [.. Series.Select(series => series.Field ?? "").Where(field => field.Length > 0).Distinct()];
        return new SourceDescription(
            grid.Name,
            grid.Format,
            grid.EncodingName,
            layout.Description,
            fields.Length > 0 ? string.Join(", ", fields) : null,
            decimalMark,
            order is DateOrder known ? DateOrders.Describe(known) : null
        );
    }
}
