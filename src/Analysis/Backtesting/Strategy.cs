namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>An allocator as a backtest runs it: a rule that picks weights from one window.</summary>
public sealed class Strategy : IAllocator
{
    private readonly IAllocator allocator;

    private Strategy(IAllocator allocator, bool isBuiltIn)
    {
        this.allocator = allocator;
        IsBuiltIn = isBuiltIn;
        Name = allocator.Name;
    }

    /// <summary>The yardstick that holds every asset alike. It ignores the mandate, and pays the costs.</summary>
    public static Strategy EqualWeights { get; } = new(Allocator.EqualWeights, isBuiltIn: true);

    /// <summary>
    /// The yardstick with weights in proportion to 1 / each asset's volatility in the window, whatever the estimates
    /// and the benchmark. It ignores the mandate, and pays the costs.
    /// </summary>
    public static Strategy InverseVolatility { get; } = new(Allocator.InverseVolatility, isBuiltIn: true);

    /// <summary>The name for people.</summary>
    public string Name { get; }

    /// <summary>The measure that is minimised; null for a yardstick or an allocator of your own.</summary>
    public RiskMeasure? Objective => (allocator as ObjectiveAllocator)?.Objective;

    /// <summary>
    /// Whether this is an objective, which checks its own answer, or a yardstick, which is known to ignore the mandate.
    /// </summary>
    internal bool IsBuiltIn { get; }

    /// <summary>The portfolio of least risk, at a mean if one is given.</summary>
    public static Strategy Minimizing(RiskMeasure objective, ReturnTarget? target = null) =>
        new(Allocator.Minimizing(objective, target), isBuiltIn: true);

    /// <summary>The efficient portfolio that best meets a goal.</summary>
    public static Strategy Seeking(RiskMeasure objective, Goal goal) =>
        new(Allocator.Seeking(objective, goal), isBuiltIn: true);

    /// <summary>
    /// Any allocator, such as your own, on each window's problem. Weights that break the mandate are held all the same,
    /// and <see cref="Rebalance.Breach"/> and the backtest's notes say so. A strategy is returned as it is.
    /// </summary>
    public static Strategy Of(IAllocator allocator)
    {
        ArgumentNullException.ThrowIfNull(allocator);
        return allocator as Strategy ?? new Strategy(allocator, isBuiltIn: false);
    }

    /// <summary>
    /// Chooses the weights for one problem. With no window at hand, <see cref="InverseVolatility"/> is
    /// <see cref="Allocator.InverseVolatility"/>.
    /// </summary>
    Allocation IAllocator.Allocate(PortfolioProblem problem, CancellationToken cancellationToken) =>
        allocator.Allocate(problem, cancellationToken);

    internal Decision Choose(PortfolioProblem problem, ScenarioSet window, CancellationToken token)
    {
        try
        {
            Allocation allocation = Allocate(problem, window, token);
            return new Decision(allocation.Weights)
            {
                Status = allocation.Solution?.Status,
                Breach = IsBuiltIn ? null : allocation.Breach,
            };
        }
        catch (NoSolutionException none)
        {
            return Decision.Unanswered(none.Message, none.Reason);
        }
        catch (SolveFailedException failed)
        {
            return Decision.Unanswered(failed.Message, reason: null);
        }
    }

    private Allocation Allocate(PortfolioProblem problem, ScenarioSet window, CancellationToken token)
    {
        if (this == InverseVolatility)
        {
            var volatility = new Volatility();
            double InWindow(string asset) => volatility.Evaluate(window.OutcomesOf(window.Assets.IndexOf(asset)));
            return InverseVolatilityAllocator.From(problem, problem.Assets.Select(InWindow));
        }

        return IsBuiltIn ? allocator.Allocate(problem, token) : Allocation.By(allocator, problem, token);
    }
}
