namespace PortfolioOpt.Optimizers.Checking;

/// <summary>What an engine proposes, before the check. Nothing in it is trusted.</summary>
internal sealed record Candidate(double[] Weights, Certificate Certificate, Engine Engine);

/// <summary>
/// An engine's evidence for a lower bound. Wrong evidence gives a weak bound, never a false one, except for
/// <see cref="SolverBound"/>.
/// </summary>
internal sealed record Certificate
{
    /// <summary>The dual weight of each scenario.</summary>
    public double[] ScenarioWeights { get; init; } = [];

    /// <summary>
    /// The rise in the objective per unit rise in the limit of each row of the region; empty for all 0.
    /// </summary>
    public double[] RowPrices { get; init; } = [];

    /// <summary>The rise in the objective per unit rise in the target.</summary>
    public double MeanPrice { get; init; }

    /// <summary>The bound of a branch-and-bound solver, which has no short proof and is taken on its word.</summary>
    public double SolverBound { get; init; } = double.NegativeInfinity;
}
