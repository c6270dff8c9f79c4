namespace PortfolioOpt.Data;

/// <summary>The time from one row of a history to the next.</summary>
public enum Frequency
{
    /// <summary>252 periods a year, or 312 or 365 where the week has six or seven days with values.</summary>
    Daily,

    /// <summary>52 periods a year. A week starts on Monday, or on the Sunday or Saturday that opens it.</summary>
    Weekly,

    /// <summary>12 periods a year.</summary>
    Monthly,

    /// <summary>4 periods a year.</summary>
    Quarterly,

    /// <summary>One period a year.</summary>
    Yearly,
}
