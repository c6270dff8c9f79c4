using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// An objective under the risk limits, solved from one start at one target after another, and checked.
/// </summary>
internal sealed class LimitedProgram
{
    // The reward per unit of scaled mean that leads to the best among portfolios of equal risk.
    private const double TieReward = 1e-4;

    private readonly ResolvedProblem problem;
    private readonly Term objective;
    private readonly RiskModel model;
    private readonly LimitModels limits;
    private readonly SequentialProgram program;
    private readonly double[] costs;

    /// <param name="objective">What to minimise.</param>
    /// <param name="form">The same as a sum over scenarios, if it is one.</param>
    /// <param name="limited">The limits.</param>
    /// <param name="start">Weights of finite risk within their bounds.</param>
    /// <param name="token">Cancels a solve.</param>
    public LimitedProgram(Term objective, TailForm? form, Term[] limited, double[] start, CancellationToken token)
    {
        this.objective = objective;
        problem = objective.Problem;
        double[] point = [.. start, objective.RiskOf(start) / problem.ReturnScale];
        costs = new double[point.Length];

        costs[^1] = form is { HasThreshold: false } ? 0 : 1;
        model = form is { } tail ? TailModel.StartAt(point, problem, tail, costs) : objective.CreateModel(costs);
        limits = new LimitModels(problem, limited, costs);
        program = new SequentialProgram(problem, [model, .. limits.Models], costs, point, token);
    }

    /// <summary>Whether a limit had a price in the last solve.</summary>
    public bool IsBinding => limits.HavePrices;

    public double[] Weights => program.Weights;

    /// <summary>The proven optimum at a target that binds, or at any mean for null. Null if it is not proven.</summary>
    /// <exception cref="SolveFailedException">The steps found no optimum.</exception>
    public Portfolio? At(ReturnTarget? target)
    {
        if (target is null)
        {
            FavourHighMeans();
        }

        var mean = new MeanRow(problem, problem.Reach(target));
        program.Minimise(mean.Region);
        return LimitModels.Allow(problem, Weights) && Check(mean, target) is { IsProven: true } verdict
            ? verdict.Portfolio
            : null;
    }

    // Steps do not move along a tie, so the solve that follows stays at the end where this one has led.
    private void FavourHighMeans()
    {
        Kernels.AddScaled(-TieReward, problem.ScaledMeans, costs);
        program.Minimise(problem.Region);
        Kernels.AddScaled(TieReward, problem.ScaledMeans, costs);
    }

    private Verdict Check(MeanRow mean, ReturnTarget? target)
    {
        double unit = problem.ReturnScale * model.PriceUnit;
        var own = new Certificate { ScenarioWeights = model.ScenarioWeights(), RowPrices = program.RowPrices(unit) };
        Certificate certificate = mean.Translate(own);
        (ResolvedProblem part, double[] planePrices) = limits.AsRows(unit);
        certificate = certificate with { RowPrices = [.. certificate.RowPrices, .. planePrices] };
        var candidate = new Candidate(Weights, certificate, Engine.Newton);
        return new Checker(part, objective.Measure, objective.Formulation).Check(candidate, target);
    }
}
