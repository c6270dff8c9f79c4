using System.Text.Json;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace PortfolioOpt.Cli.Tests;

public class BacktestFigureTests : FileTests
{
    private const int Window = 40;

    [Fact]
    public void TheBenchmarkTheRatiosAndTheYearsAreInEveryFormat()
    {
        Market market = Market.Random(1, rows: 150);
        object[] flags = Words($"--risk volatility,es --benchmark A5 --cost 0.2% --risk-free 0.1%");
        object[] line = Words($"backtest {Weekly(market)} --window {Window} --step 10 {flags}");
        JsonElement result = Portopt.RunJson(line);
        Portopt table = Portopt.Run([.. line, "--report", PathOf("page.html")]);
        string page = File.ReadAllText(PathOf("page.html"));
        string[][] summary = PageTables.After(page, "<h2>Out of sample</h2>");
        string[][] years = PageTables.After(page, "<h2>Calendar years</h2>");
        double[] index = market.Columns[4][Window..];
        JsonElement[] rows =
        [
            .. result.Items("strategies"),
            .. result.Items("yardsticks"),
            result.At("benchmarkPerformance"),
        ];
        Assert.Equal(index, Returns(rows[^1]));
        Assert.Equal(["Year", "2019*", "2020", "2021*"], years.Select(row => row[0]));
        foreach ((int i, JsonElement row) in rows.Index())
        {
            double[] returns = Returns(row);
            double sharpe = (returns.Average() - 0.001) / Market.Volatility(returns);
            Close.To(sharpe, row.Number("sharpeRatio"), 1e-10);
            Assert.Equal(Invariant($"{sharpe * Math.Sqrt(52):F2}"), summary[i + 1][4]);

            // 2019 has 52 Fridays, and so has 2020.
            double in2020 = returns[(52 - Window)..(104 - Window)].Aggregate(1.0, (wealth, x) => wealth * (1 + x)) - 1;
            Close.To(in2020, row.Items("years")[1].Number("return"), 1e-12);
            Assert.Equal(in2020, PageTables.Share(years[2][i + 1]), 0.00051);
            Assert.Matches(string.Join(" +", summary[i + 1].Select(Regex.Escape)), table.Output);
        }

        double[] excess = [.. Returns(rows[0]).Zip(index, (own, other) => own - other)];
        double information = excess.Average() / Market.Volatility(excess);
        Close.To(information, rows[0].Number("informationRatio"), 1e-10);
        Assert.Equal(Invariant($"{information * Math.Sqrt(52):F2}"), summary[1][5]);
        Assert.Equal("Benchmark", summary[^1][0]);
        Assert.Contains(Invariant($@"Benchmark\n2021-11-12: {rows[^1].Number("wealth"):F3}"), page);
        Assert.All(table.Lines, text => Assert.True(text.Length <= 100, text));
        Assert.EndsWith(Invariant($",{index[0]}"), Portopt.Run([.. line, "--format", "csv"]).Lines[1]);
    }

    [Fact]
    public void WhatIsMissingHasItsReason()
    {
        object[] line = Words($"backtest {Write(Market.Random(4, mean: _ => -0.03))} --window 60 --step 20 --risk fh");
        JsonElement result = Portopt.RunJson(line);
        JsonElement inCash = result.Items("strategies")[0];
        Assert.Equal(JsonValueKind.Null, inCash.At("sharpeRatio").ValueKind);
        Assert.Empty(inCash.Items("years"));
        Assert.Contains(result.Strings("notes"), note => note.Contains("Foster-Hart: no Sharpe ratio"));
        Assert.Contains(result.Strings("notes"), note => note.Contains("the rows have no dates"));
        Assert.Contains("the rows have no dates", Portopt.Run([.. line, "--report", PathOf("page.html")]).Output);
        string[][] rebalances = PageTables.After(
            File.ReadAllText(PathOf("page.html")),
            "2 rebalances, 2 without an answer"
        );
        Assert.Equal(["T61", "0.0%", "-", "0", "cash; no answer (undefined), holdings kept"], rebalances[1]);
    }

    [Fact]
    public void ThePageListsEveryRebalance()
    {
        string file = Weekly(Market.Random(2, rows: 340));
        JsonElement result = Portopt.RunJson(
            $"backtest {file} --window {Window} --step 1 --risk volatility --cost 1% --report {PathOf("page.html")}"
        );
        string[][] rows = PageTables.After(File.ReadAllText(PathOf("page.html")), "Volatility: 300 rebalances<")[1..];
        Assert.Equal(result.Strings("labels"), rows.Select(row => row[0]));
        foreach ((JsonElement rebalance, string[] row) in result.Items("strategies")[0].Items("rebalances").Zip(rows))
        {
            Dictionary<string, double> weights = rebalance.Figures("weights");
            Assert.Equal(rebalance.Number("turnover"), PageTables.Share(row[1]), 0.00051);
            Assert.Equal(0.01 * rebalance.Number("turnover"), PageTables.Share(row[2]), 1e-6);
            Assert.Equal(Invariant($"{weights.Count(weight => weight.Value != 0)}"), row[3]);
            Assert.StartsWith($"{weights.MaxBy(weight => weight.Value).Key} ", row[4]);
        }
    }

    private static double[] Returns(JsonElement row) => [.. row.Items("returns").Select(each => each.GetDouble())];

    private string Weekly(Market market)
    {
        string Friday(Match label) =>
            Invariant($"{new DateOnly(2018, 12, 28).AddDays(7 * int.Parse(label.ValueSpan[1..], provider: null)):O}");
        return Write("weekly.csv", Regex.Replace(market.Csv(), @"(?m)^T\d+", Friday));
    }
}
