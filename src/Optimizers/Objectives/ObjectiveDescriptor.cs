using PortfolioOpt.Optimizers.Engines;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// All that the optimizers know of one measure. Code that needs to tell measures apart asks this, and does not test the
/// measure's type.
/// </summary>
internal abstract class ObjectiveDescriptor(RiskMeasure measure)
{
    /// <summary>The solves that a search over holdings spends on a measure whose solves are slow.</summary>
    public const int FewHoldingsSolves = 150;

    public RiskMeasure Measure => measure;

    /// <summary>False where the measure's parameters rule that out.</summary>
    public virtual bool CanBeMinimised => true;

    /// <summary>False if a covariance is enough.</summary>
    public virtual bool NeedsScenarios => true;

    /// <summary>Whether the answer comes from a seeded search, which only an exact solve proves.</summary>
    public virtual bool IsSearched => false;

    /// <summary>The measure as a linear program for OR-Tools; null if it is not written as one.</summary>
    public virtual LinearForm? LinearForm => null;

    /// <summary>Whether <see cref="SolveOptions.UseReferenceEngine"/> is a choice that applies.</summary>
    public virtual bool TakesEngineChoice => LinearForm is not null;

    /// <summary>The solves that a search over holdings spends on one portfolio.</summary>
    public virtual int HoldingsSolves => 800;

    /// <summary>What a reader should know about a portfolio whose risk is 0; null for nothing.</summary>
    public virtual string? NoteAtZeroRisk => null;

    /// <summary>The solver of this objective under the whole mandate.</summary>
    /// <exception cref="InputException">The mandate cannot be combined with it.</exception>
    public abstract ObjectiveSolver CreateSolver(SolveRun run);

    /// <exception cref="InputException">The first engine, or the proof that is asked for, does not fit.</exception>
    public abstract void RequireMemory(ResolvedProblem problem);
}
