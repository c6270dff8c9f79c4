using System.Numerics.Tensors;
using PortfolioOpt.Data;
using PortfolioOpt.Data.Positions;
using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;
using PortfolioOpt.Models.Simulation;
using static System.FormattableString;

namespace PortfolioOpt.Models.Positions;

/// <summary>
/// Prices a book today, and reprices it at its horizon in drawn or historical scenarios. The public
/// <c>PricedBook</c> is a shell over this type.
/// </summary>
internal sealed class BookPricing
{
    // An option worth less than this share of its factor has no meaningful return.
    private const double Worthless = 1e-9;

    private readonly AssetList names;

    public BookPricing(Book book, FactorHistory? history = null, double? periodsPerYear = null)
    {
        NumberRange.DaysPerYear.Check(book.DaysPerYear, $"{book.Source}, field 'daysPerYear'");
        NumberRange.YearsAhead.Check(book.Horizon, $"{book.Source}: the horizon in years");
        NumberRange.SignedFraction.Check(book.Rate, $"{book.Source}, field 'rate'");
        List<string> notices = [];
        Book = book;
        names = new AssetList(book.Positions.Select(position => position.Name));
        Market = new Market(book, history, periodsPerYear, notices);
        Positions = [.. book.Positions.Select(Price)];
        string[] expiring =
        [
            .. book.Positions.Where(position => position.ExpiryYears <= book.Horizon).Select(position => position.Name),
        ];
        if (expiring.Length > 0)
        {
            notices.Add($"{Spelling.Quote(expiring)}: expires within the horizon, and is worth its payoff at expiry.");
        }

        Notices = notices;
    }

    public Book Book { get; }

    public Market Market { get; }

    /// <summary>The positions, in the order of the book.</summary>
    public PricedPosition[] Positions { get; }

    public IReadOnlyList<string> Notices { get; }

    /// <summary>The value of the book today.</summary>
    public double Value => Positions.Sum(position => position.Value);

    public bool HasHistory => Market.PastLogReturns is not null;

    /// <summary>The distinct times at which positions are valued, in years and in order.</summary>
    public double[] ValuationDates => [.. Positions.Select(position => position.ValuationDate).Distinct().Order()];

    /// <summary>The profit on one long unit of each position under correlated geometric Brownian motions.</summary>
    public ScenarioModel MonteCarloModel(bool asReturns = false)
    {
        var normals = new CorrelatedNormals(Market.Correlations);
        double[] dates = ValuationDates;
        double[] divisors = Divisors(asReturns);
        return new ScenarioModel(names, () => NewFiller(normals, dates, divisors))
        {
            Kind = asReturns ? DataKind.Returns : DataKind.Pnl,
        };
    }

    /// <summary>
    /// The profit on one long unit of each position in each row of the history, with log returns scaled by the square
    /// root of time.
    /// </summary>
    public ScenarioSet HistoricalScenarios(bool asReturns = false)
    {
        ScenarioSet past = Market.PastLogReturns
            ?? throw new InputException(
                "Historical scenarios need a history. Give a file with the prices of the factors."
            );
        double[] divisors = Divisors(asReturns);
        double[] Profits(PricedPosition position, int i)
        {
            double scale = Math.Sqrt(position.ValuationDate * Market.PeriodsPerYear);
            double[] logReturns = past.Columns[position.Factor];
            return Array.ConvertAll(logReturns, logReturn => position.Profit(logReturn * scale) / divisors[i]);
        }

        return ScenarioSet.WrapColumns(names, Positions.Select(Profits), past.Probabilities, past.Labels);
    }

    // Walks the factors' Brownian motions from one valuation date to the next, and reprices what is due on each.
    private BlockFiller NewFiller(CorrelatedNormals normals, double[] dates, double[] divisors)
    {
        ILookup<double, int> due = Enumerable.Range(0, Positions.Length).ToLookup(i => Positions[i].ValuationDate);
        BlockFiller fillShocks = normals.NewFiller();
        double[][] shocks = DrawBlock.Create(Market.Names.Count);
        double[][] motions = DrawBlock.Create(shocks.Length);
        return (random, block) =>
        {
            DrawBlock.Clear(motions);
            double previousDate = 0;
            foreach (double date in dates)
            {
                fillShocks(random, shocks);
                double deviation = Math.Sqrt(date - previousDate);
                for (int f = 0; f < shocks.Length; f++)
                {
                    TensorPrimitives.MultiplyAdd<double>(shocks[f], deviation, motions[f], motions[f]);
                }

                foreach (int i in due[date])
                {
                    Reprice(Positions[i], motions[Positions[i].Factor], divisors[i], block[i]);
                }

                previousDate = date;
            }
        };
    }

    private void Reprice(PricedPosition position, double[] motions, double divisor, double[] profits)
    {
        for (int s = 0; s < DrawBlock.Size; s++)
        {
            double logReturn = Market.LogReturn(position.Factor, position.ValuationDate, motions[s]);
            profits[s] = position.Profit(logReturn) / divisor;
        }
    }

    // What each position's profit is divided by: its price today for a return, and 1 for money.
    private double[] Divisors(bool asReturns) =>
        Array.ConvertAll(Positions, position => asReturns ? PriceForReturn(position) : 1);

    private double PriceForReturn(PricedPosition priced) =>
        priced.Price > Worthless * Market.Spots[priced.Factor]
            ? priced.Price
            : throw new InputException(
                Invariant($"{MessageText.Quote(priced.Position.Name)} is worth {priced.Price:G3} today, ")
                    + "too little to have a return. Remove it, or keep the scenarios in money."
            );

    private PricedPosition Price(Position position)
    {
        Check(position);
        int factor = Market.Names.IndexOf(position.Factor);
        BlackScholes? option = position.Strike is double strike ? OptionOf(position, strike, factor) : null;
        return new PricedPosition(position, factor, Market.Spots[factor], option, Book.Horizon);
    }

    private void Check(Position position)
    {
        string Place(string field) => $"{Book.Source}, position {MessageText.Quote(position.Name)}, field '{field}'";
        NumberRange.Finite.Check(position.Quantity, Place("quantity"));
        NumberRange.Positive.Check(position.Strike, Place("strike"));
        NumberRange.YearsAhead.Check(position.ExpiryYears, Place("expiryYears"));
        NumberRange.Volatility.Check(position.ImpliedVolatility, Place("impliedVolatility"));
        bool fieldsFitType = position.IsOption
            ? position is { Strike: not null, ExpiryYears: not null }
            : position is { Strike: null, ExpiryYears: null, ImpliedVolatility: null };
        if (!fieldsFitType)
        {
            throw new InputException(
                $"{Place("type")}: an option has a strike and an expiry, and nothing else has. "
                    + "Correct the type or those fields."
            );
        }
    }

    private BlackScholes OptionOf(Position position, double strike, int factor)
    {
        double rate = Book.Rate
            ?? throw new InputException(
                $"{Book.Source}, field 'rate': it is missing, "
                    + $"and {MessageText.Quote(position.Name)} is an option. Add the interest rate, such as 0.02."
            );
        int side = position.Instrument == Instrument.Call ? 1 : -1;
        double volatility = position.ImpliedVolatility ?? Market.Volatilities[factor];
        return new BlackScholes(side, strike, rate, Market.Factors[factor].Yield, volatility);
    }
}
