namespace PortfolioOpt.Analysis.Backtesting;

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

    // The share of the resamples beyond each end of an interval.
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

        var bootstrap = new BlockBootstrap(rows, length, resamples, seed);
        double[] Figures(StrategyRecord record, int resample)
        {
            var outcomes = new Outcomes(bootstrap.Resample(record.Excess, resample));
            return [.. test.Measures.Select(measure => measure.Evaluate(outcomes)), outcomes.Mean];
        }

        double[][] Draw(int resample) => [.. records.Select(record => Figures(record, resample))];
        double[][][] draws = Jobs.Map(resamples, Draw, test.Options.Threads, null, cancellationToken);
        return new(records, test.Measures, length, draws);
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
    public IReadOnlyList<string> Findings() => [.. measures.Select(FindingOn)];

    private string FindingOn(RiskMeasure measure, int position)
    {
        StrategyRecord best = records.MinBy(record => record.RealizedRisks[position])!;
        if (double.IsInfinity(best.RealizedRisks[position]))
        {
            return $"{measure.Title} was infinite for every strategy.";
        }

        bool IsWithinNoise(StrategyRecord other) => other != best && !OfRisk(best, other, position).ExcludesZero;
        string[] close = [.. records.Where(IsWithinNoise).Select(other => other.Strategy.Name)];
        string margin =
            close.Length == 0
                ? "by more than noise against every other"
                : $"but within noise of: {string.Join(", ", close)}";
        string caveat =
            best.UnansweredWindows > 0 ? " It had windows without an answer, and time in cash lowers risk." : "";
        return $"{measure.LabelledTitle()} was least for the {best.Strategy.Name} strategy, {margin}.{caveat}";
    }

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

        // The lower end for sign 1, the upper for -1. Two infinite risks differ by NaN, which sorts first, so such a
        // resample widens the interval at both ends.
        double End(int sign)
        {
            IEnumerable<double> differences = draws.Select(draw => sign * (draw[a][figure] - draw[b][figure]));
            double end = differences.Order().ElementAt((int)(Tail * draws.Length));
            return sign * (double.IsNaN(end) ? double.NegativeInfinity : end);
        }

        // Two strategies with the same weights differ by rounding alone, which must not pass for a clear difference.
        double noise = Rounding.Tie * first.Excess.Max(Math.Abs);
        double Settled(double difference) => Math.Abs(difference) <= noise ? 0 : difference;
        return new(value(first) - value(second), Settled(End(1)), Settled(End(-1)));
    }
}
