namespace PortfolioOpt.Data;

/// <summary>
/// Allocates each series at the length that the number of lines suggests, to save copying it later. A wrong guess
/// costs only that copy.
/// </summary>
internal sealed class SeriesPresizer(Grid grid, Layout layout, int firstLine, ReadContext context)
{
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
            series.Values.Presize(slots);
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
                each.Values.Presize((int)length);
            }
        }
    }
}
