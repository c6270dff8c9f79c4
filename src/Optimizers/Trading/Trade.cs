namespace PortfolioOpt.Optimizers.Trading;

/// <summary>The change in one asset's weight. Every figure is a fraction of the capital.</summary>
public sealed record Trade
{
    internal Trade(string asset, double from, double to, double cost)
    {
        Asset = asset;
        From = from;
        To = to;
        Cost = cost;
    }

    /// <summary>The asset.</summary>
    public string Asset { get; }

    /// <summary>The weight held now.</summary>
    public double From { get; }

    /// <summary>The weight wanted.</summary>
    public double To { get; }

    /// <summary>The cost of the trade.</summary>
    public double Cost { get; }

    /// <summary>Positive for a purchase, negative for a sale.</summary>
    public double Change => To - From;
}
