namespace PortfolioOpt.Optimizers;

/// <summary>
/// Splits each weight at 0 and at its current value into pieces that sum to it, so that leverage, turnover and costs
/// become linear and no engine needs to know of them. The first piece carries the weight up to the first split, and
/// each later one the part beyond its own start. Filling the pieces out of order only overstates those sums, so the
/// split problem has the same optimum. Without such limits every asset is one piece.
/// </summary>
internal sealed class Segments
{
    private readonly (int Asset, double Start, double End)[] pieces;
    private readonly int assetCount;

    public Segments(Region region, Constraints constraints, double[]? current)
    {
        assetCount = region.AssetCount;
        List<(int, double, double)> all = new(assetCount);
        for (int j = 0; j < assetCount; j++)
        {
            double start = double.NegativeInfinity;
            double zero = double.IsFinite(constraints.MaxLeverage) ? 0 : start;
            double held = current?[j] ?? start;
            foreach (double split in (ReadOnlySpan<double>)[Math.Min(zero, held), Math.Max(zero, held)])
            {
                if (split > Math.Max(start, region.Lower[j]) && split < region.Upper[j])
                {
                    all.Add((j, start, split));
                    start = split;
                }
            }

            all.Add((j, start, double.PositiveInfinity));
        }

        pieces = [.. all];
    }

    /// <summary>Whether every asset is one piece.</summary>
    public bool AreWhole => pieces.Length == assetCount;

    public int Count => pieces.Length;

    public int AssetOf(int piece) => pieces[piece].Asset;

    /// <summary>Gives each piece the value of its asset.</summary>
    public T[] Repeat<T>(T[] perAsset) =>
        AreWhole ? perAsset : Array.ConvertAll(pieces, piece => perAsset[piece.Asset]);

    /// <summary>The pieces of some weights, or of some bounds, filled in order.</summary>
    public double[] Split(double[] weights) =>
        AreWhole
            ? weights
            : Array.ConvertAll(pieces, piece =>
                double.IsInfinity(piece.Start)
                    ? Math.Min(weights[piece.Asset], piece.End)
                    : Math.Clamp(weights[piece.Asset], piece.Start, piece.End) - piece.Start
            );

    public double[] Join(double[] values)
    {
        if (AreWhole)
        {
            return values;
        }

        double[] weights = new double[assetCount];
        for (int k = 0; k < pieces.Length; k++)
        {
            weights[pieces[k].Asset] += values[k];
        }

        return Array.ConvertAll(weights, weight => Math.Abs(weight) < Tolerance.Snap ? 0 : weight);
    }

    public Region Split(Region region) =>
        AreWhole
            ? region
            : new Region(
                Split(region.Lower),
                Split(region.Upper),
                Array.ConvertAll(region.Rows, row => row with { Coefficients = Repeat(row.Coefficients) })
            );

    /// <summary>
    /// Σ |weight - origin| as slopes · pieces + constant, within the bounds for which the pieces were made.
    /// </summary>
    public (double[] Slopes, double Constant) Distance(double[] origins, Region whole)
    {
        double[] slopes = Array.ConvertAll(pieces, piece =>
            Math.Min(piece.End, whole.Upper[piece.Asset]) <= origins[piece.Asset] ? -1.0 : 1
        );
        return (
            slopes,
            pieces.Select((piece, k) => double.IsInfinity(piece.Start) ? -slopes[k] * origins[piece.Asset] : 0).Sum()
        );
    }
}
