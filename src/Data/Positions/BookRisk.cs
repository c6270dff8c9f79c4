using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;
using PortfolioOpt.Models.PositionRisk;

namespace PortfolioOpt.Data.Positions;

/// <summary>
/// The VaR, ES and expectile of a book's profit over its horizon, in money, by each <see cref="RiskMethod"/>.
/// </summary>
public sealed class BookRisk
{
    private readonly RiskCalculator calculator;

    /// <summary>Takes the book and the measures to give.</summary>
    /// <exception cref="InputException">There is no measure, or one is not VaR, ES or an expectile.</exception>
    public BookRisk(PricedBook book, params IEnumerable<RiskMeasure> measures)
    {
        ArgumentNullException.ThrowIfNull(book);
        calculator = new RiskCalculator(book.Pricing, measures);
    }

    /// <summary>The draws of Monte Carlo; 100,000 by default.</summary>
    public DrawOptions Draws { get; init; } = new() { Count = 100_000 };

    /// <summary>The confidence of the Monte Carlo intervals; 0.95 by default.</summary>
    public double Confidence
    {
        get;
        init => field = Require.Within(value, 0.5, 0.9999, "The confidence");
    } = 0.95;

    /// <summary>
    /// The risk by one method. A method that does not apply gives no values, and the reason in its notes.
    /// </summary>
    public MethodRisk By(RiskMethod method, CancellationToken cancellationToken = default) =>
        calculator.By(method, Draws, Confidence, cancellationToken);
}
