using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Cutting;

/// <summary>
/// Limits on convex measures as rows. Where an answer passes a limit, that measure's tangent plane becomes one more
/// row. Every portfolio within the limits meets every plane, so a lower bound under the planes holds for the whole
/// problem.
/// </summary>
internal sealed class RiskPlanes(ResolvedProblem problem, CancellationToken token)
{
    // A plane that no answer has touched for this many rounds is dropped, as every row slows the engines.
    private const int MostIdleRounds = 25;
    private const int MostRepeats = 3;
    private const double MostZoom = 1e3;

    private readonly (RiskLimit Limit, Formulation Formulation)[] limits =
    [
        .. problem.Source.Constraints.RiskLimits.Select(limit =>
            (limit, ObjectiveCatalog.ToLimit(problem, limit.Measure).Formulate(problem))
        ),
    ];

    private readonly List<(Row Row, int Idle)> planes = [];

    /// <summary>The problem under the planes so far.</summary>
    /// <exception cref="NoSolutionException">They leave no portfolio.</exception>
    public ResolvedProblem Narrowed() =>
        problem.Within(problem.Region with { Rows = [.. problem.Region.Rows, .. planes.Select(plane => plane.Row)] })
        ?? throw Clash();

    /// <summary>
    /// Solves and cuts until the answer is within the limits. Null if the rounds run out, the answer no longer moves,
    /// or a solve gives null.
    /// </summary>
    public double[]? CutUntilWithin(int rounds, Func<ResolvedProblem, double[]?> solve)
    {
        double[] before = [];
        int repeats = 0;
        for (int round = 0; round < rounds && repeats < MostRepeats; round++)
        {
            if (solve(Narrowed()) is not { } point)
            {
                return null;
            }

            token.ThrowIfCancellationRequested();
            repeats = before.Length > 0 && AreSame(point, before) ? repeats + 1 : 0;
            before = point;
            Row[] cuts = [.. limits.Select(entry => Cut(entry.Limit, entry.Formulation, point)).OfType<Row>()];
            if (cuts.Length == 0)
            {
                return point;
            }

            DropIdlePlanes(point);
            planes.AddRange(cuts.Select(row => (row, 0)));
        }

        return null;
    }

    /// <summary>
    /// The point nearest to <paramref name="outside"/> on the way from <paramref name="inside"/> that is within the
    /// limits.
    /// </summary>
    public double[] LastWithin(double[] inside, double[] outside)
    {
        double low = 0;
        double high = 1;
        while (high - low > Tolerance.Pricing)
        {
            token.ThrowIfCancellationRequested();
            double middle = (low + high) / 2;
            double[] point = Kernels.Mix(inside, outside, middle);
            if (Array.TrueForAll(limits, entry => Allows(entry.Limit, RiskOf(entry.Limit, point))))
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Kernels.Mix(inside, outside, low);
    }

    private static bool AreSame(double[] point, double[] other) =>
        Kernels.Largest([.. point.Zip(other, (now, then) => now - then)]) <= Tolerance.Snap;

    private static Row RowOf(RiskLimit limit, double[] coefficients, double max, double size) =>
        new(coefficients, double.NegativeInfinity, max) { Owner = new RiskLimitConstraint(limit), Size = size };

    private void DropIdlePlanes(double[] point)
    {
        for (int i = 0; i < planes.Count; i++)
        {
            (Row row, int idle) = planes[i];
            bool touches = Kernels.Dot(row.Coefficients, point) >= row.Max - Tolerance.Constraint;
            planes[i] = (row, touches ? 0 : idle + 1);
        }

        planes.RemoveAll(plane => plane.Idle > MostIdleRounds);
    }

    private double RiskOf(RiskLimit limit, double[] point) =>
        problem.Source.RiskOf(limit.Measure, problem.WeightsOf(point));

    private bool Allows(RiskLimit limit, double risk) => risk <= limit.Max + (Compliance.Allowance(problem, limit) / 2);

    private Row? Cut(RiskLimit limit, Formulation formulation, double[] point)
    {
        double risk = RiskOf(limit, point);
        if (Allows(limit, risk))
        {
            return null;
        }

        TangentPlane tangent = TangentPlane.At(problem, formulation, point, risk, limit.Max);
        double height = tangent.HeightAt(point);
        if (formulation.IsRiskiness && limit.Max >= 0 && PositiveMean(limit, point, height) is { } row)
        {
            return row;
        }

        Minorant plane = tangent.Function;
        if (plane.Costs is null || plane.Floor > limit.Max)
        {
            throw Clash();
        }

        double largest = Math.Max(Kernels.Largest(plane.Costs), Tolerance.Snap * problem.ReturnScale);
        double allowance = Compliance.Allowance(problem, limit);

        // A steep plane is magnified, or an engine would take an excess that the check minds for rounding.
        double overlooked = problem.Source.Options.UseReferenceEngine ? Tolerance.Constraint : Tolerance.Feasibility;
        double size = Math.Clamp(allowance * plane.Divisor / (8 * overlooked), largest / MostZoom, largest);

        // With large positions, rounding leaves the plane so far below the risk that it would not cut the point off.
        bool isTooLow = height <= limit.Max + (allowance / 4);
        bool isRounding = risk - height <= Tolerance.Gap * Math.Max(risk, problem.ReturnScale);
        double sag = isTooLow && isRounding ? risk - height : 0;
        double max = (((limit.Max - sag) * plane.Divisor) - plane.Constant) / size;
        return RowOf(limit, Array.ConvertAll(plane.Costs, cost => cost / size), max, size / plane.Divisor);
    }

    // A finite riskiness needs a positive mean. That is the only plane at a sure loss, and at a perfect hedge, whose
    // outcomes are rounding noise of any riskiness: there a trace of a mean outweighs the noise. Null at any other
    // point.
    private Row? PositiveMean(RiskLimit limit, double[] point, double height)
    {
        Outcomes outcomes = problem.Scenarios.OutcomesOf(point);
        double trace = Tolerance.Pricing * problem.ReturnScale * Math.Max(1, Kernels.Largest(point));
        double zoom = MostZoom / problem.ReturnScale;
        bool isNoise = Kernels.Largest(outcomes.Values) < trace;
        bool isSure = outcomes.Mean < 0 && (outcomes.Mean + outcomes.WorstLoss < trace || !(height > limit.Max));
        if (!isNoise && !isSure)
        {
            return null;
        }

        // Loosening the limit does not move this row, so its price is no part of the limit's cost.
        double[] losses = Array.ConvertAll(problem.Scenarios.Means.Values.ToArray(), mean => -mean * zoom);
        return RowOf(limit, losses, isNoise ? -trace * zoom : 0, size: double.PositiveInfinity);
    }

    /// <summary>
    /// Why no portfolio is within the limits: one alone may be out of reach; otherwise they clash together.
    /// </summary>
    public NoSolutionException Clash()
    {
        foreach ((RiskLimit limit, _) in limits)
        {
            double least = Least(limit.Measure);
            if (least > limit.Max || (limits.Length == 1 && double.IsFinite(least)))
            {
                string message = double.IsFinite(least)
                    ? Invariant($"the least {limit.Measure.Title} that the other constraints ")
                        + Invariant($"allow is {least:G10}. Raise the limit to that or more.")
                    : $"{limit.Measure.Title} riskiness is infinite for every portfolio that the other "
                        + "constraints allow, as none has a positive mean in the scenarios. Limit another measure.";
                return new NoSolutionException(
                    NoSolutionReason.Infeasible,
                    $"No portfolio meets the limit {limit}: {message}"
                )
                {
                    Conflict = [limit.ToString()],
                };
            }
        }

        return NoSolutionException.Conflicting(problem.Budget, [.. limits.Select(entry => entry.Limit.ToString())]);
    }

    private double Least(RiskMeasure measure)
    {
        try
        {
            var run = new SolveRun(problem, measure, null, token);
            using PointwiseSolver solver = ObjectiveCatalog.ToLimit(problem, measure).CreateLinearSolver(run);
            return solver.LeastRisk.Risk;
        }
        catch (NoSolutionException failure)
        {
            return failure.Reason == NoSolutionReason.Unbounded ? double.NegativeInfinity : double.PositiveInfinity;
        }
    }
}
