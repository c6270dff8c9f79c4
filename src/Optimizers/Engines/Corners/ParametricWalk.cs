using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.Corners;

/// <summary>A straight piece of the frontier, which starts where the one before ends.</summary>
/// <param name="End">The weights at its end, with a certificate for all of it that the next edge overwrites.</param>
/// <param name="Slope">Its rise in scaled risk per scaled mean.</param>
/// <param name="IsEndless">Whether it goes on for ever, so that the weights are just one point on it.</param>
internal sealed record FrontierEdge(Candidate End, double Slope, bool IsEndless);

/// <summary>
/// The parametric simplex of Gass and Saaty on <c>min risk - λ · mean</c>. As λ rises from 0, the optimum passes from
/// vertex to vertex, one pivot at a time, and each edge between two is the part of the frontier whose slope is λ.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="program">Its program, without a screen or a target.</param>
internal sealed class ParametricWalk(ResolvedProblem problem, TailProgram program)
{
    // After this many pivots in a row that raise neither λ nor the mean, moves are chosen at random.
    private const int StallLimit = 50;

    private Vertex Vertex => program.Vertex;

    // The row of the mean follows the problem's own.
    private int MeanKink => Vertex.Matrix.ScenarioCount + problem.Region.Rows.Length;

    private long MostStalledPivots => 10_000 + (20L * (Vertex.Matrix.VariableCount + Vertex.Matrix.KinkCount));

    /// <summary>Goes to a vertex of least risk from weights that are near one.</summary>
    public Candidate Start(double[] weights)
    {
        Vertex.StartAt(weights);
        return program.Solve()
            ? new Candidate(Vertex.Weights(), program.Certificate(), Engine.Simplex)
            : throw NoSolutionException.Arbitrage();
    }

    /// <summary>The edges from there up to the highest mean. Some have no length, and some share a slope.</summary>
    /// <exception cref="SolveFailedException">The pivots did not end.</exception>
    public IEnumerable<FrontierEdge> Edges()
    {
        var pricing = new RewardPricing(Vertex, Vertex.Matrix.Row(MeanKink));
        long stalledPivots = 0;
        double lastReward = 0;
        while (pricing.RaiseReward(atRandom: stalledPivots > StallLimit) is Move move)
        {
            Certificate certificate = program.Certificate(pricing.Duals, pricing.Reward);
            double lastMean = Vertex.Values[MeanKink];
            bool isEndless = !program.Simplex.Pivot(move);
            double[] end = isEndless ? PointOnRay() : Vertex.Weights();
            yield return new FrontierEdge(new Candidate(end, certificate, Engine.Simplex), pricing.Reward, isEndless);
            if (isEndless)
            {
                yield break;
            }

            bool hasAdvanced = pricing.Reward > lastReward || Vertex.Values[MeanKink] > lastMean + Tolerance.Snap;
            stalledPivots = hasAdvanced ? 0 : stalledPivots + 1;
            lastReward = pricing.Reward;
            if (stalledPivots > MostStalledPivots)
            {
                throw new SolveFailedException("the simplex reached its pivot limit");
            }
        }
    }

    // Far enough along that rounding in the vertex does not bend the line through the two.
    private double[] PointOnRay()
    {
        double[] point = Vertex.Weights();
        ReadOnlySpan<double> ray = program.Simplex.Ray.AsSpan(0, point.Length);
        double rise = Math.Max(problem.MeanScale, Math.Abs(problem.MeanOf(point)));
        Kernels.AddScaled(rise / problem.MeanOf(ray), ray, point);
        return problem.Region.Snap(point);
    }
}
