namespace PortfolioOpt.Analysis;

/// <summary>
/// The spread of one measure over random portfolios. Each figure is one of the draws, and may be infinite.
/// </summary>
public readonly record struct RiskBand
{
    internal RiskBand(double low, double median, double high)
    {
        Low = low;
        Median = median;
        High = high;
    }

    /// <summary>The 10th percentile.</summary>
    public double Low { get; }

    /// <summary>The median.</summary>
    public double Median { get; }

    /// <summary>The 90th percentile.</summary>
    public double High { get; }
}

/// <summary>The risk of equal weights in a number of assets drawn at random.</summary>
public sealed record HoldingsRisk
{
    private const int EveryCountUpTo = 20;

    // Past that, each number of holdings is this multiple of the last, rounded to a multiple of 5.
    private const double Growth = 1.25;

    // The share of the draws beyond each edge of a band.
    private const double OutsideBand = 0.1;

    internal HoldingsRisk(int holdings, IReadOnlyList<RiskBand> bands)
    {
        Holdings = holdings;
        Bands = bands;
    }

    /// <summary>The number of assets.</summary>
    public int Holdings { get; }

    /// <summary>The spread of each measure over the draws.</summary>
    public IReadOnlyList<RiskBand> Bands { get; }

    /// <summary>
    /// Risk against the number of holdings: every number up to 20, then in growing steps up to all the assets.
    /// Constraints play no part.
    /// </summary>
    /// <param name="problem">The data.</param>
    /// <param name="measures">The measures.</param>
    /// <param name="draws">How many random orders of the assets. Each gives one portfolio of every size.</param>
    /// <param name="seed">The seed of the draws.</param>
    /// <param name="progress">Receives the share of the work done, from any thread.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public static IReadOnlyList<HoldingsRisk> Curve(
        PortfolioProblem problem,
        IReadOnlyList<RiskMeasure> measures,
        int draws = 200,
        int seed = 0,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentOutOfRangeException.ThrowIfLessThan(draws, 1);
        AssetList assets = problem.Assets;
        int[] counts = [.. Counts(assets.Count)];
        var random = new Random(seed);
        int[][] orders = [.. Enumerable.Range(0, draws).Select(_ => Enumerable.Range(0, assets.Count).ToArray())];
        Array.ForEach(orders, order => random.Shuffle(order));

        // Every order ends in the same portfolio of all the assets.
        double[] ofAll = problem.RisksOf(measures, assets.EqualWeights(orders[0]));
        double[][] RisksByCount(int draw)
        {
            var mix = new EqualMix(problem, measures);
            double[] GrownTo(int count, int before)
            {
                cancellationToken.ThrowIfCancellationRequested();
                return count == assets.Count ? ofAll : mix.RisksAfterAdding(orders[draw].AsSpan(before..count));
            }

            return [.. counts.Zip([0, .. counts], GrownTo)];
        }

        // By draw, number of holdings and measure.
        double[][][] risks = Jobs.Map(draws, RisksByCount, problem.Options.Threads, progress, cancellationToken);
        IReadOnlyList<RiskBand> BandsAt(int c) =>
            [.. measures.Select((_, m) => Band([.. risks.Select(draw => draw[c][m]).Order()]))];
        return [.. counts.Select((count, c) => new HoldingsRisk(count, BandsAt(c)))];
    }

    private static IEnumerable<int> Counts(int assets)
    {
        static int Next(int count) => count < EveryCountUpTo ? count + 1 : (int)Math.Round(count * Growth / 5) * 5;
        for (int count = 1; count < assets; count = Next(count))
        {
            yield return count;
        }

        yield return assets;
    }

    // No interpolation, which an infinite draw would spoil.
    private static RiskBand Band(double[] sorted)
    {
        int outer = (int)(OutsideBand * sorted.Length);
        return new RiskBand(sorted[outer], sorted[(sorted.Length - 1) / 2], sorted[^(outer + 1)]);
    }
}
