using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Reports.Charts;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Backtesting;

/// <summary>Wealth, drawdown and weights over time.</summary>
internal sealed class BacktestCharts(NamedBacktest run)
{
    // In periods. Stacked areas need distinct times, so each block of weights ends this long before the next starts.
    private const double BlockGap = 0.05;

    // A colour that neither a measure nor a yardstick has.
    private static readonly SeriesStyle BenchmarkStyle = new("#882255");

    private readonly Backtest test = run.Test;
    private readonly TimeAxis time = new(run);
    private readonly WeightChart weights = new(run.Test.Assets, j => TotalWeight(run, j));

    public Chart Wealth()
    {
        Series[] lines = Lines(each => each.Wealth.Prepend(1), value => Units.Fixed(value, 3));
        return new Chart("Wealth", time.Axis, new Axis("Wealth (start = 1)"), lines);
    }

    public Chart Drawdown()
    {
        static IEnumerable<double> Percents(Performance each) => each.Drawdowns.Prepend(0).Select(fall => -100 * fall);
        Series[] lines = Lines(Percents, value => Units.Fixed(value, 1, "%"));
        return new Chart("Drawdown", time.Axis, new Axis("Fall from the peak (%)"), lines);
    }

    public Chart Weights(StrategyRecord record)
    {
        List<(double, AssetVector)> path = [];
        List<(double, string[])> hovers = [];
        foreach (Rebalance rebalance in record.Rebalances)
        {
            int start = rebalance.Row - test.FirstRow;
            int end = start + Math.Min(test.Options.Step, record.Returns.Count - start);
            path.Add((time.After(start), rebalance.Weights));
            path.Add((time.After(end - BlockGap), rebalance.Weights));
            hovers.Add((time.After(start), HoverLines(rebalance, run.LabelOf(start), run.LabelOf(end - 1))));
        }

        // A ruined strategy ends early, and holds nothing after that.
        hovers.Add((time.After(record.Returns.Count), []));
        string title = $"{record.Strategy.Name} strategy";
        Chart chart = weights.Draw(title, time.Axis, path, StyleOf(record), hovers, Mark.Periods);
        if (record.UnansweredWindows == 0)
        {
            return chart;
        }

        string unanswered = Invariant($"{record.UnansweredWindows} of {record.Rebalances.Count}");
        return chart with { Caption = $"No answer in {unanswered} windows, where the holdings were kept." };
    }

    private static double TotalWeight(NamedBacktest run, int asset) =>
        run.Objectives.SelectMany(record => record.Rebalances).Sum(each => Math.Abs(each.Weights.Values[asset]));

    private static string[] HoverLines(Rebalance rebalance, string first, string last)
    {
        string held = first == last ? $"Held for {first}" : $"Held for {first} to {last}";
        return
        [
            rebalance.Failure is null ? held : $"{held}: no answer, holdings kept",
            .. WeightTable.HoverLines(rebalance.Weights),
        ];
    }

    private SeriesStyle StyleOf(StrategyRecord record)
    {
        if (record.Strategy.Objective is not null)
        {
            return SeriesStyle.OfMeasure(run.IndexOf(record));
        }

        return record.Strategy == Strategy.EqualWeights ? SeriesStyle.Yardstick : SeriesStyle.Neutral;
    }

    // The values start with the one before the first return.
    // A line per strategy, and one for the benchmark. The values start with the one before the first return.
    private Series[] Lines(Func<Performance, IEnumerable<double>> valuesOf, Func<double, string> show)
    {
        Series Line(string name, SeriesStyle style, Performance performance)
        {
            ChartPoint Point(double value, int t)
            {
                string when = t == 0 ? "Start" : run.LabelOf(t - 1);
                return new ChartPoint(time.After(t), value, name, $"{when}: {show(value)}");
            }

            return new Series(name, Mark.Line, style, valuesOf(performance).Select(Point));
        }

        Series[] strategies =
        [
            .. test.Records.Select(each => Line(each.Strategy.Name, StyleOf(each), each.Performance)),
        ];
        return test.Benchmark is { } benchmark
            ? [.. strategies, Line(PerformanceFormats.BenchmarkTitle, BenchmarkStyle, benchmark)]
            : strategies;
    }
}
