namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>An asset that is held long (1) or short (-1).</summary>
internal readonly record struct Holding(int Asset, int Sign);

/// <summary>The portfolio of least risk on one choice of holdings.</summary>
/// <param name="Holdings">Those whose weight is not 0, in the order of the assets.</param>
/// <param name="Weights">The weight of each.</param>
/// <param name="Risk">The risk.</param>
internal sealed record Trial(Holding[] Holdings, double[] Weights, double Risk)
{
    /// <summary>From the weight of every asset.</summary>
    public static Trial Of(ReadOnlySpan<double> weights, double risk) =>
        new(HoldingsOf(weights), Array.FindAll(weights.ToArray(), weight => weight != 0), risk);

    public static Holding[] HoldingsOf(ReadOnlySpan<double> weights) =>
        [.. weights.ToArray().Select((weight, j) => new Holding(j, Math.Sign(weight))).Where(held => held.Sign != 0)];

    /// <summary>The weight of every asset, held or not.</summary>
    public double[] AllWeights(int assetCount)
    {
        double[] all = new double[assetCount];
        for (int i = 0; i < Holdings.Length; i++)
        {
            all[Holdings[i].Asset] = Weights[i];
        }

        return all;
    }

    /// <summary>The holdings without the smallest of those that may go.</summary>
    public Holding[] WithoutSmallest(int count, HoldingLimits limits)
    {
        double Size(int i) => limits.MustHold(Holdings[i].Asset) ? double.MaxValue : Math.Abs(Weights[i]);
        return [.. Enumerable.Range(0, Holdings.Length).OrderBy(Size).Skip(count).Order().Select(i => Holdings[i])];
    }

    /// <summary>Whether the risk is lower by more than rounding.</summary>
    public bool Beats(Trial other) => Risk < other.Risk - (Tolerance.Improvement * Math.Abs(other.Risk));
}
