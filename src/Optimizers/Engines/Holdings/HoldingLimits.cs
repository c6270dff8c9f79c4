namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>A holding that may be taken up, and the weights that it may have within its first piece.</summary>
internal readonly record struct Entrant(Holding Holding, double Min, double Max);

/// <summary>What the mandate allows each holding, and the pieces of its weight (see <see cref="Segments"/>).</summary>
internal sealed class HoldingLimits
{
    private readonly Region whole;
    private readonly double[] least;
    private readonly int[] firstPieces;

    // The weight at which each piece is full.
    private readonly double[] ends;

    public HoldingLimits(ResolvedProblem problem)
    {
        Constraints settings = problem.Source.Constraints;
        whole = problem.Whole;
        least = [.. problem.Source.Assets.Select(settings.MinHoldingOf)];
        Most = settings.MaxAssets ?? int.MaxValue;
        FixesSides = settings.MinHolding > 0;
        firstPieces = new int[whole.AssetCount + 1];
        ends = [.. problem.Region.Upper];
        for (int k = 0; k < ends.Length; k++)
        {
            int asset = problem.Segments.AssetOf(k);
            ends[k] += k > firstPieces[asset] ? ends[k - 1] : 0;
            firstPieces[asset + 1] = k + 1;
        }

        IEnumerable<Entrant> BothSides(int asset) => [EntrantOf(new(asset, 1)), EntrantOf(new(asset, -1))];
        static bool IsPossible(Entrant entrant) => entrant.Min <= entrant.Max && (entrant.Min < 0 || entrant.Max > 0);
        Entrants = [.. Enumerable.Range(0, AssetCount).SelectMany(BothSides).Where(IsPossible)];
        EntrantPieces = Array.ConvertAll(Entrants, entrant => PieceAt(entrant.Holding.Asset, 0, entrant.Holding.Sign));
    }

    public int AssetCount => whole.AssetCount;

    /// <summary>The largest number of holdings.</summary>
    public int Most { get; }

    /// <summary>Whether a least holding keeps a weight from passing between long and short.</summary>
    public bool FixesSides { get; }

    /// <summary>Each asset long and each short, as far as that is allowed.</summary>
    public Entrant[] Entrants { get; }

    /// <summary>The piece that changes as each of the <see cref="Entrants"/> leaves 0.</summary>
    public int[] EntrantPieces { get; }

    public bool MustHold(int asset) => whole.Lower[asset] > 0 || whole.Upper[asset] < 0;

    /// <summary>The weights that a holding may have. The limits cross if it is not allowed.</summary>
    public (double Min, double Max) RangeOf(Holding holding)
    {
        (int asset, int sign) = holding;
        double min = FixesSides && sign > 0 ? least[asset] : double.NegativeInfinity;
        double max = FixesSides && sign < 0 ? -least[asset] : double.PositiveInfinity;
        return (Math.Max(min, whole.Lower[asset]), Math.Min(max, whole.Upper[asset]));
    }

    public IEnumerable<int> PiecesOf(int asset) =>
        Enumerable.Range(firstPieces[asset], firstPieces[asset + 1] - firstPieces[asset]);

    /// <summary>The piece that changes as an asset's weight rises (1) or falls (-1) from a value.</summary>
    public int PieceAt(int asset, double weight, int direction)
    {
        int piece = firstPieces[asset];
        while (piece + 1 < firstPieces[asset + 1] && ends[piece] < weight + (direction * Tolerance.Constraint))
        {
            piece++;
        }

        return piece;
    }

    /// <summary>The weights over which a piece changes.</summary>
    public (double Start, double End) SpanOf(int asset, int piece) =>
        (piece > firstPieces[asset] ? ends[piece - 1] : whole.Lower[asset], ends[piece]);

    /// <summary>The value of a piece where its asset has this weight.</summary>
    public double PartOf(int asset, int piece, double weight)
    {
        double filled = Math.Min(weight, ends[piece]);
        return piece > firstPieces[asset] ? Math.Max(filled - ends[piece - 1], 0) : filled;
    }

    // A least holding may reach beyond the first piece.
    private Entrant EntrantOf(Holding holding)
    {
        (double min, double max) = RangeOf(holding);
        (double start, double end) = SpanOf(holding.Asset, PieceAt(holding.Asset, 0, holding.Sign));
        if (holding.Sign > 0)
        {
            min = Math.Max(min, 0);
            return new Entrant(holding, min, Math.Min(max, Math.Max(min, end)));
        }

        max = Math.Min(max, 0);
        return new Entrant(holding, Math.Max(min, Math.Min(max, start)), max);
    }
}
