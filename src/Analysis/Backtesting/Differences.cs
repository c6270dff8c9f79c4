namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>
/// A difference with its 95% interval. An end is infinite where infinite risks leave it open; the difference of two
/// infinite risks is NaN.
/// </summary>
public readonly record struct Interval
{
    internal Interval(double estimate, double low, double high)
    {
        Estimate = estimate;
        Low = low;
        High = high;
    }

    /// <summary>The difference on the returns as they came.</summary>
    public double Estimate { get; }

    /// <summary>The lower end.</summary>
    public double Low { get; }

    /// <summary>The upper end.</summary>
    public double High { get; }

    /// <summary>Whether 0 lies outside the interval, so that the difference is unlikely to be noise.</summary>
    public bool ExcludesZero => Low > 0 || High < 0;
}

/// <summary>
/// Percentile intervals for the differences between the strategies of a backtest, by a circular block bootstrap.
/// All strategies are resampled on the same rows, in blocks that keep calm and wild spells together.
/// </summary>
public sealed class Differences
{
    /// <summary>The number of resamples where none is given.</summary>
    internal const int DefaultResamples = 1000;

    /// <summary>The fewest returns out of sample for which intervals are given.</summary>
    internal const int LeastRows = 30;

    /// <summary>The fewest resamples that can place the ends of an interval.</summary>
    internal const int LeastResamples = 100;

    private const double Tail = 0.025;

    private readonly List<StrategyRecord> records;
    private readonly IReadOnlyList<RiskMeasure> measures;

    // By resample, strategy and figure: each measure, then the mean.
    private readonly double[][][] draws;

    private Differences(
        List<StrategyRecord> records,
        IReadOnlyList<RiskMeasure> measures,
        int block,
        double[][][] draws
    )
    {
        this.records = records;
        this.measures = measures;
        BlockLength = block;
        this.draws = draws;
    }

    /// <summary>The strategies that are compared: all that were not ruined.</summary>
    public IReadOnlyList<StrategyRecord> Records => records;

    /// <summary>The number of rows in a block.</summary>
    public int BlockLength { get; }

    /// <summary>The number of resamples.</summary>
    public int Resamples => draws.Length;

    /// <summary>
    /// Resamples a backtest; null if it has fewer than 30 returns or fewer than two strategies to compare.
    /// </summary>
    /// <param name="test">The backtest.</param>
    /// <param name="seed">The same seed gives the same intervals.</param>
    /// <param name="resamples">At least 100.</param>
    /// <param name="block">
    /// The rows in a block, at most a quarter of the returns; by default the cube root of their number, rounded up.
    /// </param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The block is too long.</exception>
    public static Differences? Of(
        Backtest test,
        int seed = 0,
        int resamples = DefaultResamples,
        int? block = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(test);
        ArgumentOutOfRangeException.ThrowIfLessThan(resamples, LeastResamples);
        List<StrategyRecord> records = [.. test.Records.Where(record => !record.IsRuined)];
        int rows = test.History.Count - test.FirstRow;
        if (rows < LeastRows || records.Count < 2)
        {
            return null;
        }

        int length = block ?? Enumerable.Range(1, rows).First(n => (long)n * n * n >= rows);
        if (length < 1 || length > rows / 4)
        {
            throw new InputException(
                Invariant($"A block of {length} rows does not suit {rows} returns. Give 1 to {rows / 4}.")
            );
        }

        var random = new Random(seed);
        int[][] starts =
        [
            .. Enumerable
                .Range(0, resamples)
                .Select(_ =>
                    Enumerable.Range(0, (rows + length - 1) / length).Select(_ => random.Next(rows)).ToArray()
                ),
        ];
        double[] Figures(StrategyRecord record, int[] from)
        {
            double[] sample = new double[rows];
            for (int t = 0; t < rows; t++)
            {
                sample[t] = record.Excess[(from[t / length] + (t % length)) % rows];
            }

            var outcomes = new Outcomes(sample);
            return [.. test.Measures.Select(measure => measure.Evaluate(outcomes)), outcomes.Mean];
        }

        return new(
            records,
            test.Measures,
            length,
            Jobs.Map(
                resamples,
                i => records.Select(record => Figures(record, starts[i])).ToArray(),
                test.Options.Threads,
                null,
                cancellationToken
            )
        );
    }

    /// <summary>The mean return of one of <see cref="Records"/> less that of another.</summary>
    public Interval OfMean(StrategyRecord first, StrategyRecord second) =>
        Between(first, second, measures.Count, record => record.Mean);

    /// <summary>
    /// The realised risk of one of <see cref="Records"/> less that of another, under the backtest's measure at this
    /// position.
    /// </summary>
    public Interval OfRisk(StrategyRecord first, StrategyRecord second, int measure) =>
        Between(first, second, measure, record => record.RealizedRisks[measure]);

    /// <summary>
    /// A sentence per measure: which strategy had the least risk, and which others it cannot be told from.
    /// </summary>
    public IReadOnlyList<string> Findings() =>
        [
            .. measures.Select(
                (measure, m) =>
                {
                    StrategyRecord best = records.MinBy(record => record.RealizedRisks[m])!;
                    string[] close =
                    [
                        .. records
                            .Where(other => other != best && !OfRisk(best, other, m).ExcludesZero)
                            .Select(other => other.Strategy.Name),
                    ];
                    return double.IsInfinity(best.RealizedRisks[m])
                        ? $"{measure.Title} was infinite for every strategy."
                        : $"{measure.Title} was least for the {best.Strategy.Name} strategy"
                            + (
                                close.Length == 0
                                    ? ", by more than noise against every other."
                                    : $", but within noise of: {string.Join(", ", close)}."
                            )
                            + (
                                best.UnansweredWindows > 0
                                    ? " It had windows without an answer, and time in cash lowers risk."
                                    : ""
                            );
                }
            ),
        ];

    private Interval Between(
        StrategyRecord first,
        StrategyRecord second,
        int figure,
        Func<StrategyRecord, double> value
    )
    {
        int a = records.IndexOf(first);
        int b = records.IndexOf(second);
        if (a < 0 || b < 0)
        {
            throw new ArgumentException($"Both strategies must be among the {nameof(Records)}.");
        }

        // A resample in which both risks are infinite says nothing, so it counts against both ends. NaN sorts first.
        double End(int sign) =>
            draws
                .Select(draw => sign * (draw[a][figure] - draw[b][figure]))
                .Order()
                .ElementAt((int)(Tail * draws.Length))
                is var end
            && double.IsNaN(end)
                ? sign * double.NegativeInfinity
                : sign * end;

        // Two strategies with the same weights differ by rounding alone, which must not pass for a clear difference.
        double noise = Rounding.Tie * first.Excess.Max(Math.Abs);
        double Settled(double difference) => Math.Abs(difference) <= noise ? 0 : difference;
        return new(value(first) - value(second), Settled(End(1)), Settled(End(-1)));
    }
}
