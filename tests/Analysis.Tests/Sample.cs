namespace PortfolioOpt.Analysis.Tests;

internal static class Sample
{
    public static RiskMeasure[] Measures(string keys = "volatility,es,fh,var") =>
        [.. keys.Split(',').Select(key => MeasureCatalog.Parse(key))];

    public static PortfolioProblem Problem(this Market market, Constraints constraints = null) =>
        new(ScenarioSet.WrapColumns(market.Names, market.Columns))
        {
            Constraints = constraints ?? Constraints.LongOnly,
        };

    public static double[] Mix(this Market market, AssetVector weights) => market.Mix(weights.ToDictionary());

    /// <summary>Volatility, ES and VaR at 5% of 100 returns, by their textbook definitions.</summary>
    public static double[] Textbook(double[] returns) =>
        [Market.Volatility(returns), -returns.Order().Take(5).Average(), -returns.Order().ElementAt(5)];
}
