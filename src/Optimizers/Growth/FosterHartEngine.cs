using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Model;
using PortfolioOpt.Optimizers.Simplex;
using PortfolioOpt.Optimizers.Solving;

namespace PortfolioOpt.Optimizers.Growth;

/// <summary>
/// Foster-Hart riskiness. It is never below the worst loss, so the minimax portfolio comes first: that settles the
/// cases that have no root to follow (a mix that never loses, an arbitrage, a gap to the worst loss that underflows)
/// and gives Newton's method a feasible start for the others.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="careful">For the fallback: no warm start, and Newton steps until they are a thousand times smaller than usual.</param>
/// <param name="token">Cancels a solve.</param>
internal sealed class FosterHartEngine(ResolvedProblem problem, bool careful, CancellationToken token) : IConvexEngine
{
    private static readonly FosterHart Measure = new();

    private readonly TailProgram minimax = new(problem, _ => TailProgram.HardCap, token);
    private GrowthNewton? previous;

    // A mean below this is 0 but for rounding.
    private double LeastMean => Tolerance.Feasibility * problem.ReturnScale;

    public Candidate Solve(double? mean)
    {
        minimax.SetTarget(mean);
        Candidate safest = minimax.Solve() ? new(minimax.Vertex.Weights(), minimax.Certificate(), Engine.Newton) : throw NoSolutionException.Arbitrage();
        if (mean is null)
        {
            safest = safest with { Weights = HighestMean(safest.Weights) };
        }

        Outcomes outcomes = problem.Scenarios.OutcomesOf(safest.Weights);
        double worst = outcomes.WorstLoss, riskiness = Measure.Evaluate(outcomes);
        if (riskiness <= Math.Max(worst * (1 + Tolerance.NewtonGap), Tolerance.Pricing * problem.ReturnScale))
        {
            return safest;
        }

        var target = new MeanRow(problem, mean);
        Region region = target.Region;
        double[] start = outcomes.Mean > LeastMean ? safest.Weights : WithPositiveMean(region, safest.Weights, outcomes.Mean, mean is not null);
        if (worst <= Tolerance.Snap * problem.ReturnScale)
        {
            // A perfect hedge that earns nothing: its outcomes are rounding noise, whose riskiness can be anything.
            // A trace of a portfolio with a positive mean outweighs the noise and adds no risk that counts.
            double trace = Tolerance.GapFloor / 2 * problem.ReturnScale / Measure.Evaluate(problem.Scenarios.OutcomesOf(start));
            return safest with { Weights = Mix(safest.Weights, start, Math.Min(trace, 1)) };
        }

        previous = new GrowthNewton(problem, careful ? start : WarmStart(region, start, riskiness), token);
        Certificate? certificate = previous.Minimise(region, floor: worst, lastStep: Tolerance.NewtonStep * (careful ? 1e-3 : 1));
        return new Candidate(previous.Weights, certificate is null ? safest.Certificate : target.Translate(certificate), Engine.Newton);
    }

    // Riskiness is strictly convex except along duplicate assets, which have equal means, and at 0, which is handled in Solve.
    public double[]? BreakTie() => null;

    // All mixes that never lose tie at 0. The margin keeps rounding from turning the best of them into a small loss.
    private double[] HighestMean(double[] weights)
    {
        double[] highest = minimax.HighestMeanAtOptimum(floor: -Tolerance.Constraint) ?? throw NoSolutionException.Arbitrage();
        return problem.Scenarios.OutcomesOf(highest).WorstLoss <= 0 ? highest : weights;
    }

    // The last optimum, moved to the new target along its Newton direction, if that is less risky than the minimax start.
    private double[] WarmStart(Region region, double[] start, double riskiness)
    {
        if (previous?.Predict(region, start) is not { } predicted)
        {
            return start;
        }

        Outcomes outcomes = problem.Scenarios.OutcomesOf(predicted);
        double predictedRiskiness = Measure.Evaluate(outcomes);
        bool isInterior = predictedRiskiness - outcomes.WorstLoss > Tolerance.NewtonStep * predictedRiskiness;
        return isInterior && predictedRiskiness < riskiness ? predicted : start;
    }

    // Riskiness depends on the scenarios' own means, whatever means the targets use.
    private double[] WithPositiveMean(Region region, double[] weights, double mean, bool hasTarget)
    {
        ReadOnlySpan<double> means = problem.Scenarios.Means.Values;
        double size = Math.Max(Kernels.Largest(means), Tolerance.NewtonStep * problem.ReturnScale);
        double[] gains = Array.ConvertAll(means.ToArray(), value => value / size);
        double[] best = LinearProgram.Maximise(region.With(new Row(gains, double.NegativeInfinity, 1)), gains, weights)!;
        double highest = Kernels.Dot(means, best);
        if (highest <= LeastMean)
        {
            throw new NoSolutionException(
                NoSolutionReason.Undefined,
                hasTarget
                    ? "Foster-Hart riskiness is infinite where the mean is not above 0 and a loss is possible. Use a target above 0."
                    : Invariant($"Foster-Hart riskiness is infinite for every portfolio: it needs a positive mean, and the highest that the scenarios allow is {highest:G6}. Use another objective, other assets or another period."));
        }

        return Mix(weights, best, Math.Clamp(((highest / 2) - mean) / (highest - mean), 0.5, 1));
    }

    private static double[] Mix(double[] from, double[] to, double share) => [.. from.Zip(to, (a, b) => a + (share * (b - a)))];
}
