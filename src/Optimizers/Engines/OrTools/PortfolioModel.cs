using Google.OrTools.LinearSolver;

namespace PortfolioOpt.Optimizers.Engines.OrTools;

/// <summary>The part that every OR-Tools model shares: weights, rows and the mean. Returns are scaled.</summary>
internal class PortfolioModel : IDisposable
{
    private readonly CancellationToken token;

    public PortfolioModel(ResolvedProblem problem, string solverName, string parameters, CancellationToken token)
    {
        Problem = problem;
        this.token = token;
        Solver = Solver.CreateSolver(solverName)
            ?? throw new SolveFailedException($"OR-Tools has no {solverName} solver on this platform");
        Solver.SuppressOutput();
        if (!Solver.SetSolverSpecificParametersAsString(parameters))
        {
            throw new SolveFailedException($"OR-Tools refused the settings for {solverName}");
        }

        Region region = problem.Region;
        Weights = [.. region.Lower.Select((lower, j) => Solver.MakeNumVar(lower, region.Upper[j], $"w{j}"))];
        Rows = Array.ConvertAll(region.Rows, Add);
        MeanOrigin = problem.MarginalMean(1);

        // The solvers take a row that they can mend only by tiny pivots for infeasible, so nearly tied means are
        // magnified.
        double[] excess = Array.ConvertAll(problem.ScaledMeans, mean => WithoutNoise(mean - MeanOrigin));
        double nearest = excess.Select(Math.Abs).Where(gap => gap > 0).DefaultIfEmpty(1).Min();
        MeanZoom = Math.Clamp(1e-2 / nearest, 1, 1e6);
        Mean = Add(Row.Free(Array.ConvertAll(excess, gap => gap * MeanZoom)));
        Objective = Solver.Objective();
        Objective.SetMinimization();
    }

    public Solver Solver { get; }

    public Objective Objective { get; }

    public Variable[] Weights { get; }

    public Constraint[] Rows { get; }

    /// <summary>The row of the scaled mean less <see cref="MeanOrigin"/>, times <see cref="MeanZoom"/>.</summary>
    public Constraint Mean { get; }

    public double MeanOrigin { get; }

    public double MeanZoom { get; }

    protected ResolvedProblem Problem { get; }

    /// <summary>Adds a free variable with this coefficient in the objective.</summary>
    public Variable AddThreshold(double cost)
    {
        Variable threshold = Solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, "");
        Objective.SetCoefficient(threshold, cost);
        return threshold;
    }

    /// <summary>Adds <c>returns · w ≥ 0</c>, to which the caller adds the terms that cover a loss.</summary>
    public Constraint AddGain(double[] returns)
    {
        token.ThrowIfCancellationRequested();
        double[] scaled = Array.ConvertAll(returns, value => value / Problem.ReturnScale);
        return Add(new Row(scaled, 0, double.PositiveInfinity));
    }

    public void SetTarget(double? mean, bool exact)
    {
        if (mean is not double target)
        {
            Mean.SetBounds(double.NegativeInfinity, double.PositiveInfinity);
            return;
        }

        double level = ((target / Problem.MeanScale) - Problem.Budget.Times(MeanOrigin)) * MeanZoom;
        Mean.SetBounds(level, exact ? level : double.PositiveInfinity);
    }

    public Solver.ResultStatus Solve(MPSolverParameters parameters)
    {
        token.ThrowIfCancellationRequested();

        // A solver forgets an interruption that comes before it has started, so it is repeated until the solve ends.
        var timer = new Timer(_ => Solver.InterruptSolve());
        try
        {
            using CancellationTokenRegistration registration = token.Register(() => timer.Change(0, 50));
            Solver.ResultStatus status = Solver.Solve(parameters);
            token.ThrowIfCancellationRequested();
            return status;
        }
        finally
        {
            using var stopped = new ManualResetEvent(false);
            timer.Dispose(stopped);
            stopped.WaitOne();
        }
    }

    public double[] Solution() => Problem.Region.Snap(Array.ConvertAll(Weights, weight => weight.SolutionValue()));

    public void Dispose() => Solver.Dispose();

    // A coefficient that is only rounding noise would wreck the solver's own scaling.
    private static double WithoutNoise(double coefficient) => Math.Abs(coefficient) > Tolerance.Snap ? coefficient : 0;

    private Constraint Add(Row row)
    {
        Constraint constraint = Solver.MakeConstraint(row.Min, row.Max);
        for (int j = 0; j < Weights.Length; j++)
        {
            if (WithoutNoise(row.Coefficients[j]) != 0)
            {
                constraint.SetCoefficient(Weights[j], row.Coefficients[j]);
            }
        }

        return constraint;
    }
}
