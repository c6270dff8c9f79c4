namespace PortfolioOpt.Measures.Gambles;

/// <summary>What became of wealth, in the unit of the gamble, over all paths of repeated play.</summary>
public sealed record PlayRecord
{
    internal PlayRecord(
        double lowestWealth,
        double shareRuined,
        double shareStopped,
        double medianWealth,
        double meanWealth
    )
    {
        LowestWealth = lowestWealth;
        ShareRuined = shareRuined;
        ShareStopped = shareStopped;
        MedianWealth = medianWealth;
        MeanWealth = meanWealth;
    }

    /// <summary>The least wealth in any round of any path.</summary>
    public double LowestWealth { get; }

    /// <summary>The share of paths whose wealth fell to 0 or below.</summary>
    public double ShareRuined { get; }

    /// <summary>The share of paths that ended with too little to play on, ruined ones included.</summary>
    public double ShareStopped { get; }

    /// <summary>The median final wealth: the lower middle path, if there are two.</summary>
    public double MedianWealth { get; }

    /// <summary>The mean final wealth.</summary>
    public double MeanWealth { get; }
}
