namespace PortfolioOpt.Reports.Portfolios;

/// <summary>A sum of money, and the prices at which it buys shares.</summary>
internal sealed record Account(double Capital, AssetVector Prices);
