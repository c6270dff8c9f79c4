namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>What a strategy held from one row on.</summary>
public sealed record Rebalance
{
    internal Rebalance(int row, AssetVector weights, double turnover)
    {
        Row = row;
        Weights = weights;
        Turnover = turnover;
    }

    /// <summary>The index of the first return held, from 0. The fit saw only earlier rows.</summary>
    public int Row { get; }

    /// <summary>
    /// The weight of every asset of the history but a benchmark. What they lack to 1 is cash, which earns nothing.
    /// </summary>
    public AssetVector Weights { get; }

    /// <summary>The sum of absolute changes from the drifted weights.</summary>
    public double Turnover { get; }

    /// <summary>The cost rate times the turnover, as a share of the capital. It comes off the next return.</summary>
    public double Cost { get; internal init; }

    /// <summary>Why the window has no answer, so that the holdings were kept; null where it has one.</summary>
    public string? Failure { get; internal init; }

    /// <summary>
    /// The kind of <see cref="Failure"/>; null where there is none, or where the solver failed its check.
    /// </summary>
    public NoSolutionReason? Reason { get; internal init; }

    /// <summary>
    /// Whether the weights are proven optimal; null for those of a rule, or a window without an answer.
    /// </summary>
    public SolveStatus? Status { get; internal init; }

    /// <summary>
    /// The name of a limit of the mandate that the weights break; null if they break none. Those of an objective can
    /// do so only through an asset that cannot be traded. The two yardsticks are not tested.
    /// </summary>
    public string? Breach { get; internal init; }

    /// <summary>The holdings that had no price to trade at, and so kept their drifted weights.</summary>
    public IReadOnlyList<string> Frozen { get; internal init; } = [];

    /// <summary>
    /// Each measure of the backtest for these weights, on the window. Empty where the window has no answer.
    /// </summary>
    public IReadOnlyList<double> PredictedRisks { get; internal init; } = [];

    /// <summary>The expected return of these weights before costs. NaN where the window has no answer.</summary>
    public double PredictedMean { get; internal init; }

    /// <summary>Whether nothing but cash was held before.</summary>
    public bool IsFromCash { get; internal init; }
}
