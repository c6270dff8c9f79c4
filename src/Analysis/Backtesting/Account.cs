using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>The books of one strategy: its weights as they drift, its trades and its returns.</summary>
internal sealed class Account(Windows windows, BacktestOptions options)
{
    private readonly double[] weights = InitialWeights(options.Initial, windows.Assets);

    // By asset: what was paid out at a last price, as a share of the wealth. It takes the move if prices return.
    private readonly double[] paidOut = new double[windows.Assets.Count];

    // What is held outside the walk's assets, until the first rebalance sells it.
    private AssetVector? others = Outside(options.OtherHoldings, windows.Assets);

    // The cost of the last trade, until a return has borne it.
    private double unpaidCost;

    public List<double> Returns { get; } = [];

    public List<Rebalance> Rebalances { get; } = [];

    /// <summary>Whether a return of -100% or worse has ended the strategy.</summary>
    public bool IsRuined { get; private set; }

    private int NextRow => options.Window + Returns.Count;

    /// <summary>The drifted weights of a window's assets, and then any other holdings.</summary>
    public AssetVector WeightsIn(ScenarioSet window)
    {
        AssetVector held = WeightsOf([.. window.Assets.Where(asset => windows.Assets.IndexOf(asset) >= 0)]);
        return others is null ? held : new(held.Assets.Concat(others.Assets), [.. held.Values, .. others.Values]);
    }

    /// <summary>
    /// The drifted weights of the assets that cannot be traded now, and are either held or only on holiday; null if
    /// there are none.
    /// </summary>
    public AssetVector? FrozenWeights()
    {
        bool IsFrozen(TradingRecord asset, int j) =>
            asset.IsClosed(NextRow) && (weights[j] != 0 || asset.CanFit(NextRow));
        string[] frozen = [.. windows.Records.Where(IsFrozen).Select(asset => asset.Name)];
        return frozen.Length > 0 ? WeightsOf(frozen) : null;
    }

    /// <summary>Lets the weights drift through the rows before this one.</summary>
    public void HoldUntil(int row)
    {
        while (NextRow < row && !IsRuined)
        {
            Hold(NextRow);
        }
    }

    /// <summary>Trades as decided. Without an answer the holdings stay, except those that have no prices.</summary>
    public void Trade(Decision decision)
    {
        int row = NextRow;
        double[] target = decision.Weights?.AlignTo(windows.Assets, "Weights", missing: 0).Values.ToArray() ?? Kept();
        List<string> frozen = [];
        foreach ((int j, TradingRecord asset) in windows.Records.Index())
        {
            if (asset.IsGivenUp(row))
            {
                paidOut[j] += weights[j];
            }
            else if (asset.IsClosed(row) && weights[j] != 0)
            {
                target[j] = weights[j];
                frozen.Add(asset.Name);
            }
        }

        double othersSold = others?.Sum(held => Math.Abs(held.Value)) ?? 0;
        double turnover = target.Zip(weights, (to, from) => Math.Abs(to - from)).Sum() + othersSold;
        unpaidCost = options.CostRate * turnover;
        Rebalances.Add(
            new Rebalance(row, new AssetVector(windows.Assets, target), turnover)
            {
                Cost = unpaidCost,
                Failure = decision.Failure,
                Reason = decision.Reason,
                Status = decision.Status,
                Breach = decision.Breach,
                Frozen = frozen.Count > 0 ? frozen : Array.Empty<string>(),
                PredictedRisks = decision.PredictedRisks,
                PredictedMean = decision.PredictedMean,
                IsFromCash = othersSold == 0 && Array.TrueForAll(weights, weight => weight == 0),
            }
        );
        target.CopyTo(weights, 0);
        others = null;
    }

    private static double[] InitialWeights(AssetVector? initial, AssetList assets) =>
        initial is null
            ? new double[assets.Count]
            : initial.AlignTo(assets, "Initial holdings", missing: 0).Values.ToArray();

    private static AssetVector? Outside(AssetVector? others, AssetList assets) =>
        others?.Assets.FirstOrDefault(name => assets.Match(name) >= 0) is { } known
            ? throw new InputException($"'{known}' is an asset of the history. Give it among the initial holdings.")
            : others;

    private AssetVector WeightsOf(string[] assets) =>
        new(assets, Array.ConvertAll(assets, asset => weights[windows.Assets.IndexOf(asset)]));

    // The weights of the assets that trade.
    private double[] Kept() =>
        [.. weights.Zip(windows.Records, (weight, asset) => double.IsNaN(asset.Returns[NextRow - 1]) ? 0 : weight)];

    // w ← w (1 + r) / (1 + w·r). The cost is paid from all holdings alike, so it leaves the weights as they are.
    private void Hold(int row)
    {
        double gross = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            double assetReturn = windows.Records[j].Returns[row];
            if (!double.IsNaN(assetReturn))
            {
                gross += (weights[j] + paidOut[j]) * assetReturn;
                weights[j] *= 1 + assetReturn;
                paidOut[j] = 0;
            }
        }

        double net = gross - unpaidCost;
        unpaidCost = 0;
        Returns.Add(net);
        IsRuined = net <= -1;
        TensorPrimitives.Divide(weights, 1 + gross, weights);
        TensorPrimitives.Divide(paidOut, 1 + net, paidOut);
    }
}
