namespace PortfolioOpt.Data;

/// <summary>
/// Works out from the number of lines how long the series will be, to save copying them. A wrong guess costs only that
/// copy.
/// </summary>
/// <param name="grid">The file.</param>
/// <param name="layout">Its table.</param>
/// <param name="firstLine">The line of the first row of data.</param>
/// <param name="series">The series so far.</param>
/// <param name="reading">The limits.</param>
internal sealed class LikelyLengths(
    Grid grid,
    Layout layout,
    int firstLine,
    IReadOnlyCollection<Series> series,
    ReadContext reading
)
{
    private bool isDone;

    /// <summary>
    /// A wide table has a slot for each line. A long one that gives every asset on every date has named them all by its
    /// second date.
    /// </summary>
    public bool AreDue(int slots) => !isDone && (layout.NameColumn < 0 || slots > 1);

    public void Announce()
    {
        isDone = true;
        bool isLong = layout.NameColumn >= 0;
        long lines = grid.LikelyLines - firstLine + 1;
        bool isEven = isLong ? series.Count > 1 && lines % series.Count == 0 : layout.Blocks.Length == 1;
        long length = isLong && isEven ? lines / series.Count : lines;

        // Files with far more lines than their size allows are mostly blank.
        if (isEven && lines > 0 && lines <= reading.Limits.Lines && length * series.Count <= grid.Source.Bytes.Length)
        {
            foreach (Series each in series)
            {
                each.Values.Expect((int)length);
            }
        }
    }
}
