using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Reports.Charts;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Backtesting;

/// <summary>Wealth, drawdown and weights over time.</summary>
internal sealed class BacktestCharts(NamedBacktest run)
{
    private const int HoldingsShown = 8;

    private readonly Backtest test = run.Test;
    private readonly Axis time = new($"Time held (periods from {run.LabelOf(0)})")
    {
        Range = (0, run.Test.History.Count - run.Test.FirstRow),
    };

    // The assets that get a colour of their own, the same in every chart.
    private readonly int[] named =
    [
        .. Enumerable
            .Range(0, run.Test.Assets.Count)
            .OrderByDescending(j =>
                run.Test.Records.Take(run.Measures.Count)
                    .SelectMany(record => record.Rebalances)
                    .Sum(each => Math.Abs(each.Weights.Values[j]))
            )
            .Take(Ink.AssetCount),
    ];

    public Chart Wealth() =>
        new(
            "Wealth",
            time,
            new Axis("Wealth (start = 1)"),
            Lines(record => record.Wealth.Prepend(1), value => Units.Fixed(value, 3))
        );

    public Chart Drawdown() =>
        new(
            "Drawdown",
            time,
            new Axis("Fall from the peak (%)"),
            Lines(
                record => record.Drawdowns.Prepend(0).Select(share => -100 * share),
                value => Units.Fixed(value, 1, "%")
            )
        );

    public Chart Weights(StrategyRecord record)
    {
        double From(Rebalance each) => each.Row - test.FirstRow;

        // Each block ends just before the next starts, as stacked areas need distinct times.
        double Until(Rebalance each) => Math.Min(From(each) + test.Options.Step, record.Returns.Count) - 0.05;
        Series Area(string name, Ink ink, int[] assets, Func<double, double, double> side) =>
            new(
                name,
                Mark.Area,
                ink,
                [
                    .. record.Rebalances.SelectMany(
                        each => new[] { From(each), Until(each) },
                        (each, x) => new ChartPoint(x, 100 * assets.Sum(j => side(each.Weights.Values[j], 0)))
                    ),
                ]
            );
        IEnumerable<Series> Stack(Func<double, double, double> side) =>
            named
                .Select((j, rank) => Area(test.Assets[j], Ink.OfAsset(rank), [j], side))
                .Append(
                    Area(
                        "All other assets",
                        Ink.Others,
                        [.. Enumerable.Range(0, test.Assets.Count).Except(named)],
                        side
                    )
                )
                .Where(series => series.Points.Any(point => point.Y != 0));

        var hover = new Series(
            "",
            Mark.Hidden,
            InkOf(record),
            [
                .. record.Rebalances.Select(each => new ChartPoint(
                    From(each),
                    50,
                    [
                        test.History.LabelOf(each.Row) + (each.Failure is null ? "" : ": no answer, holdings kept"),
                        .. WeightTable
                            .Largest(each.Weights, HoldingsShown)
                            .Select(holding => $"{holding.Asset} {holding.Weight}"),
                    ]
                )),
            ]
        );
        Series[] shorts = [.. Stack(Math.Min)];
        return new Chart(
            $"{record.Strategy.Name} strategy",
            time,
            new Axis("Weight (% of capital)") { Range = shorts.Length == 0 ? (0, 100) : null },
            [.. Stack(Math.Max), .. shorts, hover]
        )
        {
            Caption =
                record.UnansweredWindows == 0
                    ? null
                    : Invariant($"No answer in {record.UnansweredWindows} of ")
                        + Invariant($"{record.Rebalances.Count} windows, where the holdings were kept."),
        };
    }

    private Ink InkOf(StrategyRecord record) =>
        record.Strategy.Objective is not null ? Ink.OfMeasure(run.IndexOf(record))
        : record.Strategy == Strategy.EqualWeights ? Ink.Yardstick
        : Ink.Neutral;

    private Series[] Lines(Func<StrategyRecord, IEnumerable<double>> values, Func<double, string> show) =>
        [
            .. test.Records.Select(record => new Series(
                record.Strategy.Name,
                Mark.Line,
                InkOf(record),
                [
                    .. values(record)
                        .Select(
                            (value, t) =>
                                new ChartPoint(
                                    t,
                                    value,
                                    record.Strategy.Name,
                                    $"{(t == 0 ? "Start" : run.LabelOf(t - 1))}: {show(value)}"
                                )
                        ),
                ]
            )),
        ];
}
