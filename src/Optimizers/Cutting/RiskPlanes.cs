using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Formulations;
using PortfolioOpt.Optimizers.Model;
using PortfolioOpt.Optimizers.Solving;

namespace PortfolioOpt.Optimizers.Cutting;

/// <summary>
/// Limits on convex measures as rows. Where an answer passes a limit, that measure's tangent plane becomes one more row.
/// Every portfolio within the limits meets every plane, so a lower bound under the planes holds for the whole problem.
/// </summary>
internal sealed class RiskPlanes(ResolvedProblem problem, CancellationToken token)
{
    // A plane that no answer has touched for this many rounds is dropped, as every row slows the engines.
    private const int MostIdleRounds = 25;

    private readonly (RiskLimit Limit, Formulation Formulation)[] limits =
        [.. problem.Source.Constraints.RiskLimits.Select(limit => (limit, ObjectiveCatalog.FormulationOf(problem, limit.Measure, "limited")))];

    private readonly List<(Row Row, int Idle)> planes = [];

    /// <summary>The problem under the planes so far.</summary>
    /// <exception cref="NoSolutionException">They leave no portfolio.</exception>
    public ResolvedProblem Narrowed() => problem.Within(problem.Region with { Rows = [.. problem.Region.Rows, .. planes.Select(plane => plane.Row)] }) ?? throw Clash();

    /// <summary>Solves and cuts until the answer is within the limits. Null if the rounds run out, or a solve gives null.</summary>
    public double[]? CutUntilWithin(int rounds, Func<ResolvedProblem, double[]?> solve)
    {
        for (int round = 0; round < rounds && solve(Narrowed()) is { } point; round++)
        {
            token.ThrowIfCancellationRequested();
            var weights = new AssetVector(problem.Source.Assets, problem.Segments.Join(point));
            Row[] cuts = [.. limits.Select(entry => Cut(entry.Limit, entry.Formulation, point, problem.Source.RiskOf(entry.Limit.Measure, weights))).OfType<Row>()];
            if (cuts.Length == 0)
            {
                return point;
            }

            for (int i = 0; i < planes.Count; i++)
            {
                (Row row, int idle) = planes[i];
                planes[i] = (row, Kernels.Dot(row.Coefficients, point) >= row.Max - Tolerance.Constraint ? 0 : idle + 1);
            }

            planes.RemoveAll(plane => plane.Idle > MostIdleRounds);
            planes.AddRange(cuts.Select(row => (row, 0)));
        }

        return null;
    }

    private Row? Cut(RiskLimit limit, Formulation formulation, double[] point, double risk)
    {
        if (risk <= limit.Max + (Compliance.Allowance(problem, limit) / 2))
        {
            return null;
        }

        double level = double.IsFinite(risk) ? risk : 2 * Math.Max(limit.Max, problem.Scenarios.OutcomesOf(point).WorstLoss);
        Minorant plane = formulation.Below(new Candidate(point, formulation.Touch(point, level), Engine.CuttingPlanes));
        double size = plane.Costs is null || plane.Floor > limit.Max ? throw Clash() : Math.Max(Kernels.Largest(plane.Costs), Tolerance.Snap * problem.ReturnScale);
        return new Row(Array.ConvertAll(plane.Costs, cost => cost / size), double.NegativeInfinity, ((limit.Max * plane.Divisor) - plane.Constant) / size)
        {
            Owner = limit,
            Size = size / plane.Divisor,
        };
    }

    // One limit alone may be out of reach; otherwise they clash together.
    private NoSolutionException Clash()
    {
        foreach ((RiskLimit limit, _) in limits)
        {
            using ConvexSolver solver = ObjectiveCatalog.Convex(new SolveRun(problem, limit.Measure, null, token));
            if (solver.LeastRisk.Risk is var least && (least > limit.Max || limits.Length == 1))
            {
                string message = Invariant($"No portfolio meets the limit {limit}: the least {limit.Measure.Title} that the other constraints allow is {least:G10}. Raise the limit to that or more.");
                return new NoSolutionException(NoSolutionReason.Infeasible, message) { Conflict = [limit.ToString()] };
            }
        }

        return NoSolutionException.Conflicting([.. limits.Select(entry => entry.Limit.ToString())]);
    }
}
