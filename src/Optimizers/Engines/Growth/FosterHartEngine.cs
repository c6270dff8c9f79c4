using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Smooth;

namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>
/// Foster-Hart riskiness. It is never below the worst loss, so where the gap between the two underflows, the minimax
/// portfolio is the answer and its dual solution the proof. Elsewhere Newton's method goes on from there.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="careful">
/// For the fallback: no warm start, and Newton steps until they are a thousand times smaller than usual.
/// </param>
/// <param name="token">Cancels a solve.</param>
internal sealed class FosterHartEngine(ResolvedProblem problem, bool careful, CancellationToken token) : IConvexEngine
{
    private const double CarefulLastStep = Tolerance.NewtonStep * 1e-3;

    private static readonly FosterHart Measure = new();

    private readonly MinimaxStart minimax = new(problem, token);
    private readonly OutcomeBuffer safestBuffer = problem.NewBuffer();
    private readonly OutcomeBuffer predictedBuffer = problem.NewBuffer();
    private GrowthNewton? newton;

    public Candidate Solve(double? mean)
    {
        var target = new MeanRow(problem, mean);
        Candidate safest = minimax.Safest(mean);
        Outcomes outcomes = safestBuffer.Of(safest.Weights);
        double worst = outcomes.WorstLoss;
        if (worst == 0 || (worst > 0 && RiskinessIsAtMost(outcomes, worst * (1 + Tolerance.NewtonGap))))
        {
            return safest;
        }

        (double[] start, bool isRiskless) = minimax.WithFiniteRiskiness(
            Measure,
            safest.Weights,
            target.Region,
            mean is not null
        );
        if (isRiskless)
        {
            return safest with { Weights = start };
        }

        newton ??= new GrowthNewton(problem, token);
        if (careful || !TryWarmStart(newton, target.Region, start, outcomes))
        {
            newton.Start(start);
        }

        double lastStep = careful ? CarefulLastStep : Tolerance.NewtonStep;
        Certificate? certificate = newton.Minimise(target.Region, floor: worst, lastStep);
        return new Candidate(
            [.. newton.Weights],
            certificate is null ? safest.Certificate : target.Translate(certificate),
            Engine.Newton
        );
    }

    private static bool RiskinessIsAtMost(Outcomes outcomes, double wealth) =>
        wealth > outcomes.WorstLoss && LogGrowth.Of(outcomes.Values, outcomes.Probabilities, wealth).Rate >= 0;

    // Starts from the last optimum, moved to the new target along its Newton direction, if that is less risky than the
    // minimax portfolio.
    private bool TryWarmStart(GrowthNewton method, Region region, double[] feasible, Outcomes safest)
    {
        if (!method.IsAtOptimum)
        {
            return false;
        }

        double[] predicted = method.Predict(region, feasible);
        Outcomes outcomes = predictedBuffer.Of(predicted);
        double riskiness = Measure.Evaluate(outcomes);
        bool isUsable = riskiness > 0 && double.IsFinite(riskiness);
        if (!isUsable || RiskinessIsAtMost(safest, riskiness * (1 + Tolerance.NewtonGap)))
        {
            return false;
        }

        method.Resume(predicted, outcomes, riskiness);
        return true;
    }
}
