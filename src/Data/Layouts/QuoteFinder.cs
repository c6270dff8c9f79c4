namespace PortfolioOpt.Data;

/// <summary>The columns of one asset's open, high, low and close.</summary>
/// <param name="Open">The open, or one of the two columns that could be it.</param>
/// <param name="High">The high.</param>
/// <param name="Low">The low.</param>
/// <param name="Close">The close, or the other of those two.</param>
/// <param name="IsSure">Whether the open and the close were told apart.</param>
internal sealed record Quote(int Open, int High, int Low, int Close, bool IsSure)
{
    public int[] Columns => [Open, High, Low, Close];
}

/// <summary>
/// Recognises a quote from its numbers: two columns that keep changing places, between two that stay close above and
/// below them. The close is the one that the next open follows. Four assets can lie in that order too, but none of
/// them starts each day where another one ended.
/// </summary>
internal sealed class QuoteFinder(PriceSample sample, TextRow header)
{
    /// <summary>A table with more columns of numbers is not searched.</summary>
    public const int MostColumns = 32;

    private const double BadRowShare = 0.08;

    // Headings that are no fields speak for assets, so under a header it takes more rows to say otherwise.
    private const int FewestSteps = 3;
    private const int FewestStepsUnderHeader = 7;
    private const int FewestStepsToDoubt = 15;

    // How far the high and the low may be from the close, in typical moves: at most, and where nothing else tells.
    private const double WidestRange = 12;
    private const double NarrowRange = 4;

    // The logarithm of high over low that is plausible however little the close moves.
    private const double WidestUsualRange = 0.3;

    // The jump from the close to the next open is at most these shares of the jump from the open to the next close,
    // and of a move. For independent moves by day and by night of one size, they are 0.58 and 0.71.
    private const double GapToReverse = 0.85;
    private const double GapToMove = 0.95;

    // Against chance, both shares are lowered by this over the square root of the number of steps.
    private const double Margin = 0.6;
    private const double MarginUnderHeader = 1.4;

    // The open and the close change places in half of all steps, and two assets seldom.
    private const double FewestCrossings = 0.15;
    private const double ManyCrossings = 0.35;
    private const int CrossingsLostByChance = 2;

    // Among more columns than these within so many moves of one another, some four are in order by chance.
    private const double Neighbourhood = 30;
    private const int MostNeighbours = 10;
    private const int MostNeighboursToDoubt = 5;

    // Between dividends an adjusted close has the returns of the close.
    private const double AdjustedShare = 0.8;

    // Bid and ask, or raw and adjusted prices, differ in their returns by less than this share of a move.
    private const double SameAssetDivergence = 0.3;

    /// <summary>A quote for each asset that the columns hold; none if they are assets themselves.</summary>
    public Quote[] Find()
    {
        if (ByAbbreviations() is Quote headed)
        {
            return [headed];
        }

        if (sample.Steps < (header.IsInFile ? FewestStepsUnderHeader : FewestSteps))
        {
            return [];
        }

        List<Quote> quotes = [];
        foreach (Quote quote in Candidates().OrderBy(Doubt).ThenBy(quote => sample.Jump(quote.Close, quote.Open)))
        {
            if (quotes.TrueForAll(other => IsOfAnotherAsset(quote, other)))
            {
                quotes.Add(quote);
            }
        }

        return [.. quotes];
    }

    /// <summary>
    /// The column that is the close scaled down for later dividends and splits, or -1. One that has not differed from
    /// the close so far must stand right after it.
    /// </summary>
    public int AdjustedClose(Quote quote)
    {
        bool IsAdjusted(int column) =>
            sample.Steps >= FewestSteps
            && FieldWords.RoleInQuote(header[column]) == FieldRole.None
            && (column == quote.Close + 1 || !sample.AreEqual(column, quote.Close))
            && sample.RowsAbove(column, quote.Close) == 0
            && sample.Divergence(column, quote.Close) < SameAssetDivergence * sample.Move(quote.Close)
            && sample.ShareOfEqualReturns(column, quote.Close) >= AdjustedShare;
        return sample.Columns.Except(quote.Columns).LastOrDefault(IsAdjusted, -1);
    }

    // Headings such as o, h, l and c need only be borne out.
    private Quote? ByAbbreviations()
    {
        int Headed(FieldRole role) =>
            sample.Columns.Where(column => FieldWords.RoleInQuote(header[column]) == role).ToArray() is [int only]
                ? only
                : -1;
        int high = Headed(FieldRole.High);
        int low = Headed(FieldRole.Low);
        var quote = new Quote(Headed(FieldRole.Open), high, low, Headed(FieldRole.Close), IsSure: true);
        bool IsInRange(int column) => IsBelow(low, column) && IsBelow(column, high);
        bool isInOrder = !quote.Columns.Contains(-1) && IsInRange(quote.Open) && IsInRange(quote.Close);
        return isInOrder && !MayBeTickers(quote) ? quote : null;
    }

    // The tickers O, H, L and C could be in that order, but would be far apart or have many others around them.
    private bool MayBeTickers(Quote quote)
    {
        double move = sample.Move(quote.Close);
        bool isBodyLong = sample.Steps >= FewestSteps && sample.Distance(quote.Open, quote.Close) > NarrowRange * move;
        bool isRangeWide = sample.Distance(quote.High, quote.Low) > Math.Max(WidestUsualRange, WidestRange * move);
        return isBodyLong || isRangeWide || Neighbours(quote.Close, Neighbourhood * move).Length > MostNeighbours;
    }

    private IEnumerable<Quote> Candidates() =>
        sample
            .Columns.SelectMany(first => sample.Columns.Where(last => last > first).Select(last => Around(first, last)))
            .OfType<Quote>();

    // The quote whose open and close are these two columns, in either order.
    private Quote? Around(int first, int second)
    {
        int crossings = sample.Crossings(first, second);
        bool areEqual = crossings == 0 && sample.AreEqual(first, second);
        double fewest = (FewestCrossings * sample.Steps) - (header.IsInFile ? 0 : CrossingsLostByChance);
        if (!areEqual && crossings < fewest)
        {
            return null;
        }

        bool isReversed = !areEqual && sample.Jump(first, second) < sample.Jump(second, first);
        int open = isReversed ? second : first;
        int close = isReversed ? first : second;
        bool follows = !areEqual && Follows(open, close);
        bool isLikely = header.IsInFile
            ? sample.Steps >= FewestStepsToDoubt && crossings >= ManyCrossings * sample.Steps
            : crossings > 0;
        if (!follows && !areEqual && !isLikely)
        {
            return null;
        }

        double move = sample.Move(close);
        int[] near = Neighbours(close, Neighbourhood * move);
        if (near.Length > (follows ? MostNeighbours : MostNeighboursToDoubt))
        {
            return null;
        }

        int[] bounds = [.. Neighbours(close, (follows ? WidestRange : NarrowRange) * move).Except([open, close])];
        bool IsBound(int column) => !sample.AreEqual(column, open) && !sample.AreEqual(column, close);
        int high = bounds.FirstOrDefault(top => IsBound(top) && IsBelow(open, top) && IsBelow(close, top), -1);
        int low = bounds.FirstOrDefault(foot => IsBound(foot) && IsBelow(foot, open) && IsBelow(foot, close), -1);
        if (high < 0 || low < 0 || high == low)
        {
            return null;
        }

        return SettledByHeadings(new Quote(open, high, low, close, IsSure: follows || areEqual));
    }

    // One heading that is known settles which is which.
    private Quote SettledByHeadings(Quote quote)
    {
        int Closeness(int column) =>
            FieldWords.RoleInQuote(header[column]) switch
            {
                <= FieldRole.Price => 1,
                FieldRole.Open => -1,
                _ => 0,
            };
        return (Closeness(quote.Close) - Closeness(quote.Open)) switch
        {
            > 0 => quote with { IsSure = true },
            < 0 => new Quote(quote.Close, quote.High, quote.Low, quote.Open, IsSure: true),
            _ => quote,
        };
    }

    private bool Follows(int open, int close)
    {
        double gap = sample.Jump(close, open);
        double margin = (header.IsInFile ? MarginUnderHeader : Margin) / Math.Sqrt(sample.Steps);
        return gap < (GapToReverse - margin) * sample.Jump(open, close)
            && gap < (GapToMove - margin) * sample.Move(open);
    }

    // The columns within a distance of one, nearest first.
    private int[] Neighbours(int column, double distance) =>
        [
            .. sample
                .Columns.Where(other => sample.Distance(column, other) < distance)
                .OrderBy(other => sample.Distance(column, other)),
        ];

    private bool IsBelow(int column, int other) => sample.RowsAbove(column, other) <= BadRowShare * sample.Rows;

    // Two equal columns may be a close and its adjusted copy, so an open that follows a close comes first.
    private int Doubt(Quote quote)
    {
        if (sample.AreEqual(quote.Open, quote.Close))
        {
            return 1;
        }

        return quote.IsSure ? 0 : 2;
    }

    private bool IsOfAnotherAsset(Quote quote, Quote other) =>
        !quote.Columns.Intersect(other.Columns).Any()
        && sample.Divergence(quote.Close, other.Close) > SameAssetDivergence * sample.Move(other.Close);
}
