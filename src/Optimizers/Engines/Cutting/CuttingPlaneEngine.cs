using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Simplex;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Cutting;

/// <summary>
/// Kelley's method for any convex measure on scenarios. The highest of some tangent planes is a worst loss, which the
/// tuned simplex minimises; a new plane then cuts that answer off. Planes are taken between the answer and the best
/// point so far, which damps the method's swings, and they stay valid for every target.
/// </summary>
internal sealed class CuttingPlaneEngine : IConvexEngine
{
    // The share of the way from the best point to the planes' answer at which the next plane is taken.
    private const double Stride = 0.2;

    // Planes whose scenario weights would take more bytes than this keep only their points, and are taken again for
    // the certificate.
    private const double MostKeptBytes = 30e6;

    private readonly ResolvedProblem problem;
    private readonly ITangents tangents;
    private readonly TailProgram program;
    private readonly Plane[] planes;
    private readonly NeighbourStart neighbours;
    private readonly bool keepsWeights;

    // A pseudo-random number per scenario. Its sum under a plane's weights tells that plane from every other.
    private readonly double[] marks;
    private double reach;
    private long round;

    public CuttingPlaneEngine(
        ResolvedProblem problem,
        RiskMeasure measure,
        ScenarioFormulation formulation,
        CancellationToken token
    )
        : this(problem, new FormulationTangents(problem, measure, formulation), token) { }

    public CuttingPlaneEngine(ResolvedProblem problem, ITangents tangents, CancellationToken token)
    {
        this.problem = problem;
        this.tangents = tangents;
        neighbours = new NeighbourStart(problem);
        keepsWeights = MemoryEstimate.PlaneBytes(problem) <= MostKeptBytes;
        var random = new Random(0);
        marks = [.. Enumerable.Range(0, problem.Scenarios.Count).Select(_ => random.NextDouble())];
        planes = new Plane[MemoryEstimate.PlaneCount(problem.Region.AssetCount)];
        program = new TailProgram(problem, new KinkMatrix(TailProgram.RegionOf(problem), planes.Length), _ => 0, token);
        TryAddPlane(problem.Start, tangents.MoveTo(problem.Start), problem.Start, double.NegativeInfinity);
    }

    private Vertex Vertex => program.Vertex;

    public Candidate Solve(double? mean)
    {
        // A few planes cannot stop unlimited weights, so those are boxed in, and the box grows while that helps.
        program.SetTarget(mean);
        var target = new MeanRow(problem, mean);
        double[] start = LinearProgram.FeasiblePoint(target.Region) ?? problem.Start;
        Widen(WeightBox.FirstReach(start));
        double[]? guess = Guess(target, mean);
        (double[] best, double risk) = Minimise(
            guess,
            guess is null ? double.PositiveInfinity : tangents.MoveTo(guess)
        );
        double before = double.PositiveInfinity;
        while (risk < before - Closed(risk) && IsAtWall())
        {
            if (reach >= Tolerance.LargestWeight)
            {
                throw NoSolutionException.Arbitrage();
            }

            Widen(WeightBox.Growth * reach);
            before = risk;
            (best, risk) = Minimise(best, risk);
        }

        Vertex.Refresh();
        program.Solve();
        neighbours.Remember(best);
        return new Candidate(best, Certificate(), Engine.CuttingPlanes);
    }

    // The first planes of a frontier point are taken near where its neighbours point, if that is within the box.
    private double[]? Guess(MeanRow target, double? mean)
    {
        double[]? guess = neighbours.Last is null ? null : neighbours.For(target, mean);
        return guess is not null && Kernels.Largest(guess) < reach ? guess : null;
    }

    private bool IsAtWall() => Kernels.Largest(Vertex.Weights()) >= reach * (1 - Tolerance.Gap);

    private (double[] Best, double Risk) Minimise(double[]? best, double bestRisk)
    {
        long lastRound = round + 2_000 + (500L * problem.Region.AssetCount);
        while (true)
        {
            double[] answer = Lowest(best);
            double bound = MarkHeld(answer);
            bool TryCut(double[] point)
            {
                double risk = tangents.MoveTo(point);
                if (best is null || risk < bestRisk)
                {
                    best = point;
                    bestRisk = risk;
                }

                return bestRisk - bound > Closed(bestRisk) && TryAddPlane(point, risk, answer, bound);
            }

            bool TryCutBetween() => double.IsFinite(bestRisk) && TryCut(Kernels.Mix(best!, answer, Stride));

            // A plane at the answer itself cuts it off unless it is optimal, which ends the method where the measure is
            // piecewise linear.
            bool isCut = round < lastRound && (TryCutBetween() || TryCut(answer));
            if (!isCut)
            {
                return (best!, bestRisk);
            }

            round++;
        }
    }

    // Nearly equal planes can leave the basis so close to singular that its weights drift off the budget. The simplex
    // then starts again.
    private double[] Lowest(double[]? best)
    {
        double[] Solved() =>
            program.Solve() ? Vertex.Weights() : throw new SolveFailedException("the planes have no lowest point");
        double[] answer = Solved();
        if (Math.Abs(answer.Sum() - problem.Budget.Total) <= Tolerance.Constraint / 2)
        {
            return answer;
        }

        Vertex.StartAt(best ?? problem.Start);
        return Solved();
    }

    // The gap at which the method stops: a quarter of what the checker allows.
    private double Closed(double risk) =>
        double.IsFinite(risk)
            ? Math.Max(Tolerance.Gap * Math.Abs(risk), Tolerance.GapFloor * problem.ReturnScale) / 4
            : 0;

    // Returns the height of the held planes at their answer, without the simplex's shifts.
    private double MarkHeld(double[] answer)
    {
        double height = double.PositiveInfinity;
        foreach (int kink in Vertex.Basis.Kinks)
        {
            if (kink < planes.Length)
            {
                planes[kink].LastHeld = round + 1;
                height = Math.Min(height, Kernels.Dot(answer, Vertex.Matrix.Row(kink)) * problem.ReturnScale);
            }
        }

        return height;
    }

    // The plane at the last point is added only if it rises above the bound at the answer: near copies would make the
    // basis singular.
    private bool TryAddPlane(double[] point, double risk, double[] answer, double bound)
    {
        (Certificate tangent, Minorant plane) = tangents.Plane(bound);
        double[] q = tangent.ScenarioWeights;
        double[] costs = plane.Costs ?? new double[answer.Length];
        double divisor = plane.Costs is null ? 1 : plane.Divisor;
        double height = (Kernels.Dot(costs, answer) + plane.Constant) / divisor;
        double checksum = Kernels.Dot(q, marks);
        if (height <= bound + (Closed(risk) / 2) || IsKnown(checksum))
        {
            return false;
        }

        int slot = StalestSlot();
        double perWeight = problem.Budget.PerWeight(plane.Constant);
        planes[slot] = new Plane(point, bound, checksum, divisor, perWeight, round + 1)
        {
            ScenarioWeights = keepsWeights ? q : null,
        };
        double[] losses = Array.ConvertAll(costs, cost => (cost + perWeight) / divisor / problem.ReturnScale);
        Vertex.ReplaceScenario(slot, losses, TailProgram.HardCap);
        return true;
    }

    private bool IsKnown(double checksum)
    {
        foreach (ref readonly Plane plane in planes.AsSpan())
        {
            if (plane.Point is not null && plane.Checksum == checksum)
            {
                return true;
            }
        }

        return false;
    }

    // The slot of the plane that has gone longest without being held.
    private int StalestSlot()
    {
        bool[] isHeld = Vertex.IsHeld;
        int stalest = -1;
        long earliest = long.MaxValue;
        for (int slot = 0; slot < planes.Length; slot++)
        {
            if (planes[slot].LastHeld < earliest && !isHeld[slot])
            {
                stalest = slot;
                earliest = planes[slot].LastHeld;
            }
        }

        return stalest;
    }

    private void Widen(double limit)
    {
        reach = Math.Max(reach, limit);
        for (int j = 0; j < problem.Region.AssetCount; j++)
        {
            Vertex.Lower[j] = Math.Max(problem.Region.Lower[j], -reach);
            Vertex.Upper[j] = Math.Min(problem.Region.Upper[j], reach);
        }
    }

    // The same mix of the planes' scenario weights as the simplex takes of the planes.
    private Certificate Certificate()
    {
        Certificate ofPlanes = program.Certificate();
        double[] q = new double[problem.Scenarios.Count];
        foreach ((double share, Plane plane) in ofPlanes.ScenarioWeights.Zip(planes))
        {
            if (share > 0)
            {
                Kernels.AddScaled(share / plane.Divisor, plane.ScenarioWeights ?? WeightsAgain(plane), q);
                Budget.Unfold(problem.Region, ofPlanes.RowPrices, share * plane.ConstantPerWeight / plane.Divisor);
            }
        }

        return ofPlanes with
        {
            ScenarioWeights = q,
        };
    }

    private double[] WeightsAgain(Plane plane)
    {
        tangents.MoveTo(plane.Point!);
        return tangents.Plane(plane.Bound).Evidence.ScenarioWeights;
    }

    /// <summary>
    /// A tangent plane: the point and the bound at which it was taken, and the last round in which the simplex held it.
    /// An empty slot is all 0.
    /// </summary>
    private record struct Plane(
        double[]? Point,
        double Bound,
        double Checksum,
        double Divisor,
        double ConstantPerWeight,
        long LastHeld
    )
    {
        public double[]? ScenarioWeights { get; init; }
    }
}
