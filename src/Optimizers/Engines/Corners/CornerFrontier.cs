using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Corners;

/// <summary>A frontier that is given whole by its corners.</summary>
internal static class CornerFrontier
{
    public const string EndlessNote =
        "The mean has no limit: the last point is not a corner, "
        + "and the frontier goes on along the line through the last two.";

    /// <exception cref="InputException">The frontier has no corners, or no engine that finds them.</exception>
    public static Frontier Of(SolveRun run)
    {
        if (ObjectiveCatalog.Find(run.Objective) is not ICornerObjective objective)
        {
            throw new InputException(
                $"The corners of a frontier are found for {ICornerObjective.Names}, and not for {run.Objective.Title}. "
                    + "Ask for evenly spaced points."
            );
        }

        if (!run.Constraints.AreLinear)
        {
            throw new InputException(
                "Under limits on holdings or on another measure, the frontier is not made of corners. "
                    + "Ask for evenly spaced points."
            );
        }

        return objective.Corners(run);
    }
}
