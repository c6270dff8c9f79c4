using Google.OrTools.LinearSolver;
using PortfolioOpt.Optimizers.Model;

namespace PortfolioOpt.Optimizers.OrTools;

/// <summary>The part that every OR-Tools model shares: weights, rows, the mean, and a threshold to minimise. Returns are scaled.</summary>
internal sealed class PortfolioModel : IDisposable
{
    private readonly ResolvedProblem problem;

    public PortfolioModel(ResolvedProblem problem, string solverName, string parameters)
    {
        this.problem = problem;
        Solver = Solver.CreateSolver(solverName) ?? throw new SolveFailedException($"OR-Tools has no {solverName} solver on this platform");
        Solver.SuppressOutput();
        if (!Solver.SetSolverSpecificParametersAsString(parameters))
        {
            throw new SolveFailedException($"OR-Tools refused the settings for {solverName}");
        }

        Region region = problem.Region;
        Weights = [.. region.Lower.Select((lower, j) => Solver.MakeNumVar(lower, region.Upper[j], $"w{j}"))];
        Threshold = Solver.MakeNumVar(double.NegativeInfinity, double.PositiveInfinity, "z");
        Rows = Array.ConvertAll(region.Rows, Add);
        Mean = Add(new Row(problem.ScaledMeans, double.NegativeInfinity, double.PositiveInfinity));
        Objective = Solver.Objective();
        Objective.SetCoefficient(Threshold, 1);
        Objective.SetMinimization();
    }

    public Solver Solver { get; }

    public Objective Objective { get; }

    public Variable[] Weights { get; }

    public Variable Threshold { get; }

    public Constraint[] Rows { get; }

    public Constraint Mean { get; }

    /// <summary>Adds <c>return + z ≥ 0</c> for one scenario. The caller adds the term that lets the loss pass z.</summary>
    public Constraint AddScenario(int scenario)
    {
        Constraint row = Add(new Row(Array.ConvertAll(problem.Scenarios.Columns, column => column[scenario] / problem.ReturnScale), 0, double.PositiveInfinity));
        row.SetCoefficient(Threshold, 1);
        return row;
    }

    public void SetTarget(double? mean, bool exact) =>
        Mean.SetBounds(mean / problem.MeanScale ?? double.NegativeInfinity, (exact ? mean / problem.MeanScale : null) ?? double.PositiveInfinity);

    public Solver.ResultStatus Solve(MPSolverParameters parameters, CancellationToken token)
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

    public double[] Solution() => problem.Region.Snap(Array.ConvertAll(Weights, weight => weight.SolutionValue()));

    public void Dispose() => Solver.Dispose();

    private Constraint Add(Row row)
    {
        Constraint constraint = Solver.MakeConstraint(row.Min, row.Max);
        for (int j = 0; j < Weights.Length; j++)
        {
            // A coefficient that is only rounding noise would wreck the solver's own scaling.
            if (Math.Abs(row.Coefficients[j]) > Tolerance.Snap)
            {
                constraint.SetCoefficient(Weights[j], row.Coefficients[j]);
            }
        }

        return constraint;
    }
}
