namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>What a strategy made of one window: weights over the window's assets, or why there are none.</summary>
internal sealed record Decision(AssetVector? Weights)
{
    public SolveStatus? Status { get; init; }

    public string? Breach { get; init; }

    public string? Failure { get; init; }

    public NoSolutionReason? Reason { get; init; }

    public IReadOnlyList<double> PredictedRisks { get; init; } = [];

    public double PredictedMean { get; init; } = double.NaN;

    public static Decision Unanswered(string failure, NoSolutionReason? reason) =>
        new(Weights: null) { Failure = failure, Reason = reason };
}
