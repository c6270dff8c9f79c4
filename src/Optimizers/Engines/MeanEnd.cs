using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// The highest or the lowest mean, with the rate at which each limit that binds there gives mean away as it is left.
/// A target a gap g from that end lets a limit with the rate d be left by at most g/d. Those narrowed limits can stand
/// in for the target, and unlike its row they stay well conditioned where means nearly tie.
/// </summary>
internal sealed class MeanEnd
{
    private readonly ResolvedProblem problem;
    private readonly int sign;
    private readonly double mean;

    // Positive where the weight rests on its lower bound, or the row on its upper limit.
    private readonly double[] weightRates;
    private readonly double[] rowRates;

    private MeanEnd(ResolvedProblem problem, int sign, double mean, CancellationToken token)
    {
        this.problem = problem;
        this.sign = sign;
        this.mean = mean;
        weightRates = Array.ConvertAll(problem.ScaledMeans, value => -sign * value);
        rowRates = new double[problem.Region.Rows.Length];
        var simplex = new TailSimplex(new KinkMatrix(problem.Region), token);
        simplex.Vertex.StartAt(sign > 0 ? problem.Highest : problem.Start);
        simplex.Vertex.SetCosts(weightRates);
        if (simplex.Solve() != SimplexOutcome.Optimal)
        {
            throw new SolveFailedException("the simplex lost the end of the range of means");
        }

        for (int i = 0; i < simplex.Duals.Length; i++)
        {
            int row = simplex.Vertex.Basis.Kinks[i];
            rowRates[row] = simplex.Duals[i];
            Kernels.AddScaled(rowRates[row], problem.Region.Rows[row].Coefficients, weightRates);
        }
    }

    /// <summary>
    /// Whether some limit can be left at almost no cost in mean, so that the least risk falls steeply from this end.
    /// </summary>
    public bool IsSteep =>
        weightRates
            .Where((_, j) => problem.Region.Lower[j] < problem.Region.Upper[j])
            .Concat(rowRates.Where((_, i) => problem.Region.Rows[i].Min < problem.Region.Rows[i].Max))
            .Any(rate => IsSlight(Math.Abs(rate)));

    /// <summary>
    /// A quick test that most problems fail, and that all with a steep end from nearly tied means pass.
    /// </summary>
    public static bool HasNearTies(ResolvedProblem problem)
    {
        double[] means = [.. problem.ScaledMeans];
        Array.Sort(means);
        return means.Skip(1).Where((mean, j) => IsSlight(mean - means[j])).Any();
    }

    /// <summary>The highest (1) or lowest (-1) end; null where the mean has no limit.</summary>
    public static MeanEnd? Of(ResolvedProblem problem, int sign, CancellationToken token)
    {
        double mean = sign > 0 ? problem.HighestMean : problem.LowestMean;
        return double.IsFinite(mean) ? new MeanEnd(problem, sign, mean, token) : null;
    }

    /// <summary>The end at which a target lies, to within the tolerance on a mean; null for none.</summary>
    public static MeanEnd? At(ResolvedProblem problem, ReturnTarget? target, CancellationToken token)
    {
        if (target is not { } asked)
        {
            return null;
        }

        bool IsNear(double end)
        {
            double slack = Tolerance.Constraint / 2 * Math.Max(problem.MeanScale, Math.Abs(end));
            return double.IsFinite(end) && Math.Abs(problem.Reach(asked) - end) <= slack;
        }

        if (IsNear(problem.HighestMean))
        {
            return Of(problem, 1, token);
        }

        return asked.IsExact && IsNear(problem.LowestMean) ? Of(problem, -1, token) : null;
    }

    /// <summary>
    /// A part of the problem that holds every portfolio that meets the target, and only some more that miss it by a few
    /// times its gap. Null if rounding leaves that part empty.
    /// </summary>
    public ResolvedProblem? Around(ReturnTarget target)
    {
        double gap = sign * (mean - problem.Reach(target)) / problem.MeanScale;
        Region region = problem.Region;
        double[] lower = new double[region.AssetCount];
        double[] upper = new double[region.AssetCount];
        for (int j = 0; j < lower.Length; j++)
        {
            (lower[j], upper[j]) = Narrowed(region.Lower[j], region.Upper[j], weightRates[j], gap);
        }

        var rows = new Row[region.Rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            Row row = region.Rows[i];
            (double min, double max) = Narrowed(row.Min, row.Max, -rowRates[i], gap);
            rows[i] = row with { Min = min, Max = max };
        }

        return problem.Within(new Region(lower, upper, rows));
    }

    // A positive rate holds the value near its least, a negative one near its most.
    private static (double Min, double Max) Narrowed(double min, double max, double rate, double gap)
    {
        double raisedMin = double.IsFinite(max) ? Math.Max(min, max - Room(-rate, gap)) : min;
        double loweredMax = double.IsFinite(min) ? Math.Min(max, min + Room(rate, gap)) : max;
        return (raisedMin, loweredMax);
    }

    // How far a limit can be left before that has given the whole gap away.
    private static double Room(double rate, double gap)
    {
        if (rate <= Tolerance.Pricing)
        {
            return double.PositiveInfinity;
        }

        return gap <= Tolerance.Rounding ? 0 : gap / rate;
    }

    private static bool IsSlight(double rate) => rate is > Tolerance.Pricing and < Tolerance.NearTie;
}
