namespace PortfolioOpt.Data;

/// <summary>What to do where an asset has no value on a date. Every loss and every filled value is reported.</summary>
public enum MissingPolicy
{
    /// <summary>
    /// Leave out assets that miss more than 5% of the dates, weekends and an exchange's holidays apart, then dates that
    /// miss a value. Refuse if that would leave out most assets or most dates.
    /// </summary>
    Automatic,

    /// <summary>Leave out every asset that misses a value.</summary>
    DropAssets,

    /// <summary>Leave out every date that misses a value. A price return then spans the gap.</summary>
    DropDates,

    /// <summary>
    /// Carry the last price forward, or take a missing return as 0. Dates before an asset's first value are left out.
    /// </summary>
    Fill,

    /// <summary>
    /// Let a price grow at a steady rate across a gap. Dates outside an asset's history are left out. For prices only.
    /// </summary>
    Interpolate,

    /// <summary>Refuse the input, naming the first missing value.</summary>
    Error,
}
