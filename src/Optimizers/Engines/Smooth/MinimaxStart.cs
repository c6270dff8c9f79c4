using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.Smooth;

/// <summary>
/// The portfolio of least worst loss. It settles the cases in which a smooth measure has no root or curve to follow
/// (an arbitrage, a mix that never loses), and gives Newton's method a feasible start for the others.
/// </summary>
internal sealed class MinimaxStart(ResolvedProblem problem, CancellationToken token)
{
    private readonly TailProgram minimax = TailProgram.Shortfall(problem, 0, token);

    // A mean below this is 0 but for rounding.
    private double LeastMean => Tolerance.Feasibility * problem.ReturnScale;

    /// <exception cref="NoSolutionException">
    /// The weights have no limits and the scenarios hold an arbitrage.
    /// </exception>
    public static void RefuseArbitrage(ResolvedProblem problem, CancellationToken token)
    {
        if (problem.Region.HasUnlimitedShorts)
        {
            new MinimaxStart(problem, token).Safest(null);
        }
    }

    /// <summary>The least worst loss, however far below 0 that is.</summary>
    public Candidate LeastWorstLoss(double? mean)
    {
        minimax.SetTarget(mean);
        return minimax.Solve()
            ? new(minimax.Vertex.Weights(), minimax.Certificate(), Engine.Newton)
            : throw NoSolutionException.Arbitrage();
    }

    /// <summary>
    /// The same, except that with no target, if some mixes never lose, it is the one of those with the highest mean.
    /// </summary>
    public Candidate Safest(double? mean)
    {
        Candidate safest = LeastWorstLoss(mean);
        if (mean is not null)
        {
            return safest;
        }

        // The margin keeps rounding from turning that mix into one with a small loss.
        double[] highest = minimax.HighestMeanAtOptimum(floor: -Tolerance.Constraint)
            ?? throw NoSolutionException.Arbitrage();
        return problem.Scenarios.OutcomesOf(highest).WorstLoss <= 0 ? safest with { Weights = highest } : safest;
    }

    /// <summary>
    /// Weights whose riskiness is finite, and whether it is 0 but for rounding, in which case they are the answer.
    /// A riskiness is 0 without losses, and infinite without a positive mean.
    /// </summary>
    /// <exception cref="NoSolutionException">The riskiness is infinite in the whole region.</exception>
    public (double[] Weights, bool AreRiskless) WithFiniteRiskiness(
        RiskMeasure measure,
        double[] safest,
        Region region,
        bool hasTarget,
        Outcomes? ofSafest = null
    )
    {
        Outcomes outcomes = ofSafest ?? problem.Scenarios.OutcomesOf(safest);
        bool barelyLoses = outcomes.WorstLoss <= Tolerance.Snap * problem.ReturnScale;
        if (barelyLoses && CheckedRisk(measure, safest) <= Tolerance.Pricing * problem.ReturnScale)
        {
            return (safest, true);
        }

        double[] start =
            outcomes.Mean > LeastMean ? safest : WithPositiveMean(measure, region, safest, outcomes.Mean, hasTarget);
        return barelyLoses ? (HedgeWithTrace(measure, safest, start), true) : (start, false);
    }

    // The rounding in a perfect hedge decides its riskiness, so that is computed as the check will compute it: from
    // whole weights, not from their segments.
    private double CheckedRisk(RiskMeasure measure, double[] point) =>
        problem.Source.RiskOf(measure, problem.WeightsOf(point));

    // The outcomes of a perfect hedge that earns nothing are rounding noise, whose riskiness can be anything.
    // A trace of a portfolio with a positive mean outweighs the noise and adds no risk that counts.
    private double[] HedgeWithTrace(RiskMeasure measure, double[] hedge, double[] earner)
    {
        double negligibleRisk = Tolerance.GapFloor / 2 * problem.ReturnScale;
        double share = negligibleRisk / measure.Evaluate(problem.Scenarios.OutcomesOf(earner));
        while (share is > 0 and < 1 && !double.IsFinite(CheckedRisk(measure, Kernels.Mix(hedge, earner, share))))
        {
            share *= 4;
        }

        return Kernels.Mix(hedge, earner, Math.Min(share, 1));
    }

    // Riskiness depends on the scenarios' own means, whatever means the targets use.
    private double[] WithPositiveMean(RiskMeasure measure, Region region, double[] weights, double mean, bool hasTarget)
    {
        ReadOnlySpan<double> means = problem.Scenarios.Means.Values;
        double size = Math.Max(Kernels.Largest(means), Tolerance.NewtonStep * problem.ReturnScale);
        double[] gains = Array.ConvertAll(means.ToArray(), value => value / size);

        // The cap on the gain keeps the program bounded.
        Region capped = region.With(new Row(gains, double.NegativeInfinity, 1));
        double[] best = LinearProgram.Maximise(capped, gains, weights)!;
        double highest = Kernels.Dot(means, best);
        if (highest > LeastMean)
        {
            // Far enough towards the best for half its mean, and at least half way.
            double share = Math.Clamp(((highest / 2) - mean) / (highest - mean), 0.5, 1);
            return Kernels.Mix(weights, best, share);
        }

        string message = hasTarget
            ? $"{measure.Title} riskiness is infinite where the scenarios' mean is not "
                + "above 0 and a loss is possible. Use a target at which it is above 0."
            : Invariant($"{measure.Title} riskiness is infinite for every portfolio: it needs a ")
                + Invariant($"positive mean, and the highest that the scenarios allow is {highest:G6}. ")
                + "Use another objective, other assets or another period.";
        throw new NoSolutionException(NoSolutionReason.Undefined, message);
    }
}
