namespace PortfolioOpt.Data;

/// <summary>A series with the time of each of its slots. Those of a table share these until one is moved.</summary>
internal sealed record DatedSeries(Table Table, Series Series, DateTime[] Times)
{
    /// <summary>The time of a slot that is left out.</summary>
    public static readonly DateTime Unused = DateTime.MinValue;

    /// <summary>The slots that are in use and have a value.</summary>
    public IEnumerable<int> Slots => Enumerable.Range(0, Times.Length).Where(HasValue);

    /// <summary>The times of its values, in the order of the file.</summary>
    public IEnumerable<DateTime> Dates => Slots.Select(slot => Times[slot]);

    public bool HasValue(int slot) => Times[slot] != Unused && !double.IsNaN(Series.Values[slot]);
}
