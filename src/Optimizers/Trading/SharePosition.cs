namespace PortfolioOpt.Optimizers.Trading;

/// <summary>A whole number of shares of one asset.</summary>
public sealed record SharePosition
{
    internal SharePosition(string asset, double price, long shares, double sharesBefore)
    {
        Asset = asset;
        Price = price;
        Shares = shares;
        SharesBefore = sharesBefore;
    }

    /// <summary>The asset.</summary>
    public string Asset { get; }

    /// <summary>The price of one share.</summary>
    public double Price { get; }

    /// <summary>The shares to hold; negative for a short position.</summary>
    public long Shares { get; internal init; }

    /// <summary>The shares that the current weight stands for at this price, which need not be whole.</summary>
    public double SharesBefore { get; }

    /// <summary>The worth of the position, in money.</summary>
    public double Value => Shares * Price;

    /// <summary>The shares to buy; negative to sell.</summary>
    public double Change => Shares - SharesBefore;
}
