namespace PortfolioOpt.Analysis.Tests;

internal static class Sample
{
    public static RiskMeasure[] Measures(string keys = "volatility,es,fh,var") =>
        [.. keys.Split(',').Select(key => MeasureCatalog.Parse(key))];

    public static ScenarioSet Scenarios(this Market market) => ScenarioSet.WrapColumns(market.Names, market.Columns);

    public static PortfolioProblem Problem(this Market market, Constraints constraints = null) =>
        new(market.Scenarios()) { Constraints = constraints ?? Constraints.LongOnly };

    /// <summary>The covariance of uncorrelated assets.</summary>
    public static CovarianceMatrix Diagonal(string[] assets, double[] variances)
    {
        double[,] values = new double[assets.Length, assets.Length];
        for (int j = 0; j < assets.Length; j++)
        {
            values[j, j] = variances[j];
        }

        return new CovarianceMatrix(assets, values);
    }

    /// <summary>Compares the items of two lists of figures.</summary>
    public static Func<double, double, bool> Within(double tolerance) => (a, b) => Math.Abs(a - b) < tolerance;

    public static double[] Mix(this Market market, AssetVector weights) => market.Mix(weights.ToDictionary());

    /// <summary>Volatility, ES and VaR at 5% of 100 returns, by their textbook definitions.</summary>
    public static double[] Textbook(double[] returns) =>
        [Market.Volatility(returns), -returns.Order().Take(5).Average(), -returns.Order().ElementAt(5)];
}
