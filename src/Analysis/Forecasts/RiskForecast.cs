namespace PortfolioOpt.Analysis.Forecasts;

/// <summary>The risk foreseen for one row, with losses positive, and the return that came.</summary>
public readonly record struct RiskForecast
{
    internal RiskForecast(int row, double @return, double valueAtRisk, double expectedShortfall, double expectile)
    {
        Row = row;
        Return = @return;
        ValueAtRisk = valueAtRisk;
        ExpectedShortfall = expectedShortfall;
        Expectile = expectile;
    }

    /// <summary>The index of the return, from 0. The forecast saw only earlier rows.</summary>
    public int Row { get; }

    /// <summary>The return.</summary>
    public double Return { get; }

    /// <summary>The forecast of VaR.</summary>
    public double ValueAtRisk { get; }

    /// <summary>The forecast of ES.</summary>
    public double ExpectedShortfall { get; }

    /// <summary>The forecast of expectile VaR.</summary>
    public double Expectile { get; }

    /// <summary>Whether the loss was larger than the VaR.</summary>
    public bool IsException => -Return > ValueAtRisk;
}
