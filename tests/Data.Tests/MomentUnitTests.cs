namespace PortfolioOpt.Data.Tests;

/// <summary>The period and the size of means and covariances.</summary>
public class MomentUnitTests
{
    [Theory]
    [InlineData("asset,Expected return p.a.|A,12%", 252, 0.12 / 252)]
    [InlineData("asset,AnnualReturn|A,0.12", 52, 0.12 / 52)]
    [InlineData("asset,mean_ann|A,0.12", 12, 0.01)]
    [InlineData("asset,Return (%/yr)|A,12", 12, 0.01)]
    [InlineData("asset,1Y|A,0.12", 12, 0.01)]
    [InlineData("Titel;J\u00E4hrliche Rendite in Prozent|A;12,0", 12, 0.01)]
    [InlineData("Titre;Rendement annuel|A;12 %", 12, 0.01)]
    [InlineData("Activo;Rentabilidad mensual|A;1%", 52, 0.12 / 52)]
    [InlineData("asset,\u671F\u5F85\u30EA\u30BF\u30FC\u30F3\u5E74\u7387|A,0.12", 12, 0.01)]
    [InlineData("Monthly returns (annualised)||asset,mean|A,0.12", 12, 0.01)]
    [InlineData("Forecasts in percent per year||asset,mean|A,12", 12, 0.01)]
    [InlineData("asset,mean|A,0.12||Note: all figures per annum", 12, 0.01)]
    [InlineData("asset,Semi-annual return|A,0.06", 12, 0.01)]
    [InlineData("asset,Daily mean (bps)|A,4", 12, 0.0004 * 21)]
    [InlineData(",A,B|Annual mean,0.12,0.06", 12, 0.01)]
    public void MeansAreConverted(string text, int periods, double mean)
    {
        List<string> notices = [];
        Close.To(mean, Means(text, periods, notices)["A"], 1e-15);
        Mentions(notices[^1], "says that the figures are per", $"{periods} periods a year");
    }

    [Theory]
    [InlineData("asset,mean|A,0.001", 252)]
    [InlineData("asset,Daily mean|A,0.001", 365)]
    [InlineData("asset,Weekly mean|A,0.001", 52)]
    [InlineData("Annual review||asset,mean|A,0.001", 252)]
    [InlineData("10-year outlook||asset,mean|A,0.001|Monthly Income,0.001", 252)]
    [InlineData("By Ann for the $1M fund; updated monthly||asset,mean|A,0.001", 252)]
    [InlineData("A,PA|0.001,0.001", null)]
    public void MeansPerPeriodStayAsTheyAreWithoutANote(string text, int? periods)
    {
        List<string> notices = [];
        Assert.Equal(0.001, Means(text, periods, notices)["A"]);
        Assert.Empty(notices);
    }

    [Theory]
    [InlineData("asset,Annual mean|A,8%", null, "per year", "regular dates")]
    [InlineData("asset,Annual mean|A,8", 252, "800%", "'Mean (%)'")]
    [InlineData("asset,mean|A,8", null, "standard input", "800%")]
    [InlineData("asset,mean|A,25%", 252, "6,300% a year", "'Annual mean'")]
    [InlineData("asset,Annual mean of monthly data|A,8%", 12, "per year or per month")]
    public void MeansThatCannotBeAreRefused(string text, int? periods, params string[] words) =>
        Refused(() => Means(text, periods), words);

    [Fact]
    public void ImplausibleMeansGetAWarningAndProfitsNone()
    {
        List<string> notices = [];
        Assert.Equal(0.08, Means("A,8%|B,5%", 12, notices)["A"]);
        Assert.Equal(800, Means("A,800|B,500", 252, notices, DataKind.Pnl)["A"]);
        Mentions(Assert.Single(notices), "96% a year", "implausible");
    }

    [Theory]
    [InlineData("Annualised,A,B|A,0.12,0.024|B,0.024,0.24", 12)]
    [InlineData("Covariance p.a.||,A,B|A,0.12,0.024|B,0.024,0.24", 12)]
    [InlineData(",A,PA|A,0.01,0.002|PA,0.002,0.02", 1)]
    public void ACovarianceIsConverted(string text, int divisor)
    {
        List<string> notices = [];
        var options = new MomentOptions { PeriodsPerYear = 12, Reading = Piped(Bytes(text)) };
        CovarianceMatrix matrix = MomentFile.ReadCovariance("-", options, notices);
        Close.To(0.01, matrix[0, 0], 1e-15);
        Close.To(0.002, matrix[1, 0], 1e-15);
        Assert.Equal(divisor > 1, notices.Exists(notice => notice.Contains($"divided by {divisor}")));
    }

    private static AssetVector Means(string text, int? periods, List<string> notices = null, DataKind? kind = null)
    {
        var options = new MomentOptions
        {
            PeriodsPerYear = periods,
            Reading = Piped(Bytes(text), new() { Kind = kind }),
        };
        return MomentFile.ReadMeans("-", options, notices);
    }
}
