namespace PortfolioOpt.Data;

/// <summary>Log prices, or summed returns, oldest first. The kind of the data is not yet known.</summary>
internal sealed record LevelPath(DateTime[] Days, double[] Levels)
{
    public static LevelPath Of(DatedSeries series)
    {
        int[] slots = [.. series.Slots.OrderBy(slot => series.Times[slot])];
        double[] levels = Array.ConvertAll(slots, slot => series.Series.Values[slot]);
        bool arePrices = Array.TrueForAll(levels, value => value > 0);
        double sum = 0;
        foreach (ref double level in levels.AsSpan())
        {
            sum += level;
            level = arePrices ? Math.Log(level) : sum;
        }

        return new LevelPath(Array.ConvertAll(slots, slot => series.Times[slot].Date), levels);
    }

    /// <summary>The last level on or before a day; NaN outside the history.</summary>
    public double LevelOn(DateTime day)
    {
        int found = Array.BinarySearch(Days, day);
        int row = found >= 0 ? found : ~found - 1;
        return row < 0 || day > Days[^1] ? double.NaN : Levels[row];
    }
}
