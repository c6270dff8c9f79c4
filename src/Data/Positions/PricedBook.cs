using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;
using PortfolioOpt.Models.Positions;

namespace PortfolioOpt.Data.Positions;

/// <summary>
/// A book priced today and ready to be repriced at its horizon. A profit is a change in price, without dividends or
/// interest. An option that expires within the horizon is worth its payoff at the price on its expiry date. Immutable.
/// </summary>
public sealed class PricedBook
{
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
        FactorHistory? past = history is null
            ? null
            : new(history.Scenarios, history.Kind, history.PeriodsPerYear, history.LastPrices, history.Last);
        Pricing = new BookPricing(book, past, periodsPerYear);
    }

    /// <summary>The book as it was given.</summary>
    public Book Book => Pricing.Book;

    /// <summary>The positions, in the order of the book.</summary>
    public IReadOnlyList<PricedPosition> Positions => Pricing.Positions.AsReadOnly();

    /// <summary>The factors in use, each with its spot and volatility.</summary>
    public IReadOnlyList<Factor> Factors => Pricing.Market.Factors.AsReadOnly();

    /// <summary>The value of the book today.</summary>
    public double Value => Pricing.Value;

    /// <summary>Whether there is a history, and so <see cref="HistoricalScenarios"/>.</summary>
    public bool HasHistory => Pricing.HasHistory;

    /// <summary>What was assumed or taken from the history. Show them to the user.</summary>
    public IReadOnlyList<string> Notices => Pricing.Notices;

    internal BookPricing Pricing { get; }

    /// <summary>
    /// A model of the profit on one long unit of each position, fully repriced under correlated geometric Brownian
    /// motions.
    /// </summary>
    /// <param name="asReturns">Whether to divide each profit by the price today.</param>
    /// <exception cref="InputException">Returns are asked of a worthless option.</exception>
    public ScenarioModel MonteCarloModel(bool asReturns = false) => Pricing.MonteCarloModel(asReturns);

    /// <summary>
    /// The profit on one long unit of each position in each row of the history, with log returns scaled by the square
    /// root of time and full repricing.
    /// </summary>
    /// <param name="asReturns">Whether to divide each profit by the price today.</param>
    /// <exception cref="InputException">There is no history, or returns are asked of a worthless option.</exception>
    public ScenarioSet HistoricalScenarios(bool asReturns = false) => Pricing.HistoricalScenarios(asReturns);
}
