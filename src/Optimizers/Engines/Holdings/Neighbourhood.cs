using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>
/// What a <see cref="HoldingsWalk"/> knows of the problem: the moves from a choice of holdings, and where they lead. It
/// serves one thread, and keeps what it has read of the data from one target to the next.
/// </summary>
internal sealed class Neighbourhood(
    SolveRun run,
    ConvexObjective objective,
    Func<SolveRun, PointwiseSolver> relaxation,
    HoldingLimits limits
)
{
    // About this many gradients take as long as one solve.
    private const double GradientsPerSolve = 8;

    private readonly SubsetSolver solver = new(run, relaxation, limits);
    private readonly CovarianceRows covariance = new(run, objective.NeedsScenarios);
    private readonly GradientSampler gradients = new(run, objective);
    private readonly GradientSampler[] gradientsOfLimits =
    [
        .. run.Constraints.RiskLimits.Select(limit => new GradientSampler(
            run,
            ObjectiveCatalog.ToLimit(run.Problem, limit.Measure)
        )),
    ];

    public HoldingLimits Limits => limits;

    private ResolvedProblem Problem => run.Problem;

    /// <inheritdoc cref="SubsetSolver.Solve"/>
    public Trial? Solve(Holding[] holdings, ReturnTarget? target) => solver.Solve(holdings, target);

    /// <summary>The risk and the constraints around a portfolio.</summary>
    public SwapModel ModelAt(Trial trial, ReturnTarget? target, Random random)
    {
        double[] point = Problem.Segments.Split(trial.AllWeights(limits.AssetCount));
        int PieceOf(Holding holding, double weight) => limits.PieceAt(holding.Asset, weight, -holding.Sign);
        int[] held = [.. trial.Holdings.Zip(trial.Weights, PieceOf)];
        double[][] samples = gradients.Around(point, trial.Risk, held, random);
        double mean = objective.NeedsScenarios ? Kernels.Dot(Problem.Scenarios.Means.Values, point) : 0;
        Row RowOf(RiskLimit limit, GradientSampler sampler) => Linearised(limit, sampler, point, held, random);
        Row[] rows = [.. LinearRows(point, target), .. run.Constraints.RiskLimits.Zip(gradientsOfLimits, RowOf)];
        var around = new Surroundings(trial, held, samples, mean, rows);
        return new SwapModel(limits, covariance, around, isFirm: random.Next(2) == 0);
    }

    /// <summary>The work of a model and of ranking its moves, in solves.</summary>
    public double WorkOfModel(Trial trial) => 1 + (gradients.CountFor(trial.Holdings.Length) / GradientsPerSolve);

    // The rows and the target, as limits on the change from a point.
    private IEnumerable<Row> LinearRows(double[] point, ReturnTarget? target)
    {
        Region region = Problem.Region;
        if (target is { } asked)
        {
            double scale = Problem.MeanScale;
            region = region.With(new Row(Problem.ScaledMeans, asked.Mean / scale, asked.Ceiling / scale));
        }

        foreach (Row row in region.Rows)
        {
            double value = Kernels.Dot(row.Coefficients, point);
            yield return new Row(row.Coefficients, row.Min - value, row.Max - value);
        }
    }

    private Row Linearised(RiskLimit limit, GradientSampler sampler, double[] point, int[] held, Random random)
    {
        double risk = Problem.Source.RiskOf(limit.Measure, Problem.WeightsOf(point));
        double[] gradient = GradientSampler.MeanOf(sampler.Around(point, risk, held, random));
        double size = Math.Max(Kernels.Largest(gradient), Problem.ReturnScale);
        double[] coefficients = Array.ConvertAll(gradient, slope => slope / size);
        return new Row(coefficients, double.NegativeInfinity, (limit.Max - risk) / size);
    }
}
