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
    private readonly QuantileSearch unlimited = new(problem, measure, token);

    /// <summary>Whether a problem has the curved limits that this needs, and floors that keep its walks finite.</summary>
    public static bool Serves(ResolvedProblem problem) =>
        !problem.Source.Options.UseReferenceEngine
        && !problem.Region.HasUnlimitedShorts
        && Array.Exists(Term.LimitsOf(problem), limit => limit.IsCurved);

    public Find Polish(double[] start, Aim aim) => Attempt(start, aim, () => Descend(start, aim));

    public Find Exchange(double[] start, Aim aim, long pivots, int seed)
    {
        double[] Walk()
        {
            Row[] rows = [.. problem.Region.Rows, .. new LimitTangents(problem).At(start)];
            ResolvedProblem part = problem.Within(problem.Region with { Rows = rows }) ?? problem;
            double[] found = new QuantileSearch(part, measure, token).Exchange(start, aim, pivots, seed).Weights;
            return LimitModels.Allow(problem, found) ? found : Descend(found, aim);
        }

        return Attempt(start, aim, Walk);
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
