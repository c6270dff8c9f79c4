using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class OptimizeReportTests : FileTests
{
    private string Page => File.ReadAllText(PathOf("page.html"));

    [Fact]
    public void ThePageHasWeightsLimitsTradesAndPartsThatAddUp()
    {
        Market market = Market.Random(1);
        string held = Write("held.csv", "asset,weight\nA5,1\n");
        object[] flags = Words($"--risk volatility,es --max-weight 30% --current {held}");
        JsonElement portfolio = Portopt
            .RunJson($"optimize {Write(market)} {flags} --report {PathOf("page.html")}")
            .Items("portfolios")[0];
        Dictionary<string, double> weights = portfolio.Figures("weights");
        double[] mix = market.Mix(weights);
        string[][] parts = PageTables.After(Page, "<h3>Volatility portfolio</h3>");
        foreach (string[] row in parts[1..^1])
        {
            double[] own = market.Columns[Array.IndexOf(market.Names, row[0])];
            double part = weights[row[0]] * Market.Covariance(own, mix) / Market.Volatility(mix);
            Assert.Equal(part, PageTables.Share(row[2]), 1e-4);
        }

        Assert.Equal(portfolio.Number("measures", "es"), PageTables.Share(parts[^1][3]), 1e-4);
        Assert.All(PageTables.After(Page, "<h2>Weights</h2>")[1..^1], row =>
            Assert.Equal(weights[row[0]], PageTables.Share(row[1]), 1e-4)
        );
        Assert.Equal("Volatility", PageTables.After(Page, "<h2>Binding constraints</h2>")[1][0]);
        Assert.Equal(weights["A5"] - 1, PageTables.Share(PageTables.After(Page, "<h2>Trades</h2>")[1][2]), 1e-4);
    }

    [Fact]
    public void ForecastsAloneHaveAPageToo()
    {
        Market market = Market.Random(2);
        string means = Write("means.csv", market.MeansCsv(market.Shuffled(1)));
        string covariance = Write("covariance.csv", market.CovarianceCsv(market.Shuffled(2)));
        JsonElement result = Portopt.RunJson(
            $"optimize --means {means} --covariance {covariance} --max-ratio --report {PathOf("page.html")}"
        );
        string[] total = PageTables.After(Page, "<h3>Volatility portfolio</h3>")[^1];
        Assert.Equal(result.Items("portfolios")[0].Number("risk"), PageTables.Share(total[2]), 1e-4);
        Assert.DoesNotContain("<h2>Loss tails</h2>", Page);
    }
}
