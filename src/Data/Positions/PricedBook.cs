using System.Numerics.Tensors;
using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data.Positions;

/// <summary>
/// A book priced today and ready to be repriced at its horizon. A profit is a change in price, without dividends or
/// interest. An option that expires within the horizon is worth its payoff at the price on its expiry date. Immutable.
/// </summary>
public sealed class PricedBook
{
    // An option worth less than this share of its factor has no meaningful return.
    private const double Worthless = 1e-9;

    private readonly PricedPosition[] positions;
    private readonly AssetList names;

    /// <summary>Prices a book.</summary>
    /// <param name="book">The positions and their factors.</param>
    /// <param name="history">
    /// Prices or returns of the factors, joined by name. It supplies what the book leaves out, and the historical
    /// scenarios.
    /// </param>
    /// <param name="periodsPerYear">The periods of the history in a year; null to go by its dates.</param>
    /// <exception cref="InputException">
    /// Something is out of range, or is neither in the book nor in the history.
    /// </exception>
    public PricedBook(Book book, ScenarioData? history = null, double? periodsPerYear = null)
    {
        ArgumentNullException.ThrowIfNull(book);
        PositionsFile.DaysInYear.Check(book.DaysPerYear, $"{book.Source}, field 'daysPerYear'");
        PositionsFile.Years.Check(book.Horizon, $"{book.Source}: the horizon in years");
        Bounds.Signed.Check(book.Rate, $"{book.Source}, field 'rate'");
        List<string> notices = [];
        Book = book;
        names = new AssetList(book.Positions.Select(position => position.Name));
        Market = new Market(book, history, periodsPerYear, notices);
        positions = [.. book.Positions.Select(Price)];
        if (
            positions
                .Where(priced => priced.Position.ExpiryYears <= book.Horizon)
                .Select(priced => priced.Position.Name)
                .ToArray()
            is [_, ..] expiring
        )
        {
            notices.Add($"{Spelling.Quote(expiring)}: expires within the horizon, and is worth its payoff at expiry.");
        }

        Notices = notices;
    }

    /// <summary>The book as it was given.</summary>
    public Book Book { get; }

    /// <summary>The positions, in the order of the book.</summary>
    public IReadOnlyList<PricedPosition> Positions => positions.AsReadOnly();

    /// <summary>The factors in use, each with its spot and volatility.</summary>
    public IReadOnlyList<Factor> Factors => Market.Factors.AsReadOnly();

    /// <summary>The value of the book today.</summary>
    public double Value => positions.Sum(position => position.Value);

    /// <summary>Whether there is a history, and so <see cref="HistoricalScenarios"/>.</summary>
    public bool HasHistory => Market.Logs is not null;

    /// <summary>What was assumed or taken from the history. Show them to the user.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal Market Market { get; }

    /// <summary>The dates on which positions are valued, in order.</summary>
    internal double[] Dates => [.. positions.Select(position => position.Date).Distinct().Order()];

    /// <summary>
    /// A model of the profit on one long unit of each position, fully repriced under correlated geometric Brownian
    /// motions.
    /// </summary>
    /// <param name="asReturns">Whether to divide each profit by the price today.</param>
    /// <exception cref="InputException">Returns are asked of a worthless option.</exception>
    public ScenarioModel MonteCarloModel(bool asReturns = false)
    {
        var normals = new CorrelatedNormals(Market.Correlations);
        double[] dates = Dates;
        double[] units = Units(asReturns);
        ILookup<double, int> due = Enumerable.Range(0, positions.Length).ToLookup(i => positions[i].Date);
        return new ScenarioModel(names, () =>
        {
            BlockFiller fill = normals.NewFiller();
            double[][] steps = DrawBlock.Create(Market.Names.Count);
            double[][] motions = DrawBlock.Create(steps.Length);
            return (random, block) =>
            {
                DrawBlock.Clear(motions);
                for (int d = 0; d < dates.Length; d++)
                {
                    fill(random, steps);
                    for (int f = 0; f < steps.Length; f++)
                    {
                        TensorPrimitives.MultiplyAdd<double>(
                            steps[f],
                            Math.Sqrt(dates[d] - (d > 0 ? dates[d - 1] : 0)),
                            motions[f],
                            motions[f]
                        );
                    }

                    foreach (int i in due[dates[d]])
                    {
                        PricedPosition position = positions[i];
                        for (int s = 0; s < DrawBlock.Size; s++)
                        {
                            block[i][s] =
                                position.Profit(
                                    Market.LogReturn(position.Factor, position.Date, motions[position.Factor][s])
                                ) / units[i];
                        }
                    }
                }
            };
        }) { Kind = asReturns ? DataKind.Returns : DataKind.Pnl };
    }

    /// <summary>
    /// The profit on one long unit of each position in each row of the history, with log returns scaled by the square
    /// root of time and full repricing.
    /// </summary>
    /// <param name="asReturns">Whether to divide each profit by the price today.</param>
    /// <exception cref="InputException">There is no history, or returns are asked of a worthless option.</exception>
    public ScenarioSet HistoricalScenarios(bool asReturns = false)
    {
        ScenarioSet logs = Market.Logs
            ?? throw new InputException(
                "Historical scenarios need a history. Give a file with the prices of the factors."
            );
        double[] units = Units(asReturns);
        return ScenarioSet.WrapColumns(
            names,
            positions.Select(
                (position, i) =>
                    Array.ConvertAll(logs.Columns[position.Factor], value =>
                        position.Profit(value * Math.Sqrt(position.Date * Market.PeriodsPerYear)) / units[i]
                    )
            ),
            logs.Probabilities,
            logs.Labels
        );
    }

    private double[] Units(bool asReturns) => Array.ConvertAll(positions, priced => !asReturns ? 1
            : priced.Price > Worthless * Market.Spots[priced.Factor] ? priced.Price
            : throw new InputException(
                Invariant($"{Wording.Quote(priced.Position.Name)} is worth {priced.Price:G3} today, ")
                    + "too little to have a return. Remove it, or keep the scenarios in money."
            ));

    private PricedPosition Price(Position position)
    {
        string Place(string field) => $"{Book.Source}, position {Wording.Quote(position.Name)}, field '{field}'";
        Bounds.Any.Check(position.Quantity, Place("quantity"));
        Bounds.Positive.Check(position.Strike, Place("strike"));
        PositionsFile.Years.Check(position.ExpiryYears, Place("expiryYears"));
        Bounds.Volatility.Check(position.ImpliedVolatility, Place("impliedVolatility"));
        if (
            position.IsOption
                ? position.Strike is null || position.ExpiryYears is null
                : (position.Strike ?? position.ExpiryYears ?? position.ImpliedVolatility) is not null
        )
        {
            throw new InputException(
                $"{Place("type")}: an option has a strike and an expiry, and nothing else has. "
                    + "Correct the type or those fields."
            );
        }

        int factor = Market.Names.IndexOf(position.Factor);
        BlackScholes? option = position.Strike is not double strike
            ? null
            : new(
                position.Instrument == Instrument.Call ? 1 : -1,
                strike,
                Book.Rate
                    ?? throw new InputException(
                        $"{Book.Source}, field 'rate': it is missing, "
                            + $"and {Wording.Quote(position.Name)} is an option. Add the interest rate, such as 0.02."
                    ),
                Market.Factors[factor].Yield,
                position.ImpliedVolatility ?? Market.Volatilities[factor]
            );
        return new PricedPosition(position, factor, Market.Spots[factor], option, Book.Horizon);
    }
}
