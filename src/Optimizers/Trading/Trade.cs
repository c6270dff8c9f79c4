namespace PortfolioOpt.Optimizers.Trading;

/// <summary>The change in one asset's weight. Every figure is a fraction of the capital.</summary>
/// <param name="Asset">The asset.</param>
/// <param name="From">The weight held now.</param>
/// <param name="To">The weight wanted.</param>
/// <param name="Cost">The cost of the trade.</param>
public sealed record Trade(string Asset, double From, double To, double Cost)
{
    /// <summary>Positive for a purchase, negative for a sale.</summary>
    public double Change => To - From;
}
