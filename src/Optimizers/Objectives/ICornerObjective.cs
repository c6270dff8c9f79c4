using PortfolioOpt.Optimizers.Engines;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>A descriptor whose engine finds every corner of the frontier.</summary>
internal interface ICornerObjective
{
    /// <summary>The measures that have such a descriptor, for messages.</summary>
    const string Names = "volatility, es, worst, mad and lpm";

    /// <summary>The checked corners under linear constraints, from least risk upward.</summary>
    Frontier Corners(SolveRun run);
}
