using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers;

/// <summary>
/// The weights that an <see cref="IAllocator"/> chose for a problem. They name its assets and meet its budget; the rest
/// of its mandate may be broken, which <see cref="Breach"/> says. Immutable.
/// </summary>
public sealed class Allocation
{
    private readonly PortfolioProblem problem;

    /// <summary>Checks weights against the problem that they were chosen for.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="weights">Fractions of the capital, joined by name. An asset without one is not held.</param>
    /// <exception cref="InputException">A weight names an unknown asset, or the weights do not sum to 1.</exception>
    public Allocation(PortfolioProblem problem, AssetVector weights)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(weights);
        this.problem = problem;
        Weights = weights.AlignTo(problem.Assets, "Weights", missing: 0);
        RequireBudget();
    }

    internal Allocation(PortfolioProblem problem, Portfolio solution)
    {
        this.problem = problem;
        Weights = solution.Weights;
        Solution = solution;
    }

    /// <summary>The weight of every asset of the problem, held or not.</summary>
    public AssetVector Weights { get; }

    /// <summary>An objective's checked answer, with its risk and bound; null for weights that follow a rule.</summary>
    public Portfolio? Solution { get; }

    /// <summary>The name of a limit of the mandate that the weights break; null if they break none.</summary>
    /// <exception cref="InputException">
    /// A setting of the mandate is out of range, or names an unknown asset.
    /// </exception>
    public string? Breach => Solution is null ? FindBreach() : null;

    /// <summary>
    /// Runs an allocator that may be a user's. Its errors are given its name, and an answer to another problem keeps
    /// only its weights, since what was checked or proven there need not hold here.
    /// </summary>
    /// <exception cref="InputException">The allocator gave no weights that suit the problem.</exception>
    internal static Allocation By(IAllocator allocator, PortfolioProblem problem, CancellationToken token)
    {
        try
        {
            Allocation allocation = allocator.Allocate(problem, token)
                ?? throw new InputException("It returned null. Throw a NoSolutionException where there is no answer.");
            return allocation.problem == problem ? allocation : new Allocation(problem, allocation.Weights);
        }
        catch (InputException fault)
        {
            throw new InputException(
                $"The allocator '{allocator.Name}' gave no usable weights. {fault.Message}",
                fault
            );
        }
    }

    private void RequireBudget()
    {
        Budget budget = problem.Constraints.Budget;
        if (!Compliance.MeetsBudget(budget, Weights.Values))
        {
            double sum = TensorPrimitives.Sum(Weights.Values);
            throw new InputException(Invariant($"The weights sum to {sum:G12}, not {budget.Total}. Rescale them."));
        }
    }

    private string? FindBreach()
    {
        try
        {
            return new Compliance(problem.Resolved, Weights).Broken(target: null);
        }
        catch (NoSolutionException)
        {
            return "the constraints, which no portfolio can meet";
        }
    }
}
