namespace PortfolioOpt.Data.Positions;

/// <summary>What a position holds.</summary>
public enum Instrument
{
    /// <summary>Shares, each worth the price of the factor.</summary>
    Stock,

    /// <summary>Units of a foreign currency, each worth the price of the factor.</summary>
    Currency,

    /// <summary>European calls, each on one unit of the factor.</summary>
    Call,

    /// <summary>European puts, each on one unit of the factor.</summary>
    Put,
}
