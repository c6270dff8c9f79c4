namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>The returns of a backtest that are dated in one year, compounded.</summary>
public sealed record CalendarYear
{
    internal CalendarYear(int year, DateOnly first, DateOnly last, bool isPartial)
    {
        Year = year;
        First = first;
        Last = last;
        IsPartial = isPartial;
    }

    /// <summary>The year, such as 2020.</summary>
    public int Year { get; }

    /// <summary>The date of the backtest's first return in the year.</summary>
    public DateOnly First { get; }

    /// <summary>The date of the backtest's last return in the year.</summary>
    public DateOnly Last { get; }

    /// <summary>Whether the backtest starts or ends within the year.</summary>
    public bool IsPartial { get; }

    /// <summary>The compounded return, which is not scaled to a whole year; -1 in the year of a ruin.</summary>
    public double Return { get; internal init; }
}
