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

    private readonly ResolvedConstraints constraints;
    private readonly ScenarioSet? scenarios;
    private readonly Lazy<CovarianceMatrix> covariance;
    private Lazy<double[]?> lowest;
    private Lazy<double[]?> highest;

    /// <exception cref="InputException">A setting is out of range, or lacks another that it needs.</exception>
    /// <exception cref="NoSolutionException">The constraints conflict.</exception>
    public ResolvedProblem(PortfolioProblem source)
    {
        Validate(source);
        Source = source;
        constraints = new ResolvedConstraints(source, source.Constraints);
        Region = constraints.Region;
        Start = LinearProgram.FeasiblePoint(Region) ?? throw ConflictFinder.Explain(source);

        ScenarioSet? possible = source.Scenarios?.Possible();
        scenarios = possible is null ? null : OnPieces(possible);
        covariance = new(() => OnPieces(source.Covariance ?? CovarianceMatrix.Of(possible!, source.Options.Threads)));
        Means = MeansAfterCosts();
        ReturnScale = RootMeanSquareReturn();
        MeanScale = Math.Max(Kernels.Largest(Means), LeastMeanScale * ReturnScale);
        ScaledMeans = Array.ConvertAll(Means, mean => mean / MeanScale);
        lowest = Extreme(-1);
        highest = Extreme(1);
    }

    public PortfolioProblem Source { get; }

    /// <summary>Every constraint that is set, linear or not.</summary>
    public IReadOnlyList<PortfolioConstraint> Constraints => constraints.All;

    /// <summary>Whether the mandate is weights from 0 to 1 and nothing else that could bind.</summary>
    public bool IsPlainLongOnly =>
        Source.Constraints is { MinWeight: 0, MaxWeight: 1 }
        && Constraints.All(each =>
            each is Optimizers.Budget or MinWeightConstraint or MaxWeightConstraint or LeverageConstraint
        );

    public Budget Budget => Source.Constraints.Budget;

    public Segments Segments => constraints.Segments;

    /// <summary>The user's bounds and rules on whole weights.</summary>
    public Region Whole => constraints.Whole;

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
    public double MarginalMean(int sign)
    {
        if ((sign > 0 ? highest : lowest).Value is not { } end)
        {
            return 0;
        }

        IEnumerable<double> filled = ScaledMeans.Where((_, j) => end[j] > Region.Lower[j]);
        return sign * filled.Select(mean => sign * mean).DefaultIfEmpty(0).Min();
    }

    /// <summary>Means that differ by no more than this count as equal.</summary>
    public double MeanTolerance => Tolerance.Constraint * MeanScale;

    /// <summary>Room for the outcomes of points of the region.</summary>
    public OutcomeBuffer NewBuffer() => new(Scenarios, Source.Options.Threads);

    /// <summary>A portfolio as a point of the region.</summary>
    public double[] PointOf(Portfolio portfolio) => Segments.Split(portfolio.Weights.Values.ToArray());

    /// <summary>A point of the region as a portfolio's weights.</summary>
    public AssetVector WeightsOf(double[] point) => new(Source.Assets, Segments.Join(point));

    /// <summary>The part in which no weight is further than this from 0; null if that part is empty.</summary>
    public ResolvedProblem? Boxed(double reach) => Within(Region.Boxed(reach));

    /// <summary>The same problem, with another point of the region as its <see cref="Start"/>.</summary>
    public ResolvedProblem StartingAt(double[] point)
    {
        var moved = (ResolvedProblem)MemberwiseClone();
        moved.Start = point;
        return moved;
    }

    /// <summary>The same problem on a part of the region; null if that part is empty.</summary>
    public ResolvedProblem? Within(Region part)
    {
        if (LinearProgram.FeasiblePoint(part) is not { } start)
        {
            return null;
        }

        var narrowed = (ResolvedProblem)MemberwiseClone();
        narrowed.Region = part;
        narrowed.Start = start;
        narrowed.lowest = narrowed.Extreme(-1);
        narrowed.highest = narrowed.Extreme(1);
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

        double slack = MeanTolerance / 2;
        double floor = target.IsExact ? LowestMean : double.NegativeInfinity;
        if (target.Mean <= HighestMean + slack && target.Mean >= floor - slack)
        {
            return Math.Max(floor, Math.Min(target.Mean, HighestMean));
        }

        double lowestNamed = Source.CostRate > 0 ? double.NegativeInfinity : LowestMean;
        throw NoSolutionException.OutOfReach(target, lowestNamed, HighestMean);
    }

    /// <summary>The same where there may be no target.</summary>
    public double? Reach(ReturnTarget? target) => target is { } mean ? Reach(mean) : null;

    private static void Validate(PortfolioProblem source)
    {
        if (!(source.CostRate >= 0 && double.IsFinite(source.CostRate)))
        {
            throw new InputException("The cost rate must be 0 or more.");
        }

        if ((source.CostRate > 0 || source.OtherHoldings is not null) && source.Current is null)
        {
            throw new InputException(TurnoverConstraint.NoHoldings);
        }

        source.Beliefs.RefuseCovarianceWithBenchmark();
    }

    private AssetList PieceNames() => new(Enumerable.Range(0, Segments.Count).Select(k => Invariant($"{k}")));

    private ScenarioSet OnPieces(ScenarioSet whole) =>
        Segments.AreWhole
            ? whole
            : ScenarioSet.WrapColumns(PieceNames(), Segments.Repeat(whole.Columns), whole.Probabilities);

    private CovarianceMatrix OnPieces(CovarianceMatrix whole) =>
        Segments.AreWhole
            ? whole
            : CovarianceMatrix.Wrap(PieceNames(), Segments.Repeat(Array.ConvertAll(whole.Rows, Segments.Repeat)));

    private double[] MeansAfterCosts()
    {
        double[] means = Segments.Repeat(Source.Means.Values.ToArray());
        if (Source.CostRate == 0)
        {
            return means;
        }

        (double[] slopes, double constant) = Segments.Distance(Source.Current!.Values.ToArray());
        double perWeight = Budget.PerWeight(constant + Source.ForcedTurnover);
        return [.. means.Select((mean, k) => mean - (Source.CostRatePerRow * (slopes[k] + perWeight)))];
    }

    // 1 where every return is 0, so that it can always divide.
    private double RootMeanSquareReturn()
    {
        double meanSquare = scenarios is null
            ? Enumerable.Range(0, Means.Length).Average(j => Covariance[j, j])
            : scenarios.Columns.Average(column => Kernels.Dot(column, column)) / scenarios.Count;
        if (!double.IsFinite(meanSquare))
        {
            throw new InputException("The returns are too large to square. Give them in a larger unit.");
        }

        return meanSquare > 0 ? Math.Sqrt(meanSquare) : 1;
    }

    // A point of the highest mean (sign 1) or the lowest (-1); null where the mean has no limit.
    private Lazy<double[]?> Extreme(int sign) =>
        new(() => LinearProgram.Maximise(Region, Array.ConvertAll(ScaledMeans, mean => sign * mean), Start));
}
