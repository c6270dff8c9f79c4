using System.Globalization;
using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

public class PerformanceTests
{
    private const int Window = 30;
    private const int Rows = 160;

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.003, 0.001)]
    public void RatiosAndYearsAreThoseOfPlainLoops(double cost, double riskFree)
    {
        Market market = Market.Random(1, rows: Rows);
        DateOnly[] dates = Weeks(Rows);
        Backtest test = Run(market, dates, cost, benchmark: "A5");
        double[] index = market.Columns[4][Window..];
        Assert.Equal(index, test.Benchmark.Returns);
        foreach (Performance each in test.Records.Select(record => record.Performance).Append(test.Benchmark))
        {
            double[] returns = [.. each.Returns];
            Close.To((returns.Average() - riskFree) / Market.Volatility(returns), each.SharpeRatio(riskFree), 1e-10);
            Dictionary<int, double> grown = [];
            for (int t = 0; t < returns.Length; t++)
            {
                int year = dates[Window + t].Year;
                grown[year] = grown.GetValueOrDefault(year, 1) * (1 + returns[t]);
            }

            Assert.Equal([2019, 2020, 2021, 2022], each.Years.Select(year => year.Year));
            Assert.Equal([true, false, false, true], each.Years.Select(year => year.IsPartial));
            Assert.All(each.Years, year => Close.To(grown[year.Year] - 1, year.Return, 0, 1e-13));
            Close.To(grown.Values.Aggregate((a, b) => a * b), each.Wealth[^1], 1e-12);
        }

        foreach (StrategyRecord record in test.Records)
        {
            double[] excess = [.. record.Returns.Zip(index, (own, other) => own - other)];
            Close.To(excess.Average() / Market.Volatility(excess), record.InformationRatio, 1e-10);
            foreach (Rebalance rebalance in record.Rebalances)
            {
                double gross = market.Mix(rebalance.Weights)[rebalance.Row];
                Close.To(gross - record.Returns[rebalance.Row - Window], rebalance.Cost, 0, 1e-15);
            }
        }
    }

    [Theory]
    [InlineData("weekdays", "2023-12-29", false)]
    [InlineData("weekdays", "2023-12-28", true)]
    [InlineData("weekdays", "2024-12-30", true)]
    [InlineData("days", "2023-12-29", true)]
    [InlineData("days", "2023-12-31", false)]
    [InlineData("weeks", "2020-12-25", false)]
    [InlineData("weeks", "2021-12-24", true)]
    [InlineData("months", "2023-12-01", false)]
    [InlineData("months", "2023-12-31", false)]
    [InlineData("months", "2023-11-30", true)]
    [InlineData("months and a half", "2023-12-15", true)]
    [InlineData("quarters", "2023-10-01", false)]
    [InlineData("quarters", "2023-09-30", true)]
    public void TheLastYearIsWholeIfNoRowOfItIsMissing(string spacing, string lastDate, bool isPartial)
    {
        const int Count = 450;
        var last = DateOnly.Parse(lastDate, CultureInfo.InvariantCulture);
        DateOnly Before(int rows) =>
            spacing switch
            {
                "weeks" => last.AddDays(-7 * rows),
                "months" => last.AddMonths(-rows),
                "months and a half" => rows == 0 ? last : last.AddDays(16).AddMonths(-rows),
                "quarters" => last.AddMonths(-3 * rows),
                _ => last.AddDays(-rows),
            };
        bool Trades(DateOnly day) =>
            spacing != "weekdays" || day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);
        DateOnly[] dates = [.. Enumerable.Range(0, 2 * Count).Select(Before).Where(Trades).Take(Count).Reverse()];
        CalendarYear year = Run(Market.Random(2, rows: Count), dates).Records[0].Performance.Years[^1];
        Assert.Equal((last, isPartial), (year.Last, year.IsPartial));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void TheFirstYearIsWholeIfTheWindowEndsBeforeIt(int weeksLate, bool isPartial)
    {
        DateOnly first = new DateOnly(2020, 1, 3).AddDays(7 * weeksLate);
        DateOnly[] dates = [.. Enumerable.Range(-Window, Rows).Select(t => first.AddDays(7 * t))];
        CalendarYear year = Run(Market.Random(3, rows: Rows), dates).Records[0].Performance.Years[0];
        Assert.Equal((first, isPartial), (year.First, year.IsPartial));
    }

    [Fact]
    public void WithoutDatesInOrderThereAreNoYears()
    {
        Market market = Market.Random(4, rows: Rows);
        Assert.Empty(Run(market, [.. Weeks(Rows).Reverse()]).Records[0].Performance.Years);
        Backtest test = Run(market, dates: null);
        Assert.Empty(test.Records[0].Performance.Years);
        Assert.Null(test.Benchmark);
        Assert.Equal(double.NaN, test.Records[0].InformationRatio);
    }

    [Fact]
    public void RuinEndsTheYearsAndLeavesNoRatio()
    {
        Market market = Market.Random(5, rows: Rows, mean: _ => 0.05);
        Array.ForEach(market.Columns[..4], column => column[70] = -1);
        Backtest test = Run(market, Weeks(Rows), cost: 0.001, benchmark: "A5");
        StrategyRecord record = test.Records[1];
        Assert.True(record.Mean > 0);
        Assert.Equal((2020, -1), (record.Performance.Years[^1].Year, record.Performance.Years[^1].Return));
        Assert.Equal((double.NaN, double.NaN), (record.Performance.SharpeRatio(0), record.InformationRatio));
        Assert.Equal(2022, test.Benchmark.Years[^1].Year);
    }

    [Fact]
    public void RoundingNoiseMakesNoRatio()
    {
        Market market = Market.Random(6, assets: 1, rows: Rows);
        Market copies = market.With("B", market.Columns[0]).With("C", market.Columns[0]).With("I", market.Columns[0]);
        Assert.Equal(double.NaN, Run(copies, null, benchmark: "I").Records[1].InformationRatio);
        Assert.Equal(double.NaN, Run(market.Map(_ => 0.001), null).Records[0].Performance.SharpeRatio(0));
    }

    [Fact]
    public void ABenchmarkWithGapsGrowsAsItsPricesDo()
    {
        Market market = Market.Random(7, rows: Rows);
        double[] index = market.Columns[4];
        double grown = index[Window..].Aggregate(1.0, (wealth, each) => wealth * (1 + each));
        index[81] = ((1 + index[80]) * (1 + index[81])) - 1;
        index[80] = double.NaN;
        Performance benchmark = Run(market, Weeks(Rows), benchmark: "A5").Benchmark;
        Assert.Equal((0, index[81]), (benchmark.Returns[80 - Window], benchmark.Returns[81 - Window]));
        Close.To(grown, benchmark.Wealth[^1], 1e-12);
    }

    private static DateOnly[] Weeks(int count) =>
        [.. Enumerable.Range(0, count).Select(t => new DateOnly(2019, 1, 4).AddDays(7 * t))];

    private static Backtest Run(Market market, DateOnly[] dates, double cost = 0, string benchmark = null)
    {
        string[] labels = dates?.Select(date => date.ToString("O", CultureInfo.InvariantCulture)).ToArray();
        var history = new ReturnHistory(market.Names, market.Columns, labels);
        var recipe = new ProblemRecipe { CostRate = cost, Benchmark = benchmark };
        Strategy[] strategies = [Strategy.Minimizing(new Volatility()), Strategy.EqualWeights];
        return Backtest.Run(history, strategies, [new Volatility()], recipe.ApplyTo(new(Window, 20), history.Assets));
    }
}
