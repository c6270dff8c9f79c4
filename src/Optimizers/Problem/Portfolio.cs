namespace PortfolioOpt.Optimizers;

/// <summary>An answer that has passed the independent check. Figures are per period of the data. Immutable.</summary>
public sealed record Portfolio
{
    private readonly Lazy<IReadOnlyList<BindingLimit>> binding;

    internal Portfolio(RiskMeasure objective, AssetVector weights, Func<IReadOnlyList<BindingLimit>> binding)
    {
        Objective = objective;
        Weights = weights;
        this.binding = new(binding);
    }

    /// <summary>The measure that was minimised.</summary>
    public RiskMeasure Objective { get; }

    /// <summary>The weight of every asset, held or not. They sum to 1.</summary>
    public AssetVector Weights { get; }

    /// <summary>The mean that was asked for; null for the portfolio of least risk.</summary>
    public ReturnTarget? Target { get; internal init; }

    /// <summary>
    /// The expected return, from the problem's <see cref="PortfolioProblem.Means"/>, after the costs of trading.
    /// </summary>
    public double Mean { get; internal init; }

    /// <summary>The sum of absolute changes from the current holdings; null where the problem has none.</summary>
    public double? Turnover { get; internal init; }

    /// <summary>The value of <see cref="Objective"/>, recomputed from the weights.</summary>
    public double Risk { get; internal init; }

    /// <summary>
    /// No portfolio that meets the constraints and the target has less risk than this. Negative infinity if no bound is
    /// known.
    /// </summary>
    public double LowerBound { get; internal init; }

    /// <summary>Whether the portfolio is proven to have the least risk.</summary>
    public SolveStatus Status => Risk - LowerBound <= ClosedGap ? SolveStatus.Optimal : SolveStatus.Feasible;

    /// <summary>The engine that found the weights.</summary>
    public Engine Engine { get; internal init; }

    /// <summary>What a reader should know about this answer, in plain sentences.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The constraints that are met with nothing to spare, and what each costs in risk.</summary>
    public IReadOnlyList<BindingLimit> Binding => binding.Value;

    /// <summary>The largest distance between the risk and its bound that counts as none.</summary>
    internal double ClosedGap { get; init; }

    /// <summary>The same portfolio, with these notes added unless it is proven optimal.</summary>
    internal Portfolio NotedIfUnproven(params IEnumerable<string> notes) =>
        Status == SolveStatus.Optimal ? this : this with { Notes = [.. Notes, .. notes] };
}
