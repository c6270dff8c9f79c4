using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Simplex;
using PortfolioOpt.Optimizers.Engines.Smooth;

namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>
/// Foster-Hart riskiness. It is never below the worst loss, so where the gap between the two underflows, the minimax
/// portfolio is the answer and its dual solution the proof. Elsewhere Newton's method goes on from there.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="careful">
/// For the fallback: no warm start, exact Hessians, and steps until they are a thousand times smaller than usual.
/// </param>
/// <param name="token">Cancels a solve.</param>
internal sealed class FosterHartEngine(ResolvedProblem problem, bool careful, CancellationToken token) : IConvexEngine
{
    private const double CarefulLastStep = Tolerance.NewtonStep * 1e-3;

    // The steps that a point may take without the minimax portfolio.
    private const int MostUnaidedSteps = 25;

    private static readonly FosterHart Measure = new();

    private readonly MinimaxStart minimax = new(problem, token);
    private readonly OutcomeBuffer safestBuffer = problem.NewBuffer();
    private readonly OutcomeBuffer predictedBuffer = problem.NewBuffer();
    private GrowthNewton? newton;

    public Candidate Solve(double? mean)
    {
        var target = new MeanRow(problem, mean);
        return (mean is null ? null : WithoutMinimax(target)) ?? FromMinimax(target, mean);
    }

    private static bool RiskinessIsAtMost(Outcomes outcomes, double wealth) =>
        wealth > outcomes.WorstLoss && LogGrowth.Of(outcomes.Values, outcomes.Probabilities, wealth).Rate >= 0;

    private Candidate FromMinimax(MeanRow target, double? mean)
    {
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
            mean is not null,
            outcomes
        );
        if (isRiskless)
        {
            return safest with { Weights = start };
        }

        newton ??= new GrowthNewton(problem, isExact: careful, token);
        bool mayUseDuals = !careful && start == safest.Weights && IsWidelyHeld(start);
        bool hasStarted = mayUseDuals && newton.TryStartFromMinimax(safest, outcomes);
        if (!hasStarted && (careful || !TryWarmStart(newton, target.Region, start, outcomes)))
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

    // With many weights off their bounds the minimax portfolio is dear, and far above the worst loss it is of no use.
    // Null where the steps from the last optimum do not soon reach the next.
    private Candidate? WithoutMinimax(MeanRow target)
    {
        bool isClear = newton is { IsAtOptimum: true, Margin: > GrowthNewton.ClearMargin };
        if (careful || newton is null || !isClear || !IsWidelyHeld(newton.Weights))
        {
            return null;
        }

        double[]? feasible = LinearProgram.FeasiblePoint(target.Region, near: newton.Weights);
        if (feasible is null || !TryWarmStart(newton, target.Region, feasible, safest: null))
        {
            return null;
        }

        Certificate? certificate = newton.Minimise(target.Region, floor: 0, Tolerance.NewtonStep, MostUnaidedSteps);
        return newton.IsAtOptimum ? new([.. newton.Weights], target.Translate(certificate!), Engine.Newton) : null;
    }

    private bool IsWidelyHeld(double[] weights)
    {
        bool IsOffBounds(double weight, int j) => weight > problem.Region.Lower[j] && weight < problem.Region.Upper[j];
        return weights.Where(IsOffBounds).Count() >= Basis.Large;
    }

    // Starts from the last optimum, moved to the new target along its Newton direction, if that is less risky than the
    // minimax portfolio, where that is given.
    private bool TryWarmStart(GrowthNewton method, Region region, double[] feasible, Outcomes? safest)
    {
        if (!method.IsAtOptimum)
        {
            return false;
        }

        double[] predicted = method.Predict(region, feasible);
        Outcomes outcomes = predictedBuffer.Of(predicted);
        double riskiness = Measure.Evaluate(outcomes);
        bool isUsable = riskiness > 0 && double.IsFinite(riskiness);
        double toBeat = riskiness * (1 + Tolerance.NewtonGap);
        if (!isUsable || (safest is { } rival && RiskinessIsAtMost(rival, toBeat)))
        {
            return false;
        }

        method.Resume(predicted, outcomes, riskiness);
        return true;
    }
}
