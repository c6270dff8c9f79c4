namespace PortfolioOpt.Data.Tests;

public class KindTests
{
    [Theory]
    [InlineData("A|100|101", DataKind.Prices)]
    [InlineData("A|0.85|0.86|0.855", DataKind.Prices)]
    [InlineData("A,Cash|100,1|101,1|99,1", DataKind.Prices)]
    [InlineData("A|0.01|-0.02", DataKind.Returns)]
    [InlineData("A,Cash,Zero|0.01,0.001,0|-0.02,0.001,0", DataKind.Returns)]
    [InlineData("A,B|0,0|0,0", DataKind.Returns)]
    [InlineData("A,B|1e-6,2e-6|-2e-6,1e-6", DataKind.Returns)]
    [InlineData("A,B|0.05,0.05|-1,0.05|0.05,-1|0.05,0.05|0.05,0.05|0.05,0.05", DataKind.Returns)]
    [InlineData("A,probability|0.05,0.993|-1,0.007", DataKind.Returns)]
    [InlineData("A,Probability|0.05,50%|0.04,50%", DataKind.Returns)]
    [InlineData("A|1.5%|0|2%", DataKind.Percent)]
    public void ClearCasesAreTold(string text, DataKind kind) => Assert.Equal(kind, Read(text).Kind);

    [Theory]
    [InlineData("A|0.01|0.012|0.011")]
    [InlineData("A,B|0.01,0.03|0.04,0.001|0.002,0.02")]
    [InlineData("A|0.05|0.051|0.052|0|0.051|0.05|0.049")]
    [InlineData("A|1200|-300|450")]
    [InlineData("A|0.1|NA|-1.5|0.01|0.02")]
    [InlineData("A|120|3|45|900")]
    [InlineData("A|1.01|0.98|1.02|0.99|1.01")]
    [InlineData("A|0.8|-0.9|0.7|-0.1")]
    [InlineData("A,B|100,0.01|101,-0.02|102,0.01")]
    [InlineData("A,B|100,1%|101,-2%")]
    [InlineData("A,probability|120,0.5|100,0.5")]
    [InlineData("Log returns||s,A|a,0.01|b,-0.02")]
    [InlineData("s,A (%)|a,0.01|b,-0.02")]
    public void AmbiguousCasesNameTheFlag(string text) => Refused(() => Read(text), "--kind");

    [Fact]
    public void QuietPercentAndSteadyProfitsAreNotMistaken()
    {
        var random = new Random(1);
        Refused(() => Read(Daily("Bond", 100, _ => $"{(random.NextDouble() - 0.5) * 0.6}")), "very large", "--kind");
        Refused(() => Read(Daily("Fees", 100, _ => $"{100 + (random.NextDouble() * 10)}")), "scatter", "--kind");
    }

    [Fact]
    public void TheFlagDecidesTheConversion()
    {
        double[] As(DataKind kind, string text = "A|2|4") => Returns(Read(text, new() { Kind = kind }), "A");
        Same([1], As(DataKind.Prices));
        Same([2, 4], As(DataKind.Returns));
        Same([0.02, 0.04], As(DataKind.Percent));
        Same([0.02, 0.04], As(DataKind.Percent, "A|2%|4%"));
        Same([Math.Exp(2) - 1, Math.Exp(4) - 1], As(DataKind.LogReturns));
        Same([-3e9, -99.99], As(DataKind.Pnl, "A|-3e9|-99.99"));
        Refused(() => As(DataKind.Prices, "A|2|-0.5"), "line 3", "not positive");
        Refused(() => As(DataKind.Prices, "A|2|NA|-1|3"), "line 4", "not positive");
        Refused(() => As(DataKind.Prices, "A|2"), "one row");
        Refused(() => As(DataKind.Pnl, "A|2%|4%"), "percent sign");
        Refused(() => As(DataKind.LogReturns, "A|2|4000"), "line 3", "too large");
        Notes(Read("A|0.1|-2", new() { Kind = DataKind.Returns }), "line 3", "-200%");
        Notes(Read(Daily("A", 9, t => $"{Price(t)}"), new() { Kind = DataKind.Returns }), "look like prices");
    }

    [Theory]
    [InlineData("A,probability|0.1,0.5|-0.1,0.4", "sum to 0.9")]
    [InlineData("A,probability|0.1,1.5|-0.1,-0.5", "line 3, column 2")]
    [InlineData("A,probability|0.1,1|-0.1,", "line 3, column 2")]
    [InlineData("A,probability|0.1,0.5|NA,0.5", "line 3, column 1")]
    public void ProbabilitiesAreChecked(string text, string words) => Refused(() => Read(text), words);

    [Theory]
    [InlineData("Gilt 4% 2032", false)]
    [InlineData("Gilt 4\u00BC% 2032", false)]
    [InlineData("A%B", false)]
    [InlineData("%Cash", true)]
    [InlineData("Fund%", true)]
    [InlineData("PNL.L", true)]
    public void AnAssetsNameMayHoldAUnit(string name, bool isNoted)
    {
        ScenarioData data = Read($"s,{name},B|a,0.01,0.02|b,-0.02,-0.01");
        Same([0.01, -0.02], Returns(data, name));
        Assert.Equal(isNoted, data.Notices.Any(notice => notice.Contains("another unit", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("s,A (%),B")]
    [InlineData("s,A %,B")]
    [InlineData("s,A_logret,B")]
    [InlineData("s,A (in percent),B")]
    [InlineData("s,A%,B%")]
    [InlineData("Returns in %||s,A,B")]
    public void AUnitBesideTheNamesIsRefused(string header) =>
        Refused(() => Read($"{header}|a,0.01,0.02|b,-0.02,-0.01"), "heading says", "--kind");
}
