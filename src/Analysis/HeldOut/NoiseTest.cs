using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis;

/// <summary>
/// Tells which differences in held-out risk are beyond noise, by the model confidence set of Hansen, Lunde and Nason
/// (2011) with its range statistic. Every record is resampled on the same rows.
/// </summary>
/// <remarks>
/// It compares scores, risk / (|risk| + s) for the measure's typical size s. They keep the order of the risks and are 1
/// for an infinite one, which Foster-Hart has in any resample without a positive mean.
/// </remarks>
internal sealed class NoiseTest
{
    // The chance of leaving out one or more of equally good records.
    private const double Significance = 0.05;

    // The critical value is raised by factors that simulations of equally good strategies call for. Resamples miss
    // spells that outlast their runs. They also miss that blocks are fitted to each other, which can up to double the
    // variance of a difference.
    private const double ForwardAllowance = 1.1;
    private const double CrossFittedAllowance = 1.2;

    // It is raised further by this over the number of runs, as Student's t is for few observations.
    private const double FewRunsAllowance = 2;

    // No resample has a loss beyond the worst. So where a risk is that loss, or has fewer than so many rows in its
    // tail, its error is understated, and a difference must be so many times as large.
    private const int FewTailRows = 3;
    private const double WorstLossAllowance = 2;

    // Long series get fewer resamples, down to the least, so that the rows drawn stay about this many.
    private const int RowsDrawn = 400_000;
    private const int LeastResamples = 200;
    private const int MostResamples = 1000;

    // Scores that differ by about this much or less differ by the solvers' tolerances, however steadily.
    private const double LeastError = 1e-5;

    // A typical size is at least this share of the largest return. Riskless portfolios would else differ by rounding.
    private const double LeastSize = 1e-3;

    private const int AverageDecimals = 7;

    private readonly List<HeldOutRecord> records;
    private readonly double runs;

    // By measure.
    private readonly bool[] hasThinTail;

    // By record and measure.
    private readonly double[][] scores;

    // By resample, record and measure.
    private readonly double[][][] draws;

    /// <param name="records">One or more, each with an answer in every block.</param>
    /// <param name="measures">The measures of their risks.</param>
    /// <param name="isInTimeOrder">Whether to draw runs of rows, which keep calm and wild spells together.</param>
    /// <param name="options">The seed and the threads.</param>
    /// <param name="token">Ends the work.</param>
    public NoiseTest(
        IReadOnlyList<HeldOutRecord> records,
        IReadOnlyList<RiskMeasure> measures,
        bool isInTimeOrder,
        SolveOptions options,
        CancellationToken token
    )
    {
        this.records = [.. records];
        double leastSize = LeastSize * records.Max(record => Rounding.Largest(record.Excess!.Values));
        double SizeOf(int m) => Math.Max(TypicalSize(records.Select(record => record.Risks[m])), leastSize);
        double[] sizes = [.. Enumerable.Range(0, measures.Count).Select(SizeOf)];
        scores = [.. records.Select(record => record.Risks.Zip(sizes, Score).ToArray())];

        Outcomes[] series = [.. records.Select(record => record.Excess!.Possible())];
        int rows = series[0].Count;
        int resamples = Math.Clamp(RowsDrawn / rows, LeastResamples, MostResamples);
        int runLength = isInTimeOrder ? RunLength(rows) : 1;
        double effectiveRows = series[0].IsSample ? rows : 1 / TensorPrimitives.SumOfSquares(series[0].Probabilities);
        runs = effectiveRows / runLength;
        hasThinTail =
        [
            .. measures.Select(each => each is TailMeasure tail && tail.Alpha * effectiveRows < FewTailRows),
        ];
        using var resampler = new RowResampler(rows, runLength, resamples, options.Seed);
        double[] ScoresOf(Outcomes drawn) => [.. measures.Select((each, m) => Score(each.Evaluate(drawn), sizes[m]))];
        double[][] Draw(int resample) => [.. resampler.Draw(series, resample).Select(ScoresOf)];
        draws = Jobs.Map(resamples, Draw, options.Threads, null, token);
    }

    /// <summary>Whether each block was fitted only to earlier rows, so that no two were fitted to each other.</summary>
    public bool IsWalkForward { get; init; }

    /// <summary>A record's risk over all the measures together, rounded so that equal portfolios tie.</summary>
    public double AverageScoreOf(HeldOutRecord record) =>
        Math.Round(scores[records.IndexOf(record)].Average(), AverageDecimals);

    /// <summary>
    /// The members that may be the best under a measure. While the largest difference between any two is more than
    /// resampling gives by chance, the worse of that pair is dropped.
    /// </summary>
    public List<HeldOutRecord> ConfidenceSet(IEnumerable<HeldOutRecord> members, int measure)
    {
        List<int> set = [.. members.Select(member => records.IndexOf(member))];
        List<Pair> pairs =
        [
            .. set.SelectMany((first, i) => set.Skip(i + 1).Select(next => PairOf(first, next, measure))),
        ];
        while (pairs.MaxBy(pair => pair.Statistic) is { } furthest && furthest.Statistic > CriticalValue(pairs))
        {
            set.Remove(furthest.Worse);
            pairs.RemoveAll(pair => pair.Worse == furthest.Worse || pair.Better == furthest.Worse);
        }

        return set.ConvertAll(index => records[index]);
    }

    private static int RunLength(int rows) => Enumerable.Range(1, rows).First(n => (long)n * n * n >= rows);

    private static double TypicalSize(IEnumerable<double> risks)
    {
        double[] sizes = [.. risks.Select(Math.Abs).Where(size => size > 0 && double.IsFinite(size)).Order()];
        return sizes.Length == 0 ? 1 : sizes[sizes.Length / 2];
    }

    private static double Score(double risk, double size) => double.IsFinite(risk) ? risk / (Math.Abs(risk) + size) : 1;

    private double CriticalValue(List<Pair> pairs)
    {
        double[] largest = [.. draws.Select((_, resample) => pairs.Max(pair => pair.ByChance[resample])).Order()];
        double allowance = IsWalkForward ? ForwardAllowance : CrossFittedAllowance;
        return allowance * (1 + (FewRunsAllowance / runs)) * largest[(int)((1 - Significance) * largest.Length)];
    }

    private bool IsWorstLoss(int record, int measure)
    {
        double worst = records[record].Excess!.WorstLoss;
        return Math.Abs(records[record].Risks[measure] - worst) <= Rounding.Tie * Math.Abs(worst);
    }

    private Pair PairOf(int first, int second, int measure)
    {
        double difference = scores[first][measure] - scores[second][measure];
        double[] errors = Array.ConvertAll(draws, draw => draw[first][measure] - draw[second][measure] - difference);
        double standardError = Math.Max(Math.Sqrt(errors.Average(error => error * error)), LeastError);
        bool isExtreme = hasThinTail[measure] || IsWorstLoss(first, measure) || IsWorstLoss(second, measure);
        double allowance = isExtreme ? WorstLossAllowance : 1;
        double statistic = Math.Max(Math.Abs(difference) - LeastError, 0) / (allowance * standardError);
        double[] byChance = Array.ConvertAll(errors, error => Math.Abs(error) / standardError);
        return difference > 0 ? new(second, first, statistic, byChance) : new(first, second, statistic, byChance);
    }

    /// <summary>Two records, with their difference and each resample's error in it, both in standard errors.</summary>
    private sealed record Pair(int Better, int Worse, double Statistic, double[] ByChance);
}
