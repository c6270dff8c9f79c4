namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>
/// A difference with its 95% interval. An end is infinite where infinite risks leave it open; the difference of two
/// infinite risks is NaN.
/// </summary>
public readonly record struct Interval
{
    internal Interval(double estimate, double low, double high)
    {
        Estimate = estimate;
        Low = low;
        High = high;
    }

    /// <summary>The difference on the returns as they came.</summary>
    public double Estimate { get; }

    /// <summary>The lower end.</summary>
    public double Low { get; }

    /// <summary>The upper end.</summary>
    public double High { get; }

    /// <summary>Whether 0 lies outside the interval, so that the difference is unlikely to be noise.</summary>
    public bool ExcludesZero => Low > 0 || High < 0;
}
