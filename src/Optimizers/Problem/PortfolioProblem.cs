using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using PortfolioOpt.Measures.Estimates;
using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Corners;

namespace PortfolioOpt.Optimizers;

/// <summary>
/// Assets, their possible returns and what a portfolio may hold: all that is needed to minimise any measure.
/// Immutable; several threads may solve one problem at once.
/// </summary>
/// <remarks>
/// Every method throws <see cref="InputException"/> for an unknown asset name or an objective that the problem
/// cannot serve, <see cref="NoSolutionException"/> where no answer exists, and <see cref="SolveFailedException"/>
/// rather than return an answer that fails its check. Work that cannot fit into memory is an
/// <see cref="InputException"/> too. A large solve that can be cancelled runs, and reports its progress, on another
/// thread while the caller waits.
/// </remarks>
public sealed class PortfolioProblem
{
    private readonly ReturnBeliefs beliefs;
    private Constraints constraints = Constraints.LongOnly;
    private ResolvedProblem? resolved;
    private IReadOnlyList<string>? notices;

    /// <summary>A problem on scenarios, such as a history of returns.</summary>
    public PortfolioProblem(ScenarioSet scenarios) => beliefs = new ReturnBeliefs(scenarios);

    /// <summary>
    /// A problem whose risk is measured on returns in excess of one column, which cannot be held. Volatility is then
    /// the tracking error. Means and targets stay those of the returns themselves.
    /// </summary>
    /// <exception cref="InputException">No column has that name, or it is the only one.</exception>
    public PortfolioProblem(ScenarioSet scenarios, string benchmark)
    {
        ReturnBeliefs split = new ReturnBeliefs(scenarios).WithBenchmark(benchmark);

        // The means are the caller's to the last bit, although the split scenarios rescale their probabilities.
        beliefs = split.WithMeans(AssetSubsets.MeansOf(split.Assets, scenarios.Means), split.MeansSource);
    }

    /// <summary>A problem on forecasts alone, joined by name. Its only objective is <see cref="Volatility"/>.</summary>
    /// <exception cref="InputException">The two do not name the same assets.</exception>
    public PortfolioProblem(AssetVector means, CovarianceMatrix covariance) =>
        beliefs = new ReturnBeliefs(means, covariance);

    /// <summary>A problem on any beliefs about returns, such as a weighted history with shrunk means.</summary>
    // The low priority leaves new PortfolioProblem(new(...)) to mean scenarios.
    [OverloadResolutionPriority(-1)]
    public PortfolioProblem(ReturnBeliefs beliefs)
    {
        ArgumentNullException.ThrowIfNull(beliefs);
        this.beliefs = beliefs;
    }

    /// <summary>
    /// What is believed about the returns, and where it came from. It includes any <see cref="Means"/> and
    /// <see cref="Covariance"/> that were set here.
    /// </summary>
    public ReturnBeliefs Beliefs => beliefs;

    /// <summary>The assets, in the order of every portfolio's weights.</summary>
    public AssetList Assets => beliefs.Assets;

    /// <summary>
    /// The scenarios on which risk is measured, in excess of any benchmark; null for a problem on forecasts alone.
    /// </summary>
    public ScenarioSet? Scenarios => beliefs.RiskScenarios;

    /// <summary>The name of the benchmark column; null for none.</summary>
    public string? Benchmark => beliefs.Benchmark;

    /// <summary>
    /// The expected returns behind targets and each portfolio's mean: those of the scenarios unless set, and then
    /// joined by name. Setting them leaves the scenarios, and so every measure, as they are.
    /// </summary>
    public AssetVector Means
    {
        get => beliefs.Means;
        init => beliefs = beliefs.WithMeans(value);
    }

    /// <summary>A covariance, joined by name, that volatility uses in place of the scenarios'; null for none.</summary>
    public CovarianceMatrix? Covariance
    {
        get => beliefs.Covariance;
        init => beliefs = value is null ? beliefs : beliefs.WithCovariance(value);
    }

    /// <summary>What a portfolio may hold; long only by default.</summary>
    public Constraints Constraints
    {
        get => constraints;
        init => constraints = value;
    }

    /// <summary>
    /// The weights held now, from which turnover and costs count; null for none. They are joined by name and need not
    /// sum to 1.
    /// </summary>
    public AssetVector? Current
    {
        get;
        init => field = value?.AlignTo(Assets, "Current holdings", missing: 0);
    }

    /// <summary>
    /// Weights held now in assets that the problem lacks; null for none. Every portfolio sells them in full, so they
    /// count in its turnover, costs and trades. They need <see cref="Current"/>.
    /// </summary>
    /// <exception cref="InputException">One of them is an asset of the problem.</exception>
    public AssetVector? OtherHoldings
    {
        get;
        init =>
            field = value?.Assets.FirstOrDefault(name => Assets.Match(name) >= 0) is { } known
                ? throw new InputException($"'{known}' is an asset of the problem. Give it among the current holdings.")
                : value;
    }

    /// <summary>
    /// The cost of trading per unit of turnover. It comes off the mean, spread over <see cref="HoldingPeriod"/>, and
    /// leaves the risk as it is.
    /// </summary>
    public double CostRate { get; init; }

    /// <summary>
    /// The rows (periods of the data) for which a portfolio will be held; 1 by default. The cost of trading is paid
    /// once, so each row's mean bears that cost divided by this number.
    /// </summary>
    /// <exception cref="InputException">It is below 1.</exception>
    public int HoldingPeriod
    {
        get;
        init => field = RequireHoldingPeriod(value);
    } = 1;

    /// <summary>How to solve.</summary>
    public SolveOptions Options { get; init; } = new();

    /// <summary>
    /// What a user should know about the data, such as duplicate assets, a constant one, or a mended covariance.
    /// </summary>
    public IReadOnlyList<string> Notices => notices ??= DataNotices.Of(Assets, Scenarios, Covariance);

    /// <summary>
    /// The lowest and highest mean that the linear constraints allow; limits on holdings or risk may narrow them.
    /// Either is infinite with unlimited shorts.
    /// </summary>
    public (double Lowest, double Highest) AttainableMeans => (Resolved.LowestMean, Resolved.HighestMean);

    /// <summary>What a unit of turnover takes off the mean of one row.</summary>
    internal double CostRatePerRow => CostRate / HoldingPeriod;

    /// <summary>The turnover of selling <see cref="OtherHoldings"/>, which no choice of weights avoids.</summary>
    internal double ForcedTurnover => OtherHoldings?.Sum(held => Math.Abs(held.Value)) ?? 0;

    /// <summary>See <see cref="StartingFrom"/>.</summary>
    internal AssetVector? SearchStart { get; private set; }

    internal ResolvedProblem Resolved => resolved ??= new ResolvedProblem(this);

    /// <summary>
    /// The portfolio of least risk. For volatility, Foster-Hart and the measures of the tuned simplex, ties go to the
    /// highest mean.
    /// </summary>
    /// <param name="objective">The measure to minimise.</param>
    /// <param name="target">The mean that the portfolio must have; null for any.</param>
    /// <param name="progress">Receives the share of the work done.</param>
    /// <param name="cancellationToken">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public Portfolio Optimize(
        RiskMeasure objective,
        ReturnTarget? target = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Frontier OnePoint(ObjectiveSolver solver) =>
            target is { } mean ? solver.TraceWithinReach([mean]) : solver.Trace(1);
        return new CheckedCall(this, objective, progress, cancellationToken).Solve(OnePoint).Points[0];
    }

    /// <summary>
    /// The efficient portfolio that best meets a goal. Its lower bound is that of the least risk at its mean.
    /// </summary>
    /// <param name="objective">The measure of risk.</param>
    /// <param name="goal">How to trade the mean against that risk.</param>
    /// <param name="progress">Receives the share of the work done.</param>
    /// <param name="cancellationToken">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public Portfolio Optimize(
        RiskMeasure objective,
        Goal goal,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        var call = new CheckedCall(this, objective, progress, cancellationToken);
        return call.Run(run => new GoalSearch(run, goal).Find()).Points[0];
    }

    /// <summary>
    /// The efficient frontier at means evenly spaced from that of the least-risk portfolio to the highest
    /// attainable one, or to the best asset's where short positions leave the mean without limit.
    /// </summary>
    /// <param name="objective">The measure to minimise.</param>
    /// <param name="points">
    /// How many portfolios. Only one is returned if the least-risk portfolio already has that highest mean.
    /// </param>
    /// <param name="progress">Receives the share of the work done.</param>
    /// <param name="cancellationToken">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public Frontier Frontier(
        RiskMeasure objective,
        int points = 50,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(points, 1);
        MemoryEstimate.RequirePoints(points, Assets.Count);
        return new CheckedCall(this, objective, progress, cancellationToken).Solve(solver => solver.Trace(points));
    }

    /// <summary>
    /// The portfolio of least risk at each target. A target at which the measure is infinite is left out, with a note.
    /// </summary>
    /// <param name="objective">The measure to minimise.</param>
    /// <param name="targets">One or more targets, in any order.</param>
    /// <param name="progress">Receives the share of the work done.</param>
    /// <param name="cancellationToken">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public Frontier Frontier(
        RiskMeasure objective,
        IReadOnlyList<ReturnTarget> targets,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(targets);
        ArgumentOutOfRangeException.ThrowIfZero(targets.Count);
        MemoryEstimate.RequirePoints(targets.Count, Assets.Count);
        var call = new CheckedCall(this, objective, progress, cancellationToken);
        return call.Solve(solver => solver.TraceWithinReach(targets));
    }

    /// <summary>
    /// The whole volatility frontier, exactly: the portfolios at which the set of binding limits changes, from least
    /// risk upward. Between two neighbours, every efficient portfolio is a mix of the two. Where the mean has no
    /// limit, the last point is not a corner, and the frontier goes on along the line through the last two.
    /// </summary>
    public Frontier CornerPortfolios(CancellationToken cancellationToken = default) =>
        Corners(new Volatility(), progress: null, cancellationToken);

    /// <summary>
    /// The whole frontier of an objective, exactly: its corners, from least risk upward. Every mix of two neighbours is
    /// efficient and, except for volatility, its risk lies on the straight line between theirs. Where the mean has no
    /// limit, the last point is not a corner, and the frontier goes on along the line through the last two.
    /// </summary>
    /// <param name="objective">
    /// <see cref="Volatility"/>, <see cref="ExpectedShortfall"/>, <see cref="WorstCase"/>,
    /// <see cref="MeanAbsoluteDeviation"/> or <see cref="LowerPartialMoment"/>.
    /// </param>
    /// <param name="progress">Receives the share of the work done.</param>
    /// <param name="cancellationToken">Ends the solve with an <see cref="OperationCanceledException"/>.</param>
    public Frontier Corners(
        RiskMeasure objective,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) => new CheckedCall(this, objective, progress, cancellationToken).Run(CornerFrontier.Of);

    /// <summary>
    /// The risk of any portfolio, as the solvers measure it. Weights are joined by name; an asset without one is not
    /// held.
    /// </summary>
    public double RiskOf(RiskMeasure measure, AssetVector weights)
    {
        ArgumentNullException.ThrowIfNull(measure);
        ArgumentNullException.ThrowIfNull(weights);
        return beliefs.RiskOf(measure, weights);
    }

    /// <summary>
    /// The expected return of any portfolio, after one row's share of the cost of trading into it. Weights are joined
    /// by name; an asset without one is not held.
    /// </summary>
    public double MeanOf(AssetVector weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        double beforeCosts = TensorPrimitives.Dot(Means.Values, Aligned(weights).Values);
        return beforeCosts - (CostRatePerRow * (TurnoverOf(weights) ?? 0));
    }

    /// <summary>
    /// The sum of absolute changes from <see cref="Current"/> to any portfolio, with the sale of any
    /// <see cref="OtherHoldings"/>; null where there are no current holdings.
    /// </summary>
    public double? TurnoverOf(AssetVector weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        return Current?.Zip(Aligned(weights), (from, to) => Math.Abs(to.Value - from.Value)).Sum() + ForcedTurnover;
    }

    internal static int RequireHoldingPeriod(int rows) =>
        rows >= 1 ? rows : throw new InputException(Invariant($"The holding period is {rows}. Give 1 row or more."));

    /// <summary>The same problem under other constraints.</summary>
    internal PortfolioProblem With(Constraints others)
    {
        var copy = (PortfolioProblem)MemberwiseClone();
        copy.constraints = others;
        copy.resolved = null;
        return copy;
    }

    /// <summary>The same problem, with weights that a VaR search tries beside its own starts.</summary>
    internal PortfolioProblem StartingFrom(AssetVector weights)
    {
        PortfolioProblem copy = With(Constraints);
        copy.SearchStart = weights;
        return copy;
    }

    internal ScenarioSet ScenariosFor(RiskMeasure measure) => beliefs.ScenariosFor(measure);

    private AssetVector Aligned(AssetVector weights) => weights.AlignTo(Assets, "Weights", missing: 0);
}
