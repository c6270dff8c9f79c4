namespace PortfolioOpt.Data;

/// <summary>
/// Allocates each series at the length that the number of lines suggests, to save copying it later. A wrong guess
/// costs only that copy.
/// </summary>
internal sealed class SeriesPresizer(TablePreview preview, Layout layout, ReadContext context)
{
    // A last value that is kept apart takes a chunk of its own, which a short series does not repay.
    private const int FewestForLastApart = 1_000;

    // So many rows without a negative number suggest prices.
    private const int SampledRows = 20;

    private readonly Grid grid = preview.Grid;
    private readonly int firstLine = preview.FirstLine;
    private bool? arePlainPrices;
    private bool isDone;

    /// <summary>
    /// Whether it is time to guess, given the number of dates so far. A wide table names its assets at once. A long one
    /// that gives every asset on every date has named them all by its second date.
    /// </summary>
    public bool IsDue(int slots) => !isDone && (!layout.IsLong || slots > 1);

    /// <summary>
    /// For an asset of a long table that is first named on a line. If the assets before it came one after the other,
    /// each with every date, and the lines that are left fit that too, then so will this one.
    /// </summary>
    public void PresizeNext(Series series, int line, int assetsBefore, int slots)
    {
        long lines = grid.LikelyLines - firstLine + 1;
        bool areEquallyLong = slots > 1 && lines % slots == 0 && line - firstLine == (long)assetsBefore * slots;
        if (areEquallyLong && lines > 0)
        {
            Presize(series, slots);
        }
    }

    public void Presize(IReadOnlyCollection<Series> series)
    {
        isDone = true;
        long lines = grid.LikelyLines - firstLine + 1;
        bool areEquallyLong = layout.IsLong ? series.Count > 1 && lines % series.Count == 0 : layout.Blocks.Length == 1;
        if (!areEquallyLong || lines <= 0 || lines > context.Limits.Lines)
        {
            return;
        }

        // A file with more cells than bytes is mostly blank lines.
        long length = layout.IsLong ? lines / series.Count : lines;
        if (length * series.Count <= grid.Source.Bytes.Length)
        {
            foreach (Series each in series)
            {
                Presize(each, (int)length);
            }
        }
    }

    private void Presize(Series series, int slots) =>
        series.Presize(slots, keepsLastApart: slots >= FewestForLastApart && (arePlainPrices ??= ArePlainPrices()));

    // Whether the values are likely to be prices that become returns as they stand: not resampled, and not filled.
    private bool ArePlainPrices()
    {
        ReadOptions options = context.Options;
        bool HasLoss(TextRow row) => layout.Columns.Any(column => row[column.Index] is ['-', _, ..]);
        bool arePrices = options.Kind is DataKind kind
            ? kind == DataKind.Prices
            : ScenarioHeader.KindOf(layout.Header[0]) is null && !preview.Body.Take(SampledRows).Any(HasLoss);
        return arePrices
            && options
                is { Frequency: null, Gaps: null, Missing: not (MissingPolicy.Fill or MissingPolicy.Interpolate) };
    }
}
