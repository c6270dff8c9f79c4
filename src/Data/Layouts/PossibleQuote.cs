namespace PortfolioOpt.Data;

/// <summary>
/// Looks for a quote in a table that is too short for <see cref="QuoteFinder"/> to prove one: two columns that lie
/// between two others on every row, within a day's range. Four assets can do that by chance.
/// </summary>
internal sealed class PossibleQuote(PriceSample sample)
{
    // With more steps than these, a quote is proved or is none.
    private const int MostSteps = 40;

    // No vendor gives more columns of prices and counts for one asset.
    private const int MostColumns = 12;

    // The logarithm of high over low is at most so many typical moves, kept within these bounds.
    private const double WidestInMoves = 8;
    private const double LeastLimit = 0.05;
    private const double LargestLimit = 0.3;

    // The open and the close change places in half of all steps. It takes this share, less a few lost by chance.
    private const double FewestCrossings = 0.25;
    private const int CrossingsLostByChance = 3;

    // Among more columns than these at one level, some four are in order by chance.
    private const int MostAtOneLevel = 7;

    /// <summary>The likeliest quote, whose open and close are not told apart; null if there is none.</summary>
    public Quote? Find()
    {
        if (sample.Steps is 0 or > MostSteps || sample.Columns.Length > MostColumns)
        {
            return null;
        }

        return sample
            .Columns.SelectMany(high => sample.Columns.SelectMany(low => Between(high, low)))
            .OrderByDescending(quote => sample.Crossings(quote.Open, quote.Close))
            .ThenBy(quote => sample.Distance(quote.High, quote.Low))
            .FirstOrDefault();
    }

    private IEnumerable<Quote> Between(int high, int low)
    {
        if (!IsRange(high, low))
        {
            return [];
        }

        bool IsInside(int column) => sample.RowsAbove(column, high) == 0 && sample.RowsAbove(low, column) == 0;
        int[] inside = [.. sample.Columns.Except([high, low]).Where(IsInside)];
        return inside
            .SelectMany(open => inside.Where(close => close > open), (open, close) => (open, close))
            .Where(pair => ChangePlaces(pair.open, pair.close))
            .Select(pair => new Quote(pair.open, high, low, pair.close, IsSure: false));
    }

    private bool IsRange(int high, int low)
    {
        double range = sample.Distance(high, low);
        if (range is not (> 0 and <= LargestLimit))
        {
            return false;
        }

        double move = Math.Max(sample.Move(high), sample.Move(low));
        double limit = Math.Clamp(WidestInMoves * move, LeastLimit, LargestLimit);
        int atThisLevel = sample.Columns.Count(column => sample.Distance(high, column) <= limit);
        return move > 0 && range <= limit && atThisLevel <= MostAtOneLevel;
    }

    private bool ChangePlaces(int open, int close) =>
        sample.Crossings(open, close) >= (FewestCrossings * sample.Steps) - CrossingsLostByChance;
}
