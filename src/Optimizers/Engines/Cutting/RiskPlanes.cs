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
            (limit, ObjectiveCatalog.FormulationOf(problem, limit.Measure, "limited"))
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
        for (int round = 0; round < rounds && repeats < MostRepeats && solve(Narrowed()) is { } point; round++)
        {
            token.ThrowIfCancellationRequested();
            repeats =
                before.Length > 0
                && Kernels.Largest([.. point.Zip(before, (now, then) => now - then)]) <= Tolerance.Snap
                    ? repeats + 1
                    : 0;
            before = point;
            Row[] cuts = [.. limits.Select(entry => Cut(entry.Limit, entry.Formulation, point)).OfType<Row>()];
            if (cuts.Length == 0)
            {
                return point;
            }

            for (int i = 0; i < planes.Count; i++)
            {
                (Row row, int idle) = planes[i];
                planes[i] = (
                    row,
                    Kernels.Dot(row.Coefficients, point) >= row.Max - Tolerance.Constraint ? 0 : idle + 1
                );
            }

            planes.RemoveAll(plane => plane.Idle > MostIdleRounds);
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
            (low, high) = Array.TrueForAll(limits, entry => Allows(entry.Limit, RiskOf(entry.Limit, point)))
                ? (middle, high)
                : (low, middle);
        }

        return Kernels.Mix(inside, outside, low);
    }

    private double RiskOf(RiskLimit limit, double[] point) =>
        problem.Source.RiskOf(limit.Measure, new AssetVector(problem.Source.Assets, problem.Segments.Join(point)));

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
        if (
            limit.Measure is FosterHart or AumannSerrano
            && limit.Max >= 0
            && PositiveMean(limit, point, height) is { } row
        )
        {
            return row;
        }

        Minorant plane = tangent.Function;
        double largest =
            plane.Costs is null || plane.Floor > limit.Max
                ? throw Clash()
                : Math.Max(Kernels.Largest(plane.Costs), Tolerance.Snap * problem.ReturnScale);

        // A steep plane is magnified, or an engine would take an excess that the check minds for rounding.
        double overlooked = problem.Source.Options.UseReferenceEngine ? Tolerance.Constraint : Tolerance.Feasibility;
        double size = Math.Clamp(
            Compliance.Allowance(problem, limit) * plane.Divisor / (8 * overlooked),
            largest / MostZoom,
            largest
        );

        // With large positions, rounding leaves the plane so far below the risk that it would not cut the point off.
        double sag =
            height <= limit.Max + (Compliance.Allowance(problem, limit) / 4)
            && risk - height <= Tolerance.Gap * Math.Max(risk, problem.ReturnScale)
                ? risk - height
                : 0;
        return new Row(
            Array.ConvertAll(plane.Costs, cost => cost / size),
            double.NegativeInfinity,
            (((limit.Max - sag) * plane.Divisor) - plane.Constant) / size
        )
        {
            Owner = limit,
            Size = size / plane.Divisor,
        };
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
        return isNoise || isSure
            ? new Row(
                Array.ConvertAll(problem.Scenarios.Means.Values.ToArray(), mean => -mean * zoom),
                double.NegativeInfinity,
                isNoise ? -trace * zoom : 0
            )
            {
                Owner = limit,
                Size = double.PositiveInfinity,
            }
            : null;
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

        return NoSolutionException.Conflicting([.. limits.Select(entry => entry.Limit.ToString())]);
    }

    private double Least(RiskMeasure measure)
    {
        try
        {
            using PointwiseSolver solver = ObjectiveCatalog.Convex(new SolveRun(problem, measure, null, token));
            return solver.LeastRisk.Risk;
        }
        catch (NoSolutionException failure)
        {
            return failure.Reason == NoSolutionReason.Unbounded ? double.NegativeInfinity : double.PositiveInfinity;
        }
    }
}
