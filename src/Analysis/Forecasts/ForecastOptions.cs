namespace PortfolioOpt.Analysis.Forecasts;

/// <summary>How tomorrow's distribution is taken from a window of returns.</summary>
public enum ForecastMethod
{
    /// <summary>The window's returns, equally likely.</summary>
    Historical,

    /// <summary>A normal distribution with the window's mean and deviation.</summary>
    Normal,

    /// <summary>
    /// A normal distribution with mean 0, whose variance is the exponentially weighted mean of the window's squared
    /// returns.
    /// </summary>
    Exponential,
}

/// <summary>What to forecast, and from how many rows.</summary>
public sealed record ForecastOptions
{
    /// <summary>The number of rows behind each forecast; 250 by default.</summary>
    public int Window { get; init; } = 250;

    /// <summary>The tail probability of VaR and ES; 0.01 by default.</summary>
    public double Alpha { get; init; } = 0.01;

    /// <summary>The level of the expectile; 0.01 by default.</summary>
    public double Tau { get; init; } = 0.01;

    /// <summary>
    /// The weight of a row against the next newer one, for <see cref="ForecastMethod.Exponential"/>: between 0 and 1,
    /// and 0.94 by default.
    /// </summary>
    public double Decay { get; init; } = 0.94;

    /// <summary>The most threads to use; every processor by default. No result depends on it.</summary>
    public int Threads
    {
        get;
        init => field = Jobs.RequireThreads(value);
    } = Environment.ProcessorCount;
}
