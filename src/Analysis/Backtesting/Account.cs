using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>The books of one strategy: its weights as they drift, its trades and its returns.</summary>
internal sealed class Account(ReturnHistory history, Windows windows, BacktestOptions options)
{
    private readonly double[] weights = InitialWeights(options.Initial, windows.Assets);

    public List<double> Returns { get; } = [];

    public List<Rebalance> Rebalances { get; } = [];

    /// <summary>Whether a return of -100% or worse has ended the strategy.</summary>
    public bool IsRuined { get; private set; }

    /// <summary>The drifted weights of a window's assets.</summary>
    public AssetVector WeightsIn(ScenarioSet window)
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

    private static double[] InitialWeights(AssetVector? initial, AssetList assets) =>
        initial is null
            ? new double[assets.Count]
            : initial.AlignTo(assets, "Initial holdings", missing: 0).Values.ToArray();

    // Returns the turnover.
    private double Trade(Decision decision, int row)
    {
        AssetVector target = decision.Weights?.AlignTo(windows.Assets, "Weights", missing: 0) ?? KeptWeights(row);
        double turnover = target.Zip(weights, (to, from) => Math.Abs(to.Value - from)).Sum();
        Rebalances.Add(
            new Rebalance(row, target, turnover)
            {
                Failure = decision.Failure,
                Reason = decision.Reason,
                Status = decision.Status,
                Breach = decision.Breach,
                PredictedRisks = decision.PredictedRisks,
                PredictedMean = decision.PredictedMean,
                IsFromCash = Array.TrueForAll(weights, weight => weight == 0),
            }
        );
        target.Values.CopyTo(weights);
        return turnover;
    }

    // Without an answer the holdings stay, except that an asset with no price on the row before is sold.
    private AssetVector KeptWeights(int row)
    {
        bool HasPrice(int j) => !double.IsNaN(history.ReturnsOf(windows.Columns[j])[row - 1]);
        return new AssetVector(windows.Assets, [.. weights.Select((weight, j) => HasPrice(j) ? weight : 0)]);
    }

    // w ← w (1 + r) / (1 + w·r). The cost is paid from all holdings alike, so it leaves the weights as they are.
    private void Hold(int row, double cost)
    {
        double gross = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            double assetReturn = history.ReturnsOf(windows.Columns[j])[row];
            if (!double.IsNaN(assetReturn))
            {
                gross += weights[j] * assetReturn;
                weights[j] *= 1 + assetReturn;
            }
        }

        Returns.Add(gross - cost);
        IsRuined = gross - cost <= -1;
        TensorPrimitives.Divide(weights, 1 + gross, weights);
    }
}
