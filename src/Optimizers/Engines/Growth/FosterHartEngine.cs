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
    private static readonly FosterHart Measure = new();

    private readonly MinimaxStart minimax = new(problem, token);
    private readonly OutcomeBuffer ofSafest = problem.NewBuffer();
    private readonly OutcomeBuffer ofPredicted = problem.NewBuffer();
    private GrowthNewton? newton;

    public Candidate Solve(double? mean)
    {
        var target = new MeanRow(problem, mean);
        Candidate safest = minimax.Safest(mean);
        Outcomes outcomes = ofSafest.Of(safest.Weights);
        double worst = outcomes.WorstLoss;
        if (worst == 0 || (worst > 0 && Suffices(outcomes, worst * (1 + Tolerance.NewtonGap))))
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

        if (careful || !TryWarmStart(target.Region, start, outcomes))
        {
            (newton ??= new GrowthNewton(problem, token)).Start(start);
        }

        Certificate? certificate = newton!.Minimise(
            target.Region,
            floor: worst,
            lastStep: Tolerance.NewtonStep * (careful ? 1e-3 : 1)
        );
        return new Candidate(
            [.. newton.Weights],
            certificate is null ? safest.Certificate : target.Translate(certificate),
            Engine.Newton
        );
    }

    // Whether the riskiness is at most this wealth.
    private static bool Suffices(Outcomes outcomes, double wealth) =>
        wealth > outcomes.WorstLoss && LogGrowth.Of(outcomes.Values, outcomes.Probabilities, wealth).Rate >= 0;

    // Starts from the last optimum, moved to the new target along its Newton direction, if that is less risky than the
    // minimax portfolio.
    private bool TryWarmStart(Region region, double[] feasible, Outcomes safest)
    {
        if (newton is not { IsAtOptimum: true })
        {
            return false;
        }

        double[] predicted = newton.Predict(region, feasible);
        Outcomes outcomes = ofPredicted.Of(predicted);
        double riskiness = Measure.Evaluate(outcomes);
        if (!(riskiness > 0 && double.IsFinite(riskiness)) || Suffices(safest, riskiness * (1 + Tolerance.NewtonGap)))
        {
            return false;
        }

        newton.Resume(predicted, outcomes, riskiness);
        return true;
    }
}
