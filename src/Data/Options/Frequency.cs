namespace PortfolioOpt.Data;

/// <summary>The time from one row of a history to the next.</summary>
public enum Frequency
{
    /// <summary>252 periods a year, or 365 where weekends have values too.</summary>
    Daily,

    /// <summary>52 periods a year. A week runs from Monday to Sunday.</summary>
    Weekly,

    /// <summary>12 periods a year.</summary>
    Monthly,

    /// <summary>4 periods a year.</summary>
    Quarterly,

    /// <summary>One period a year.</summary>
    Yearly,
}
