using System.Text.RegularExpressions;

namespace PortfolioOpt.Data;

/// <summary>What one file holds: series, and the time or label of each of their slots.</summary>
internal sealed partial class Table
{
    // Below this share of distinct days, the times of day are what tells the rows apart.
    private const double IntradayShare = 0.75;

    public Table(Head head, DateFormat? format, ReadContext reading)
    {
        Layout layout = new LayoutFinder(head, format, reading).Find();
        var body = new BodyReader(head, layout, format, reading);
        Series = body.Read();
        Names = [.. body.Names];
        Count = body.Keys.Count;
        Labels = body.Keys.Labels.Count > 0 ? [.. body.Keys.Labels] : null;
        DateOrder? order = null;
        if (layout.IsDated)
        {
            (DateTime[] days, order) = DateOrders.Resolve(body.Keys.Dates, format?.Order, body.Keys.Cite);
            Times = IsIntraday(body.Keys.Dates, days)
                ? [.. days.Zip(body.Keys.Dates, (day, date) => day + date.Time - TimeSpan.FromMinutes(date.Offset))]
                : days;
        }

        string words = string.Join('\n', head.Above.SelectMany(row => row.Cells).Except(Names));
        IsSynthetic = head.Above.Any(row =>
            row.Line < layout.Header.Line && row.CountOf(CellKind.Text) <= 2 && SyntheticTitle().IsMatch(row.Text)
        );
        StatedKind = Simulation.ScenarioWriter.KindOf(layout.Header[0]);
        UnitHint = UnitWords.In(words);
        Description = new SourceDescription(
            head.Grid.Name,
            head.Grid.Format,
            head.Grid.EncodingName,
            layout.Description,
            string.Join(", ", Series.Select(series => series.Field).Where(field => field is { Length: > 0 }).Distinct())
                is { Length: > 0 } fields
                ? fields
                : null,
            body.DecimalMark,
            order is DateOrder known ? DateOrders.Describe(known) : null
        );
    }

    public SourceDescription Description { get; }

    public Series[] Series { get; }

    /// <summary>Every asset in the file, also those that were not asked for.</summary>
    public string[] Names { get; }

    /// <summary>The number of slots.</summary>
    public int Count { get; }

    public DateTime[]? Times { get; }

    public string[]? Labels { get; }

    public bool IsSynthetic { get; }

    /// <summary>What the first heading of a file of simulated scenarios says that the numbers are.</summary>
    public DataKind? StatedKind { get; }

    /// <summary>
    /// Words above the data, the names of assets aside, which suggest that returns are not simple fractions.
    /// </summary>
    public string? UnitHint { get; }

    [GeneratedRegex(@"^\W*synthetic (data|sample)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SyntheticTitle();

    /// <summary>
    /// A daily close often carries a time of day and a zone, which must not keep it from joining others on its date.
    /// </summary>
    private bool IsIntraday(List<WrittenDate> dates, DateTime[] days) =>
        dates.Exists(date => date.Time != dates[0].Time)
        && Series
            .DistinctBy(series => series.Lines)
            .Any(series =>
            {
                DateTime[] own = [.. days.Where((_, slot) => series.Lines[slot] > 0)];
                return own.Distinct().Count() < IntradayShare * own.Length;
            });
}
