namespace PortfolioOpt.Data.Positions;

/// <summary>A holding of one instrument.</summary>
/// <param name="Name">Its name, which heads its column of scenarios.</param>
/// <param name="Instrument">What is held.</param>
/// <param name="Factor">The name of the factor that sets its price.</param>
/// <param name="Quantity">The units held; negative if short.</param>
public sealed record Position(string Name, Instrument Instrument, string Factor, double Quantity)
{
    /// <summary>The strike of an option, in money.</summary>
    public double? Strike { get; init; }

    /// <summary>The years until an option expires.</summary>
    public double? ExpiryYears { get; init; }

    /// <summary>The volatility that prices an option; null for that of its factor.</summary>
    public double? ImpliedVolatility { get; init; }

    internal bool IsOption => Instrument is Instrument.Call or Instrument.Put;
}
