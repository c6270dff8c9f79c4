using System.Numerics.Tensors;
using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data.Positions;

/// <summary>
/// The VaR, ES and expectile of a book's profit over its horizon, in money, by each <see cref="RiskMethod"/>.
/// </summary>
public sealed class BookRisk
{
    private const double FewInTail = 5;

    private readonly PricedBook book;
    private readonly RiskMeasure[] measures;
    private readonly double[] quantities;

    /// <summary>Takes the book and the measures to give.</summary>
    /// <exception cref="InputException">There is no measure, or one is not VaR, ES or an expectile.</exception>
    public BookRisk(PricedBook book, params IEnumerable<RiskMeasure> measures)
    {
        this.book = book ?? throw new ArgumentNullException(nameof(book));
        this.measures = measures.Select(ProfitLaw.Check).ToArray() is [_, ..] some
            ? some
            : throw new InputException("There are no measures. Give at least one.");
        quantities = [.. book.Positions.Select(priced => priced.Position.Quantity)];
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
        method switch
        {
            RiskMethod.MonteCarlo => MonteCarlo(cancellationToken),
            RiskMethod.DeltaNormal => DeltaNormal(),
            RiskMethod.Analytic => Analytic(),
            RiskMethod.Historical or RiskMethod.LossDistribution when !book.HasHistory => new(
                method,
                [],
                ["Not given: it needs a history of the factors."]
            ),
            RiskMethod.Historical => Historical(),
            RiskMethod.LossDistribution => FittedLosses(),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };

    private MethodRisk MonteCarlo(CancellationToken cancellationToken)
    {
        double[] totals = new double[Draws.Count];
        book.MonteCarloModel()
            .ForEachBlock(
                Draws,
                (block, first, count) =>
                {
                    Span<double> part = totals.AsSpan(first, count);
                    for (int i = 0; i < block.Length; i++)
                    {
                        TensorPrimitives.MultiplyAdd<double>(block[i].AsSpan(0, count), quantities[i], part, part);
                    }
                },
                cancellationToken
            );
        var profits = new Outcomes(totals);
        ValueAtRiskInterval?[] intervals = Array.ConvertAll(measures, measure =>
            measure is ValueAtRisk risk ? ValueAtRiskInterval.Of(profits, risk, Confidence) : null
        );
        bool isOpen = Array.Exists(intervals, interval =>
            interval is not null && double.IsInfinity(interval.High - interval.Low)
        );
        return Sampled(
            RiskMethod.MonteCarlo,
            profits,
            isOpen ? ["The scenarios are too few to bound the VaR on both sides. Draw more."] : []
        ) with
        {
            Intervals = intervals,
        };
    }

    private MethodRisk Historical()
    {
        double periods = book.Book.Horizon * book.Market.PeriodsPerYear;
        return Sampled(
            RiskMethod.Historical,
            book.HistoricalScenarios().OutcomesOf(quantities),
            [
                Invariant($"The horizon is {periods:G4} periods of the history, ")
                    + Invariant($"at {book.Market.PeriodsPerYear:G6} a year, ")
                    + Invariant($"so log returns were multiplied by {Math.Sqrt(periods):G4}."),
            ]
        );
    }

    private MethodRisk Sampled(RiskMethod method, Outcomes profits, string[] notes)
    {
        double tail =
            measures.Min(measure => measure is TailMeasure risk ? risk.Alpha : ((Expectile)measure).Tau)
            * profits.Count;
        return new(
            method,
            Array.ConvertAll(measures, measure => measure.Evaluate(profits)),
            tail * (1 + Probability.Rounding) >= FewInTail
                ? notes
                :
                [
                    .. notes,
                    Invariant($"The tail holds fewer than five scenarios ({tail:G3} of {profits.Count}), ")
                        + "so the figures rest on very few outcomes. "
                        + "Use more scenarios or a larger tail probability.",
                ]
        );
    }

    // Between one valuation date and the next, only the positions that have not expired are exposed.
    private MethodRisk DeltaNormal()
    {
        double variance = 0;
        double before = 0;
        foreach (double date in book.Dates)
        {
            double[] exposures = new double[book.Market.Names.Count];
            foreach (PricedPosition priced in book.Positions.Where(priced => priced.Date >= date))
            {
                exposures[priced.Factor] += priced.Exposure * book.Market.Volatilities[priced.Factor];
            }

            variance += (date - before) * Math.Pow(book.Market.Correlations.VolatilityOf(exposures), 2);
            before = date;
        }

        var standard = Distribution.Normal(0, 1);
        return new(
            RiskMethod.DeltaNormal,
            Array.ConvertAll(measures, measure => Math.Sqrt(variance) * measure.Evaluate(standard)),
            book.Positions.Any(priced => priced.Option is not null)
                ? ["Options count by their delta alone, without curvature or time decay."]
                : []
        );
    }

    private MethodRisk Analytic()
    {
        (ProfitLaw? law, string? obstacle) = MonotoneProfit.Of(book);
        return law is null
            ? new(RiskMethod.Analytic, [], [$"Not given: {obstacle}"])
            : new(RiskMethod.Analytic, Array.ConvertAll(measures, law.Evaluate), []);
    }

    private MethodRisk FittedLosses()
    {
        Outcomes profits = book.HistoricalScenarios().OutcomesOf(quantities);
        try
        {
            var fit = LossDistribution.Fit(profits);
            return new(RiskMethod.LossDistribution, Array.ConvertAll(measures, fit.Evaluate), fit.Notes);
        }
        catch (InputException refusal)
        {
            return new(RiskMethod.LossDistribution, [], [$"Not given. {refusal.Message}"]);
        }
    }
}
