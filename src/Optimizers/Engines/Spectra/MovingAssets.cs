namespace PortfolioOpt.Optimizers.Engines.Spectra;

/// <summary>
/// The assets that the steps of one solve may move. They are joined by the most promising of the rest, and none leaves.
/// </summary>
internal sealed class MovingAssets(Region region)
{
    private const int LeastNewcomers = 6;

    // A solve also starts with this many assets that the last one came nearest to moving.
    private const int RunnersUp = 3;

    // The fall in the risk per unit by which each asset would move off its bound.
    private readonly double[] gains = new double[region.AssetCount];
    private readonly bool[] isMoving = new bool[region.AssetCount];

    public int[] Assets { get; private set; } = [];

    /// <summary>Starts with the assets that are off their bounds, or have moved since the last solve.</summary>
    public void StartAt(double[] weights, double[] lastWeights)
    {
        for (int j = 0; j < weights.Length; j++)
        {
            bool isOffBounds = weights[j] > region.Lower[j] && weights[j] < region.Upper[j];
            isMoving[j] = isOffBounds || weights[j] != lastWeights[j];
        }

        AddBest(RunnersUp, leastGain: double.NegativeInfinity);
    }

    /// <summary>Adds assets that would gain more than the tolerance by moving. False if there is none.</summary>
    public bool TryAdd(double[] weights, double[] reducedCosts, double tolerance)
    {
        bool hasNewcomer = false;
        for (int j = 0; j < weights.Length; j++)
        {
            double ifRaised = weights[j] < region.Upper[j] ? -reducedCosts[j] : double.NegativeInfinity;
            double ifLowered = weights[j] > region.Lower[j] ? reducedCosts[j] : double.NegativeInfinity;
            gains[j] = Math.Max(ifRaised, ifLowered);
            hasNewcomer |= !isMoving[j] && gains[j] > tolerance;
        }

        if (hasNewcomer)
        {
            AddBest(Math.Max(LeastNewcomers, Assets.Length / 4), tolerance);
        }

        return hasNewcomer;
    }

    private void AddBest(int count, double leastGain)
    {
        IEnumerable<int> all = Enumerable.Range(0, gains.Length);
        IEnumerable<int> candidates = all.Where(j => !isMoving[j] && gains[j] >= leastGain);
        foreach (int j in candidates.OrderByDescending(j => gains[j]).Take(count))
        {
            isMoving[j] = true;
        }

        Assets = [.. all.Where(j => isMoving[j])];
    }
}
