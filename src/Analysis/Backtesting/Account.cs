using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>The books of one strategy: its weights as they drift, its trades and its returns.</summary>
internal sealed class Account(ReturnHistory history, Windows windows, BacktestOptions options)
{
    private readonly double[] weights = options
        .Initial?.AlignTo(windows.Assets, "Initial holdings", missing: 0)
        .Values.ToArray()
        ?? new double[windows.Assets.Count];

    public List<double> Returns { get; } = [];

    public List<Rebalance> Rebalances { get; } = [];

    /// <summary>Whether a return of -100% or worse has ended the strategy.</summary>
    public bool IsRuined { get; private set; }

    /// <summary>The drifted weights of a window's assets.</summary>
    public AssetVector HeldOf(ScenarioSet window)
    {
        string[] assets = [.. window.Assets.Where(asset => asset != options.Benchmark)];
        return new AssetVector(assets, Array.ConvertAll(assets, asset => weights[windows.Assets.IndexOf(asset)]));
    }

    /// <summary>Trades as decided, and holds until the next rebalance.</summary>
    public void Follow(Decision decision, int row)
    {
        double cost = options.CostRate * Trade(decision, row);
        int end = row + Math.Min(options.Step, history.Count - row);
        for (int t = row; t < end && !IsRuined; t++)
        {
            Hold(t, t == row ? cost : 0);
        }
    }

    private double Trade(Decision decision, int row)
    {
        // Without an answer the holdings stay, but for those whose prices have stopped.
        AssetVector target = decision.Weights?.AlignTo(windows.Assets, "Weights", missing: 0)
            ?? new(
                windows.Assets,
                [
                    .. weights.Select(
                        (weight, j) => double.IsNaN(history.ReturnsOf(windows.Columns[j])[row - 1]) ? 0 : weight
                    ),
                ]
            );
        double turnover = target.Zip(weights, (to, from) => Math.Abs(to.Value - from)).Sum();
        Rebalances.Add(
            new Rebalance(row, target, turnover)
            {
                Failure = decision.Failure,
                Reason = decision.Reason,
                Status = decision.Status,
                PredictedRisks = decision.PredictedRisks,
                PredictedMean = decision.PredictedMean,
                IsFromCash = Array.TrueForAll(weights, weight => weight == 0),
            }
        );
        target.Values.CopyTo(weights);
        return turnover;
    }

    // w ← w (1 + r) / (1 + w·r). The cost is paid from all holdings alike, so it leaves the weights as they are.
    private void Hold(int row, double cost)
    {
        double gross = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            double move = history.ReturnsOf(windows.Columns[j])[row];
            if (!double.IsNaN(move))
            {
                gross += weights[j] * move;
                weights[j] *= 1 + move;
            }
        }

        Returns.Add(gross - cost);
        IsRuined = gross - cost <= -1;
        TensorPrimitives.Divide(weights, 1 + gross, weights);
    }
}
