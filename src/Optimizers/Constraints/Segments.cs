namespace PortfolioOpt.Optimizers;

/// <summary>
/// Splits each weight at its kinks, such as 0 and its current value, into pieces that sum to it. Leverage, turnover and
/// costs then become linear, and no engine needs to know of them. The first piece carries the weight up to the first
/// kink, and each later one the part beyond its own start. Filling the pieces out of order only overstates those sums,
/// so the split problem has the same optimum. Without kinks every asset is one piece.
/// </summary>
internal sealed class Segments
{
    private readonly Region whole;
    private readonly Piece[] pieces;

    /// <param name="whole">The bounds on whole weights. A kink outside them splits nothing.</param>
    /// <param name="kinks">Any number of lists, each with one kink per asset.</param>
    public Segments(Region whole, IReadOnlyList<double[]> kinks)
    {
        this.whole = whole;
        List<Piece> all = new(whole.AssetCount);
        double[] splits = new double[kinks.Count];
        for (int j = 0; j < whole.AssetCount; j++)
        {
            for (int i = 0; i < splits.Length; i++)
            {
                splits[i] = kinks[i][j];
            }

            Array.Sort(splits);
            double start = double.NegativeInfinity;
            foreach (double split in splits)
            {
                if (split > Math.Max(start, whole.Lower[j]) && split < whole.Upper[j])
                {
                    all.Add(new Piece(j, start, split));
                    start = split;
                }
            }

            all.Add(new Piece(j, start, double.PositiveInfinity));
        }

        pieces = [.. all];
    }

    /// <summary>Whether every asset is one piece.</summary>
    public bool AreWhole => pieces.Length == whole.AssetCount;

    public int Count => pieces.Length;

    public int AssetOf(int piece) => pieces[piece].Asset;

    /// <summary>Gives each piece the value of its asset.</summary>
    public T[] Repeat<T>(T[] perAsset) =>
        AreWhole ? perAsset : Array.ConvertAll(pieces, piece => perAsset[piece.Asset]);

    /// <summary>The pieces of some weights, or of some bounds, filled in order.</summary>
    public double[] Split(double[] weights) =>
        AreWhole ? weights : Array.ConvertAll(pieces, piece => piece.PartOf(weights[piece.Asset]));

    public Region Split(Region region)
    {
        if (AreWhole)
        {
            return region;
        }

        Row[] rows = Array.ConvertAll(region.Rows, row => row with { Coefficients = Repeat(row.Coefficients) });
        return new Region(Split(region.Lower), Split(region.Upper), rows);
    }

    /// <summary>The whole weights of some pieces.</summary>
    public double[] Join(double[] values)
    {
        if (AreWhole)
        {
            return values;
        }

        double[] weights = new double[whole.AssetCount];
        for (int k = 0; k < pieces.Length; k++)
        {
            weights[pieces[k].Asset] += values[k];
        }

        return Array.ConvertAll(weights, weight => Math.Abs(weight) < Tolerance.Snap ? 0 : weight);
    }

    /// <summary>Σ |weight - origin| as slopes · pieces + constant. The origins must be among the kinks.</summary>
    public (double[] Slopes, double Constant) Distance(double[] origins)
    {
        double[] slopes = new double[pieces.Length];
        double constant = 0;
        for (int k = 0; k < pieces.Length; k++)
        {
            Piece piece = pieces[k];
            bool isBelowOrigin = Math.Min(piece.End, whole.Upper[piece.Asset]) <= origins[piece.Asset];
            slopes[k] = isBelowOrigin ? -1 : 1;
            if (piece.IsFirst)
            {
                constant -= slopes[k] * origins[piece.Asset];
            }
        }

        return (slopes, constant);
    }

    /// <summary>The row <c>Σ |weight - origin| ≤ max</c>.</summary>
    public Row DistanceRow(double[] origins, double max)
    {
        (double[] slopes, double constant) = Distance(origins);
        return new Row(slopes, double.NegativeInfinity, max - constant);
    }

    private readonly record struct Piece(int Asset, double Start, double End)
    {
        public bool IsFirst => double.IsInfinity(Start);

        public double PartOf(double weight) => IsFirst ? Math.Min(weight, End) : Math.Clamp(weight, Start, End) - Start;
    }
}
