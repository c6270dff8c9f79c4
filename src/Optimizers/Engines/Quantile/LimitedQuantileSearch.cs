using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Sequential;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// The steps of the VaR search under curved limits on risk. The walks see each limit as its tangent, and a
/// <see cref="LimitedDescent"/> then meets the limits themselves. A step that fails finds an infinite VaR.
/// </summary>
internal sealed class LimitedQuantileSearch(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
    : IQuantileSearch
{
    // The pivots of an exchange are divided among up to so many walks, each of at least so many pivots.
    private const long MostWalks = 6;
    private const long LeastPivots = 80;

    private readonly QuantileSearch unlimited = new(problem, measure, token);

    /// <summary>Whether a problem has a curved limit, and floors that keep the walks finite.</summary>
    public static bool Serves(ResolvedProblem problem) =>
        !problem.Source.Options.UseReferenceEngine
        && !problem.Region.HasUnlimitedShorts
        && Array.Exists(Term.LimitsOf(problem), limit => limit.IsCurved);

    public Find Polish(double[] start, Aim aim) => Attempt(start, aim, () => Descend(start, aim));

    // A walk that ends outside a limit is cut off by the tangent there, and the next goes on from the best find.
    public Find Exchange(double[] start, Aim aim, long pivots, int seed)
    {
        var tangents = new LimitTangents(problem);
        List<Row> rows = [.. problem.Region.Rows];
        var best = new Find(start, double.PositiveInfinity);
        double[] last = start;
        long walks = Math.Clamp(pivots / LeastPivots, 1, MostWalks);
        double[] Walk(int ownSeed)
        {
            rows.AddRange(tangents.At(last));
            ResolvedProblem part = problem.Within(problem.Region with { Rows = [.. rows] }) ?? problem;
            last = new QuantileSearch(part, measure, token)
                .Exchange(best.Weights, aim, pivots / walks, ownSeed)
                .Weights;
            return LimitModels.Allow(problem, last) ? last : Descend(last, aim);
        }

        for (int walk = 0; walk < walks; walk++)
        {
            Find found = Attempt(start, aim, () => Walk(seed ^ walk));
            best = IsBetter(found, best) ? found : best;
        }

        return best;
    }

    public Find Smooth(double[] start, Aim aim, int steps, int seed) =>
        Attempt(start, aim, () => Descend(unlimited.Walk(start, aim, steps, seed, new LimitTangents(problem)), aim));

    public bool IsBetter(Find challenger, Find held) => unlimited.IsBetter(challenger, held);

    private double[] Descend(double[] start, Aim aim) => new LimitedDescent(problem, measure, start, token).Run(aim);

    private Find Attempt(double[] start, Aim aim, Func<double[]> step)
    {
        try
        {
            double[] weights = step();
            if (IsWithinMandate(weights, aim))
            {
                return unlimited.Evaluate(weights);
            }
        }
        catch (Exception failure) when (failure is SolveFailedException or NoSolutionException)
        {
            // Near the highest mean a curved limit leaves almost no room, and the ES portfolio then stands.
        }

        return new Find(start, double.PositiveInfinity);
    }

    private bool IsWithinMandate(double[] weights, Aim aim) =>
        new Compliance(problem, problem.WeightsOf(weights)).BrokenLinear(aim.Target) is null
        && LimitModels.Allow(problem, weights);
}
