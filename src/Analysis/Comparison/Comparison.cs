namespace PortfolioOpt.Analysis;

/// <summary>
/// Several risk objectives side by side on one problem: their frontiers, and what each gives up under the other
/// measures. Immutable.
/// </summary>
public sealed class Comparison
{
    internal Comparison(IReadOnlyList<RiskMeasure> measures, RegretTable leastRisk, PortfolioProfile equalWeights)
    {
        Measures = measures;
        LeastRisk = leastRisk;
        EqualWeights = equalWeights;
    }

    /// <summary>
    /// The objectives, and then any <see cref="ComparisonOptions.Judges"/>. Every list of risks, regrets or
    /// contributions is in this order.
    /// </summary>
    public IReadOnlyList<RiskMeasure> Measures { get; }

    /// <summary>
    /// A frontier for each objective that has an answer, all at the same targets. At a target below the mean of
    /// its least-risk portfolio, an objective has that portfolio.
    /// </summary>
    public IReadOnlyList<ComparedFrontier> Frontiers { get; internal init; } = [];

    /// <summary>The objectives that have no answer, each with its reason.</summary>
    public IReadOnlyList<UnansweredObjective> Unanswered { get; internal init; } = [];

    /// <summary>The portfolios of least risk.</summary>
    public RegretTable LeastRisk { get; }

    /// <summary>
    /// The portfolios at a common mean; null where every frontier is one point and no mean was asked for.
    /// </summary>
    public RegretTable? CommonMean { get; internal init; }

    /// <summary>Equal weights in every asset, as a yardstick. They need not meet the constraints.</summary>
    public PortfolioProfile EqualWeights { get; }

    /// <summary>
    /// The problem's current holdings, as a yardstick, without any that the data lack; null where there are none.
    /// </summary>
    public PortfolioProfile? Current => LazyCurrent?.Value;

    /// <summary>
    /// The portfolio of each of <see cref="ComparisonOptions.Allocators"/>, in their order. They need not meet the
    /// constraints, so none sets the best risk of a regret table.
    /// </summary>
    public IReadOnlyList<ComparedAllocator> Allocators { get; internal init; } = [];

    /// <summary>
    /// The probability of each profile's tail: that of the first VaR or ES among the measures, or else 5%.
    /// </summary>
    public double TailProbability { get; internal init; }

    /// <summary>What a reader should know about the comparison as a whole.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal IReadOnlyList<Finding> Sentences { get; set; } = [];

    /// <summary>The one of <see cref="Sentences"/> that names a best objective, which a verdict replaces.</summary>
    internal Finding? Recommendation { get; set; }

    internal Lazy<PortfolioProfile>? LazyCurrent { get; init; }

    /// <summary>Solves the problem for every objective, in parallel, and compares the answers.</summary>
    /// <param name="problem">The data, constraints and settings. It must have scenarios.</param>
    /// <param name="objectives">One or more measures to minimise.</param>
    /// <param name="options">Where to compare them, and any allocators to judge beside them.</param>
    /// <param name="progress">Receives the share of the work done, from any thread.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">
    /// The problem has no scenarios, a measure cannot be minimised, or an allocator's weights are not finite, name an
    /// unknown asset or do not sum to 1.
    /// </exception>
    /// <exception cref="NoSolutionException">No objective has an answer.</exception>
    public static Comparison Run(
        PortfolioProblem problem,
        IReadOnlyList<RiskMeasure> objectives,
        ComparisonOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(objectives);
        ArgumentOutOfRangeException.ThrowIfZero(objectives.Count);
        return new ComparisonRun(problem, [.. objectives], options ?? new(), progress, cancellationToken).Run();
    }

    /// <summary>A few plain sentences on the portfolios of least risk, in sample.</summary>
    /// <param name="format">Writes a mean or a risk; as a percentage by default.</param>
    public IReadOnlyList<string> Findings(Func<double, string>? format = null) =>
        [.. Sentences.Select(sentence => sentence(format ?? AsPercent))];

    internal static string AsPercent(double value) =>
        double.IsPositiveInfinity(value) ? "infinite" : Invariant($"{100 * value:G3}%");
}
