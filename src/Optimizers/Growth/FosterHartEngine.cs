using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Model;
using PortfolioOpt.Optimizers.Smooth;
using PortfolioOpt.Optimizers.Solving;

namespace PortfolioOpt.Optimizers.Growth;

/// <summary>
/// Foster-Hart riskiness. It is never below the worst loss, so where the gap between the two underflows, the minimax
/// portfolio is the answer and its dual solution the proof. Elsewhere Newton's method goes on from there.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="careful">For the fallback: no warm start, and Newton steps until they are a thousand times smaller than usual.</param>
/// <param name="token">Cancels a solve.</param>
internal sealed class FosterHartEngine(ResolvedProblem problem, bool careful, CancellationToken token) : IConvexEngine
{
    private static readonly FosterHart Measure = new();

    private readonly MinimaxStart minimax = new(problem, token);
    private GrowthNewton? previous;

    public Candidate Solve(double? mean)
    {
        var target = new MeanRow(problem, mean);
        Candidate safest = minimax.Safest(mean);
        Outcomes outcomes = problem.Scenarios.OutcomesOf(safest.Weights);
        double worst = outcomes.WorstLoss, riskiness = Measure.Evaluate(outcomes);
        if (riskiness <= worst * (1 + Tolerance.NewtonGap))
        {
            return safest;
        }

        (double[] start, bool isRiskless) = minimax.WithFiniteRiskiness(Measure, safest.Weights, target.Region, mean is not null);
        if (isRiskless)
        {
            return safest with { Weights = start };
        }

        previous = new GrowthNewton(problem, careful ? start : WarmStart(target.Region, start, riskiness), token);
        Certificate? certificate = previous.Minimise(target.Region, floor: worst, lastStep: Tolerance.NewtonStep * (careful ? 1e-3 : 1));
        return new Candidate(previous.Weights, certificate is null ? safest.Certificate : target.Translate(certificate), Engine.Newton);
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
}
