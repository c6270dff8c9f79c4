using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class DiversifyTests : FileTests
{
    [Fact]
    public void BondsGiveTheirRowsAndFalseMinima()
    {
        JsonElement result = Portopt.RunJson($"diversify bonds --max-bonds 400 --risk var:1%,es:0.01");
        Assert.Equal(Enumerable.Range(1, 400), result.Items("rows").Select(row => (int)row.Number("bonds")));
        Assert.Equal(0.0492392213, result.Items("rows")[20].Number("measures", "es:0.01"), 1e-10);
        Assert.Equal(
            [1, 21, 63, 118, 184, 256, 334],
            result.GetProperty("falseMinima").Items("var:1%").Select(n => n.GetInt32())
        );
        Assert.Empty(result.GetProperty("falseMinima").Items("es:0.01"));
    }

    [Fact]
    public void TheDefaultBondRunShowsWhatTheOptimizersChoose()
    {
        Portopt run = Portopt.Run("diversify", "bonds");
        Assert.All(run.Lines, line => Assert.True(line.Length <= 100, line));
        Assert.Matches(@"VaR 1% +\d+ +1, 21, 63\n", run.Output);
        Assert.Matches(@"VaR 1% +-5.00000000% +all in one bond .* 8.12500000% +worse", run.Output);
        Assert.Matches(@"ES 1% +9.90075886% .* 9.90075886% +as good", run.Output);
        Assert.Matches(@"0.6993% +100.00% +100.00%\n +0.7% +-5.00% +100.00%", run.Output);
    }

    [Fact]
    public void TheHelpOnBondsOffersNoFile() =>
        Assert.Contains("  portopt diversify bonds [options]", Portopt.Run("diversify", "bonds", "--help").Lines);

    [Fact]
    public void TheBondFlagsSetTheBond()
    {
        JsonElement result = Portopt.RunJson(
            $"diversify bonds --max-bonds 1 --default-probability 20% --coupon 0.1 --recovery 40% --risk es:0.4,fh"
        );
        Assert.Equal((0.6 - 0.1) / 2, result.Items("rows").Single().Number("measures", "es:0.4"), 1e-12);
        Assert.Equal(JsonValueKind.Null, result.Items("rows")[0].GetProperty("measures").GetProperty("fh").ValueKind);
        Assert.Contains(result.Strings("notes"), note => note.Contains("mean is not above 0"));
    }

    [Fact]
    public void TwoRiskyLoansAreAPairThatValueAtRiskPunishes()
    {
        double[] Loan(int first) =>
            [.. Enumerable.Range(0, 100).Select(s => s >= first && s < first + 4 ? -0.5 : 0.04)];
        string loans = Write(new Market(["A", "B"], [Loan(0), Loan(10)]));
        JsonElement result = Portopt.RunJson($"diversify {loans} --kind returns --risk es,var");
        JsonElement pair = result.GetProperty("riskyPairs").Items("var").Single();

        Assert.Equal(["A", "B"], pair.Strings("assets"));
        Assert.Equal((0.23, -0.04), (pair.Number("mix"), pair.Number("parts")));
        Assert.Empty(result.GetProperty("riskyPairs").Items("es"));
        Assert.Equal([-0.04, 0.23], result.Items("rows").Select(row => row.Number("measures", "var")));
        Assert.Equal(-0.04, result.GetProperty("line").Items("rows")[0].Number("measures", "var"), 1e-12);
    }

    [Fact]
    public void TheSeedMovesTheDraws()
    {
        string file = Write(Market.Random(1, assets: 12));
        string Draw(int seed) =>
            Portopt.Run($"diversify {file} --risk es --draws 5 --seed {seed} --format csv").Succeeds().Output;
        Assert.Equal(Draw(1), Draw(1));
        Assert.NotEqual(Draw(1), Draw(2));
    }
}
