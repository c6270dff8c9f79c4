namespace PortfolioOpt.Analysis.Tests;

public class TrackingErrorTests
{
    [Fact]
    public void AGivenCovarianceDoesNotPassForTheTrackingError()
    {
        var problem = new PortfolioProblem(Market.Random(1, assets: 3).Scenarios(), "A3")
        {
            Covariance = Sample.Diagonal(["A1", "A2"], [0.01, 0.02]),
        };
        var weights = new AssetVector(["A1"], [1]);
        string measuring = Assert.Throws<InputException>(() => problem.RiskOf(new Volatility(), weights)).Message;
        string solving = Assert.Throws<InputException>(() => problem.Optimize(new Volatility())).Message;
        Assert.Contains("benchmark", measuring);
        Assert.Equal(solving, measuring);
    }
}
