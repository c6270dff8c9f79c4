using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Model;
using PortfolioOpt.Optimizers.Solving;

namespace PortfolioOpt.Optimizers;

/// <summary>
/// Assets, their possible returns and what a portfolio may hold: all that is needed to minimise any measure.
/// Immutable; several threads may solve one problem at once.
/// </summary>
/// <remarks>
/// Every method throws <see cref="InputException"/> for an unknown asset name or an objective that the problem
/// cannot serve, <see cref="NoSolutionException"/> where no answer exists, and <see cref="SolveFailedException"/>
/// rather than return an answer that fails its check.
/// </remarks>
public sealed class PortfolioProblem
{
    private readonly AssetVector means;
    private readonly CovarianceMatrix? covariance;
    private ResolvedProblem? resolved;
    private IReadOnlyList<string>? notices;

    /// <summary>A problem on scenarios, such as a history of returns.</summary>
    public PortfolioProblem(ScenarioSet scenarios)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        (Scenarios, Assets, means) = (scenarios, scenarios.Assets, scenarios.Means);
    }

    /// <summary>A problem on forecasts alone, joined by name. Its only objective is <see cref="Volatility"/>.</summary>
    /// <exception cref="InputException">The two do not name the same assets.</exception>
    public PortfolioProblem(AssetVector means, CovarianceMatrix covariance)
    {
        ArgumentNullException.ThrowIfNull(means);
        ArgumentNullException.ThrowIfNull(covariance);
        (Assets, this.means, Covariance) = (means.Assets, means, covariance);
    }

    /// <summary>The assets, in the order of every portfolio's weights.</summary>
    public AssetList Assets { get; }

    /// <summary>The scenarios; null for a problem on forecasts alone.</summary>
    public ScenarioSet? Scenarios { get; }

    /// <summary>
    /// The expected returns behind targets and each portfolio's mean: those of the scenarios unless set, and then
    /// joined by name. Setting them leaves the scenarios, and so every measure, as they are.
    /// </summary>
    public AssetVector Means
    {
        get => means;
        init => means = value.AlignTo(Assets, "Means");
    }

    /// <summary>A covariance, joined by name, that volatility uses in place of the scenarios'; null for none.</summary>
    public CovarianceMatrix? Covariance
    {
        get => covariance;
        init => covariance = value?.AlignTo(Assets, "Covariance") ?? covariance;
    }

    /// <summary>What a portfolio may hold; long only by default.</summary>
    public Constraints Constraints { get; init; } = Constraints.LongOnly;

    /// <summary>How to solve.</summary>
    public SolveOptions Options { get; init; } = new();

    /// <summary>What a user should know about the data, such as duplicate assets, a constant one, or a mended covariance.</summary>
    public IReadOnlyList<string> Notices => notices ??= DataNotices.Of(Assets, Scenarios, Covariance);

    /// <summary>The lowest and highest mean that the constraints allow. Either is infinite with unlimited shorts.</summary>
    public (double Lowest, double Highest) AttainableMeans => (Resolved.LowestMean, Resolved.HighestMean);

    internal ResolvedProblem Resolved => resolved ??= new ResolvedProblem(this);

    /// <summary>The portfolio of least risk. For a convex measure, ties go to the highest mean.</summary>
    /// <param name="objective">The measure to minimise.</param>
    /// <param name="target">The mean that the portfolio must have; null for any.</param>
    /// <param name="progress">Receives the share of the work done.</param>
    /// <param name="cancellationToken">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public Portfolio Optimize(RiskMeasure objective, ReturnTarget? target = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellationToken = default) =>
        Solve(objective, solver => target is { } mean ? solver.Trace([mean]) : solver.Trace(1), progress, cancellationToken).Points[0];

    /// <summary>
    /// The efficient frontier at means evenly spaced from that of the least-risk portfolio to the highest
    /// attainable one, or to the best asset's where short positions leave the mean without limit.
    /// </summary>
    /// <param name="objective">The measure to minimise.</param>
    /// <param name="points">How many portfolios. Only one is returned if the least-risk portfolio already has that highest mean.</param>
    /// <param name="progress">Receives the share of the work done.</param>
    /// <param name="cancellationToken">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public Frontier Frontier(RiskMeasure objective, int points = 50, IProgress<SolveProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(points, 1);
        return Solve(objective, solver => solver.Trace(points), progress, cancellationToken);
    }

    /// <summary>The portfolio of least risk at each target. A target at which the measure is infinite is left out, with a note.</summary>
    /// <param name="objective">The measure to minimise.</param>
    /// <param name="targets">One or more targets, in any order.</param>
    /// <param name="progress">Receives the share of the work done.</param>
    /// <param name="cancellationToken">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public Frontier Frontier(RiskMeasure objective, IReadOnlyList<ReturnTarget> targets, IProgress<SolveProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(targets);
        ArgumentOutOfRangeException.ThrowIfZero(targets.Count);
        return Solve(objective, solver => solver.Trace(targets), progress, cancellationToken);
    }

    /// <summary>
    /// The whole volatility frontier, exactly: the portfolios at which the set of binding limits changes, from least
    /// risk upward. Between two neighbours, every efficient portfolio is a mix of the two. Where the mean has no
    /// limit, the last point is not a corner, and the frontier goes on along the line through the last two.
    /// </summary>
    public Frontier CornerPortfolios(CancellationToken cancellationToken = default)
    {
        using var solver = new CornerSolver(new SolveRun(Resolved, new Volatility(), null, cancellationToken));
        return solver.Corners();
    }

    /// <summary>The risk of any portfolio, as the solvers measure it. Weights are joined by name; an asset without one is not held.</summary>
    public double RiskOf(RiskMeasure measure, AssetVector weights)
    {
        ArgumentNullException.ThrowIfNull(measure);
        ArgumentNullException.ThrowIfNull(weights);
        return measure is Volatility && Covariance is not null
            ? Covariance.VolatilityOf(weights.AlignTo(Assets, "Weights", missing: 0).Values)
            : measure.Evaluate(ScenariosFor(measure).OutcomesOf(weights));
    }

    /// <summary>The expected return of any portfolio. Weights are joined by name; an asset without one is not held.</summary>
    public double MeanOf(AssetVector weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return TensorPrimitives.Dot(Means.Values, weights.AlignTo(Assets, "Weights", missing: 0).Values);
    }

    internal ScenarioSet ScenariosFor(RiskMeasure measure) =>
        Scenarios ?? throw new InputException($"{measure.Title} needs scenarios, and means with a covariance only give volatility. Give a history of prices or returns.");

    private Frontier Solve(RiskMeasure objective, Func<ObjectiveSolver, Frontier> work, IProgress<SolveProgress>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(objective);
        cancellationToken.ThrowIfCancellationRequested();
        var run = new SolveRun(Resolved, objective, progress, cancellationToken);
        using ObjectiveSolver solver = ObjectiveCatalog.SolverFor(run);
        Frontier frontier = work(solver);
        run.Report(1);
        return frontier;
    }
}
