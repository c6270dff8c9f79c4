using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers;

/// <summary>
/// A problem as engines see it: names are joined, each "asset" is a piece of a weight (see <see cref="Segments"/>),
/// costs are inside the means, and the linear constraints are known to be feasible. Engines only read it.
/// </summary>
internal sealed class ResolvedProblem
{
    // Means far below the returns are rounding noise, which must not be scaled up to look like differences.
    private const double LeastMeanScale = 1e-3;

    private readonly ScenarioSet? scenarios;
    private readonly Lazy<CovarianceMatrix> covariance;
    private Lazy<double[]?> lowest;
    private Lazy<double[]?> highest;

    /// <exception cref="NoSolutionException">The constraints conflict.</exception>
    public ResolvedProblem(PortfolioProblem source)
    {
        Mandate.Validate(source);
        Source = source;
        double[]? current =
            source.CostRate > 0 || double.IsFinite(source.Constraints.MaxTurnover)
                ? source.Current?.Values.ToArray()
                : null;
        var mandate = new Mandate(source.Assets, source.Constraints, current);
        Segments = mandate.Segments;
        Whole = mandate.Whole;
        Region = mandate.Region;
        Start = LinearProgram.FeasiblePoint(Region)
            ?? throw ConflictFinder.Explain(source.Assets, source.Constraints, current);

        AssetList pieces = Segments.AreWhole
            ? source.Assets
            : new AssetList(Enumerable.Range(0, Segments.Count).Select(k => Invariant($"{k}")));
        ScenarioSet? whole = source.Scenarios?.Possible();
        scenarios =
            whole is null || Segments.AreWhole
                ? whole
                : ScenarioSet.WrapColumns(pieces, Segments.Repeat(whole.Columns), whole.Probabilities);
        covariance = new(() =>
            (source.Covariance ?? CovarianceMatrix.Of(whole!, source.Options.Threads)) is var matrix
            && Segments.AreWhole
                ? matrix
                : CovarianceMatrix.Wrap(pieces, Segments.Repeat(Array.ConvertAll(matrix.Rows, Segments.Repeat)))
        );

        Means = Segments.Repeat(source.Means.Values.ToArray());
        if (source.CostRate > 0)
        {
            // The pieces sum to 1, so a constant can be added to every mean.
            (double[] slopes, double constant) = Segments.Distance(current!, Whole);
            Means = [.. Means.Select((mean, k) => mean - (source.CostRate * (slopes[k] + constant)))];
        }

        double meanSquare = scenarios is null
            ? Enumerable.Range(0, Means.Length).Average(j => Covariance[j, j])
            : scenarios.Columns.Average(column => Kernels.Dot(column, column)) / scenarios.Count;
        ReturnScale =
            !double.IsFinite(meanSquare)
                ? throw new InputException("The returns are too large to square. Give them in a larger unit.")
            : meanSquare > 0 ? Math.Sqrt(meanSquare)
            : 1;
        MeanScale = Math.Max(Kernels.Largest(Means), LeastMeanScale * ReturnScale);
        ScaledMeans = Array.ConvertAll(Means, mean => mean / MeanScale);
        (lowest, highest) = (Extreme(-1), Extreme(1));
    }

    public PortfolioProblem Source { get; }

    public Segments Segments { get; }

    /// <summary>The user's bounds and rules on whole weights.</summary>
    public Region Whole { get; }

    public Region Region { get; private set; }

    /// <summary>A point of the region.</summary>
    public double[] Start { get; private set; }

    /// <summary>The scenarios that have a positive probability.</summary>
    public ScenarioSet Scenarios => scenarios ?? throw new InvalidOperationException("The problem has no scenarios.");

    /// <summary>The given covariance, or else that of the scenarios, computed once when first needed.</summary>
    public CovarianceMatrix Covariance => covariance.Value;

    public double[] Means { get; }

    /// <summary>The means divided by <see cref="MeanScale"/>.</summary>
    public double[] ScaledMeans { get; }

    /// <summary>The typical size of a return.</summary>
    public double ReturnScale { get; }

    /// <summary>The size of the largest mean.</summary>
    public double MeanScale { get; }

    /// <summary>A point of the highest mean; null where the mean has no limit.</summary>
    public double[]? Highest => highest.Value;

    public double LowestMean => lowest.Value is { } point ? MeanOf(point) : double.NegativeInfinity;

    public double HighestMean => Highest is { } point ? MeanOf(point) : double.PositiveInfinity;

    public double MeanOf(ReadOnlySpan<double> point) => Kernels.Dot(Means, point);

    /// <summary>
    /// The scaled mean of the last asset to be filled at the highest mean (sign 1) or the lowest (-1). Near that end, a
    /// mean has a huge price if others nearly tie with this one, so engines measure means from it and keep the
    /// differences exact.
    /// </summary>
    public double MarginalMean(int sign) =>
        (sign > 0 ? highest : lowest).Value is { } end
            ? sign
                * ScaledMeans
                    .Where((_, j) => end[j] > Region.Lower[j])
                    .Select(mean => sign * mean)
                    .DefaultIfEmpty(0)
                    .Min()
            : 0;

    /// <summary>Room for the outcomes of points of the region.</summary>
    public OutcomeBuffer NewBuffer() => new(Scenarios, Source.Options.Threads);

    /// <summary>A portfolio as a point of the region.</summary>
    public double[] PointOf(Portfolio portfolio) => Segments.Split(portfolio.Weights.Values.ToArray());

    /// <summary>The same problem on a part of the region; null if that part is empty.</summary>
    public ResolvedProblem? Within(Region part)
    {
        if (LinearProgram.FeasiblePoint(part) is not { } start)
        {
            return null;
        }

        var narrowed = (ResolvedProblem)MemberwiseClone();
        (narrowed.Region, narrowed.Start, narrowed.lowest, narrowed.highest) = (
            part,
            start,
            narrowed.Extreme(-1),
            narrowed.Extreme(1)
        );
        return narrowed;
    }

    /// <summary>
    /// The mean to solve for: the target's own, or the end of the attainable range that it misses only by rounding.
    /// </summary>
    /// <exception cref="NoSolutionException">No portfolio has that mean.</exception>
    public double Reach(ReturnTarget target)
    {
        if (target.IsExact && Source.CostRate > 0)
        {
            throw new InputException(
                "A mean cannot be held exactly when trades cost money, "
                    + "since needless trades would lower it at will. Use targets that are floors, or no costs."
            );
        }

        double slack = Tolerance.Constraint / 2 * MeanScale;
        double floor = target.IsExact ? LowestMean : double.NegativeInfinity;
        return target.Mean <= HighestMean + slack && target.Mean >= floor - slack
            ? Math.Max(floor, Math.Min(target.Mean, HighestMean))
            : throw NoSolutionException.OutOfReach(
                target,
                Source.CostRate > 0 ? double.NegativeInfinity : LowestMean,
                HighestMean
            );
    }

    private Lazy<double[]?> Extreme(int sign) =>
        new(() => LinearProgram.Maximise(Region, Array.ConvertAll(ScaledMeans, mean => sign * mean), Start));
}
