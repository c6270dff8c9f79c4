using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// The fast way under risk limits. The objective's own engine solves a point without them. If that answer passes a
/// limit, a <see cref="LimitedProgram"/> starts from it, and serves the targets that follow while a limit binds. All
/// answers are proven. Where there is none, the caller's planes find it or the reason.
/// </summary>
internal sealed class LimitedNewton(SolveRun run, ConvexObjective descriptor, Term objective, Term[] limits)
    : IDisposable
{
    // The numbers that a stretch needs per scenario, most of them garbage of earlier steps, and per pair of assets.
    private const double PerScenario = 300;
    private const double PerPair = 8;

    private PointwiseSolver? unlimited;
    private LimitedProgram? program;

    // The last answer.
    private double[]? last;

    /// <summary>A second stretch costs one cold start, which is a few points' work.</summary>
    public Stretches Stretches
    {
        get
        {
            double assets = Problem.Region.AssetCount;
            double scenarios = Problem.Source.Scenarios?.Count ?? 0;
            double numbers = (scenarios * (PerScenario + (assets / 4))) + (PerPair * assets * assets);
            bool mayUsePlanes = !objective.IsCurved && descriptor.Tail is null;
            double planes = mayUsePlanes ? MemoryEstimate.PlaneBytes(Problem) : 0;
            return new Stretches(2, planes + (sizeof(double) * numbers));
        }
    }

    private ResolvedProblem Problem => run.Problem;

    /// <summary>Null if no measure has curvature: planes then close in on the limits by themselves.</summary>
    public static LimitedNewton? For(SolveRun run, ConvexObjective descriptor)
    {
        var objective = new Term(run.Problem, run.Objective, descriptor.Formulate(run.Problem), Cap: null);
        Term[] limits = Term.LimitsOf(run.Problem);
        bool isCurved = objective.IsCurved || Array.Exists(limits, limit => limit.IsCurved);
        return isCurved ? new LimitedNewton(run, descriptor, objective, limits) : null;
    }

    public void Dispose() => unlimited?.Dispose();

    /// <summary>
    /// The proven optimum at a target that binds, or at any mean for null. Null if there is no proof.
    /// </summary>
    /// <param name="target">The target as it was asked for.</param>
    /// <param name="held">The same as the objective's own engine should take it.</param>
    public Portfolio? At(ReturnTarget? target, ReturnTarget? held)
    {
        Portfolio? found = program is { IsBinding: true } ? UnlessFailed(() => program.At(target)) : null;
        found ??= UnlessFailed(() => FromUnlimited(target, held));
        program = found is null ? null : program;
        last = found is null ? last : Problem.PointOf(found);
        return found;
    }

    /// <summary>
    /// A point of the highest mean within the limits, proven by weak duality. Null if there is no proof.
    /// </summary>
    public double[]? Summit() =>
        Problem.Highest is { } top && LimitModels.Allow(Problem, top) ? top : UnlessFailed(Climb);

    private static T? UnlessFailed<T>(Func<T?> solve)
        where T : class
    {
        try
        {
            return solve();
        }
        catch (Exception failure) when (failure is SolveFailedException or NoSolutionException)
        {
            return null;
        }
    }

    private Portfolio? FromUnlimited(ReturnTarget? target, ReturnTarget? held)
    {
        program = null;
        unlimited ??= descriptor.CreateLinearSolver(run.On(Problem));
        Portfolio relaxed = unlimited.At(held);
        double[] point = Problem.PointOf(relaxed);
        if (LimitModels.Allow(Problem, point))
        {
            return relaxed with { Target = target };
        }

        program = new LimitedProgram(objective, descriptor.Tail, limits, point, run.Token);
        return program.At(target);
    }

    private double[]? Climb()
    {
        double[] losses = Array.ConvertAll(Problem.ScaledMeans, mean => -mean);
        double[] costs = [.. losses, 0];
        var models = new LimitModels(Problem, limits, costs);
        var climb = new SequentialProgram(Problem, models.Models, costs, [.. last ?? Problem.Start, 0], run.Token);
        climb.Minimise(Problem.Region);

        // One more step leaves only rounding. The top of a frontier lies just below this point, and must be attainable.
        climb.Minimise(Problem.Region);

        double[] top = climb.Weights;
        (ResolvedProblem part, double[] planePrices) = models.AsRows(unit: 1);
        var certificate = new Certificate { RowPrices = [.. climb.RowPrices(unit: 1), .. planePrices] };
        double leverage = Math.Max(1, TensorPrimitives.SumOfMagnitudes<double>(top));
        double loss = Kernels.Dot(losses, top);
        double span = last is null ? 0 : Kernels.Dot(losses, last) - loss;
        var candidate = new Candidate(top, certificate, Engine.Newton);
        double bound = new Lagrangian(part, candidate, target: null, leverage).Least(losses);

        // Where means nearly tie, a gap that is slight beside the mean itself could be the whole span of the frontier.
        bool isProven = loss - bound <= Math.Max(Tolerance.Constraint / 2, 2 * Tolerance.NewtonGap * span);
        bool isFeasible = new Compliance(Problem, Problem.WeightsOf(top)).BrokenLinear(target: null) is null;
        return isProven && isFeasible && LimitModels.Allow(Problem, top) ? top : null;
    }
}
