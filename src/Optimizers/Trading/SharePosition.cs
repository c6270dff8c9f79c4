namespace PortfolioOpt.Optimizers.Trading;

/// <summary>A whole number of shares of one asset.</summary>
/// <param name="Asset">The asset.</param>
/// <param name="Price">The price of one share.</param>
/// <param name="Shares">The shares to hold; negative for a short position.</param>
/// <param name="SharesBefore">The shares that the current weight stands for at this price, which need not be whole.</param>
public sealed record SharePosition(string Asset, double Price, long Shares, double SharesBefore)
{
    /// <summary>The worth of the position, in money.</summary>
    public double Value => Shares * Price;

    /// <summary>The shares to buy; negative to sell.</summary>
    public double Change => Shares - SharesBefore;
}
