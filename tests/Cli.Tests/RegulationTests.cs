using System.Text.Json;
using static System.FormattableString;

namespace PortfolioOpt.Cli.Tests;

public class RegulationTests : FileTests
{
    private static readonly Market Funds = Market.Random(1, assets: 2, rows: 400);

    [Fact]
    public void BaselTakesItsStressYearAndStatesItsScaling()
    {
        double[] x = Funds.Columns[0];
        double Var(int end) => -Math.Sqrt(10) * x[(end - 250)..end].Order().ElementAt(2);
        JsonElement result = Portopt.RunJson($"basel {Dated(1)} --multiplier 4 --stress-from 2020-01-11");
        JsonElement row = result.Items("rows")[0];
        Assert.Equal("2020-01-11", row.Text("stressFrom"));
        Close.To(4 * Enumerable.Range(341, 60).Average(Var), row.Number("charge"), 1e-12);
        Close.To(row.Number("charge") + (4 * Var(260)), row.Number("stressedCharge"), 1e-12);
        Assert.Contains(result.Strings("notes"), note => note.Contains("square-root-of-time"));
        Assert.Contains("square root of 10", string.Join(' ', Portopt.Run("basel", Dated(1)).Lines));
    }

    [Fact]
    public void TheBaselTablesFitEightyColumns()
    {
        string[] rows = Array.FindAll(Portopt.Run("basel", Dated(1)).Lines, line => line.Contains("  "));
        Assert.Equal(6, rows.Length);
        Assert.All(rows, row => Assert.InRange(row.Length, 1, 80));
    }

    [Fact]
    public void UcitsComparesAFundWithItsReference()
    {
        double Var(double[] x) => -Math.Sqrt(20) * x[150..].Order().ElementAt(2);
        string weights = Write("w.csv", "asset,weight\nA1,2.5\n");
        object[] line = Words($"ucits {Write(Funds)} --rows-are daily --reference A1 --weights {weights}");
        JsonElement row = Portopt.RunJson(line).Items("rows").Single();
        Close.To(2.5 * Var(Funds.Columns[0]), row.Number("var"), 1e-12);
        Close.To(2.5, row.Number("ratio"), 1e-12);
        Assert.EndsWith(",false", Portopt.Run([.. line, "--format", "csv"]).Lines[1]);
    }

    [Fact]
    public void ALowClassWithAHeavyTailStandsOut()
    {
        double[] returns = [.. Enumerable.Range(0, 260).Select(t => t % 100 == 7 ? -0.02 : 0.001)];
        var fund = new Market(["Steady"], [returns]);
        JsonElement row = Portopt.RunJson($"risk-class {Write(fund)} --rows-are weekly --kind returns").Items("rows")[
            0
        ];
        Assert.Equal((2.0, true), (row.Number("class"), row.GetProperty("heavyTail").GetBoolean()));
        Close.To(0.02, row.Number("es"), 1e-12);
    }

    [Fact]
    public void TheWrongHistoryIsRefusedWithTheRowsNeeded()
    {
        Portopt.Run("basel", Dated(7)).Fails(2, "309 daily returns", "52 rows a year");
        Portopt.Run("basel", Write(Funds)).Fails(2, "309 daily returns", "--rows-are");
        Portopt.Run("basel", Dated(7), "--rows-are", "daily").Fails(2, "--rows-are");
        Portopt.Run("basel", Dated(1), "--stress-from", "2008-01-01").Fails(2, "--stress-from", "2020-01-01");
        Portopt.Run("ucits", Dated(1), "--to", "2020-01-31").Fails(2, "250 daily returns", "there are 31");
        Portopt.Run("ucits", Dated(1), "--kind", "pnl").Fails(2, "net assets");
        Portopt.Run("risk-class", Dated(1)).Fails(2, "260 weekly returns", "--frequency weekly");
    }

    /// <summary>Writes the funds' returns with dates that are this many days apart.</summary>
    private string Dated(int days)
    {
        string Row(int t) =>
            Invariant($"{new DateOnly(2020, 1, 1).AddDays(days * t):O},{Funds.Columns[0][t]},{Funds.Columns[1][t]}\n");
        return Write("dated.csv", "Date,A1,A2\n" + string.Concat(Enumerable.Range(0, 400).Select(Row)));
    }
}
