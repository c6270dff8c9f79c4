namespace PortfolioOpt.Analysis.Forecasts;

/// <summary>How tomorrow's distribution is taken from a window of returns.</summary>
public enum ForecastMethod
{
    /// <summary>The window's returns, equally likely.</summary>
    Historical,

    /// <summary>A normal distribution with the window's mean and deviation.</summary>
    Normal,

    /// <summary>A normal distribution with mean 0, whose variance is the exponentially weighted mean of the window's squared returns.</summary>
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

    /// <summary>The weight of a row against the next newer one, for <see cref="ForecastMethod.Exponential"/>: between 0 and 1, and 0.94 by default.</summary>
    public double Decay { get; init; } = 0.94;

    /// <summary>The most threads to use; every processor by default. No result depends on it.</summary>
    public int Threads { get; init => field = Jobs.RequireThreads(value); } = Environment.ProcessorCount;
}

/// <summary>The risk foreseen for one row, with losses positive, and the return that came.</summary>
/// <param name="Row">The index of the return, from 0. The forecast saw only earlier rows.</param>
/// <param name="Return">The return.</param>
/// <param name="ValueAtRisk">The forecast of VaR.</param>
/// <param name="ExpectedShortfall">The forecast of ES.</param>
/// <param name="Expectile">The forecast of expectile VaR.</param>
public readonly record struct RiskForecast(int Row, double Return, double ValueAtRisk, double ExpectedShortfall, double Expectile)
{
    /// <summary>Whether the loss was larger than the VaR.</summary>
    public bool IsException => -Return > ValueAtRisk;
}
