using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Backtesting;

/// <summary>Adds the benchmark, if there is one, to the charts of the strategies.</summary>
internal sealed class BenchmarkLines(NamedBacktest run)
{
    private const string Name = PerformanceFormats.BenchmarkTitle;

    // A colour that neither a measure nor a yardstick has.
    private static readonly SeriesStyle Style = new("#882255");

    private readonly TimeAxis time = new(run);

    public Chart OnWealth(Chart chart) => With(chart, each => each.Wealth.Prepend(1), value => Units.Fixed(value, 3));

    public Chart OnDrawdown(Chart chart) =>
        With(
            chart,
            each => each.Drawdowns.Prepend(0).Select(share => -100 * share),
            value => Units.Fixed(value, 1, "%")
        );

    // The values start with the one before the first return.
    private Chart With(Chart chart, Func<Performance, IEnumerable<double>> valuesOf, Func<double, string> show)
    {
        if (run.Test.Benchmark is not { } benchmark)
        {
            return chart;
        }

        ChartPoint Point(double value, int t) =>
            new(time.After(t), value, Name, $"{(t == 0 ? "Start" : run.LabelOf(t - 1))}: {show(value)}");
        var line = new Series(Name, Mark.Line, Style, valuesOf(benchmark).Select(Point));
        return chart with { Series = [.. chart.Series, line] };
    }
}
