using System.Numerics.Tensors;
using PortfolioOpt.Data.Positions;
using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;
using PortfolioOpt.Models.Positions;
using static System.FormattableString;

namespace PortfolioOpt.Models.PositionRisk;

/// <summary>
/// The VaR, ES and expectile of a book's profit, in money, by each <see cref="RiskMethod"/>. The public
/// <c>BookRisk</c> is a shell over this type.
/// </summary>
internal sealed class RiskCalculator
{
    private const double FewestInTail = 5;

    private readonly BookPricing pricing;
    private readonly RiskMeasure[] measures;
    private readonly double[] quantities;

    public RiskCalculator(BookPricing pricing, IEnumerable<RiskMeasure> measures)
    {
        this.pricing = pricing;
        this.measures = [.. measures.Select(ProfitLaw.RequireSupported)];
        if (this.measures.Length == 0)
        {
            throw new InputException("There are no measures. Give at least one.");
        }

        quantities = [.. pricing.Positions.Select(priced => priced.Position.Quantity)];
    }

    /// <summary>The risk by one method. The draws and the confidence of the intervals apply to Monte Carlo.</summary>
    public MethodRisk By(RiskMethod method, DrawOptions draws, double confidence, CancellationToken cancellationToken)
    {
        if (method is RiskMethod.Historical or RiskMethod.LossDistribution && !pricing.HasHistory)
        {
            return new(method, [], ["Not given: it needs a history of the factors."]);
        }

        return method switch
        {
            RiskMethod.MonteCarlo => MonteCarlo(draws, confidence, cancellationToken),
            RiskMethod.Historical => Historical(),
            RiskMethod.DeltaNormal => DeltaNormal(),
            RiskMethod.Analytic => Analytic(),
            RiskMethod.LossDistribution => FittedLosses(),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
    }

    private static double TailProbability(RiskMeasure measure) =>
        measure is TailMeasure tail ? tail.Alpha : ((Expectile)measure).Tau;

    private MethodRisk MonteCarlo(DrawOptions draws, double confidence, CancellationToken cancellationToken)
    {
        Outcomes profits = DrawProfits(draws, cancellationToken);
        ValueAtRiskInterval? IntervalOf(RiskMeasure measure) =>
            measure is ValueAtRisk valueAtRisk ? ValueAtRiskInterval.Of(profits, valueAtRisk, confidence) : null;
        ValueAtRiskInterval?[] intervals = Array.ConvertAll(measures, IntervalOf);
        bool isOpen = intervals.Any(interval =>
            interval is not null && double.IsInfinity(interval.High - interval.Low)
        );
        string[] notes = isOpen ? ["The scenarios are too few to bound the VaR on both sides. Draw more."] : [];
        return OfSample(RiskMethod.MonteCarlo, profits, notes) with { Intervals = intervals };
    }

    // Each block is summed over the positions as it is drawn, so that only the totals are held in memory.
    private Outcomes DrawProfits(DrawOptions draws, CancellationToken cancellationToken)
    {
        double[] totals = new double[draws.Count];
        void AddUp(double[][] block, int first, int count)
        {
            Span<double> sums = totals.AsSpan(first, count);
            for (int i = 0; i < block.Length; i++)
            {
                TensorPrimitives.MultiplyAdd<double>(block[i].AsSpan(0, count), quantities[i], sums, sums);
            }
        }

        pricing.MonteCarloModel().ForEachBlock(draws, AddUp, cancellationToken);
        return new Outcomes(totals);
    }

    private MethodRisk Historical()
    {
        double periodsPerYear = pricing.Market.PeriodsPerYear;
        double periods = pricing.Book.Horizon * periodsPerYear;
        string scaling =
            Invariant($"The horizon is {periods:G4} periods of the history, at {periodsPerYear:G6} a year, ")
            + Invariant($"so log returns were multiplied by {Math.Sqrt(periods):G4}.");
        return OfSample(RiskMethod.Historical, HistoricalProfits(), [scaling]);
    }

    private Outcomes HistoricalProfits() => pricing.HistoricalScenarios().OutcomesOf(quantities);

    private MethodRisk OfSample(RiskMethod method, Outcomes profits, string[] notes)
    {
        double inTail = measures.Min(TailProbability) * profits.Count;
        if (inTail * (1 + Probability.Rounding) < FewestInTail)
        {
            string warning =
                Invariant($"The tail holds fewer than five scenarios ({inTail:G3} of {profits.Count}), ")
                + "so the figures rest on very few outcomes. Use more scenarios or a larger tail probability.";
            notes = [.. notes, warning];
        }

        return new(method, Array.ConvertAll(measures, measure => measure.Evaluate(profits)), notes);
    }

    private MethodRisk DeltaNormal()
    {
        double deviation = Math.Sqrt(DeltaVariance());
        var standardNormal = Distribution.Normal(0, 1);
        double[] values = Array.ConvertAll(measures, measure => deviation * measure.Evaluate(standardNormal));
        bool hasOptions = pricing.Positions.Any(priced => priced.Option is not null);
        string[] notes = hasOptions ? ["Options count by their delta alone, without curvature or time decay."] : [];
        return new(RiskMethod.DeltaNormal, values, notes);
    }

    // Between one valuation date and the next, only the positions that have not expired are exposed.
    private double DeltaVariance()
    {
        Market market = pricing.Market;
        double variance = 0;
        double previousDate = 0;
        foreach (double date in pricing.ValuationDates)
        {
            double[] exposures = new double[market.Names.Count];
            foreach (PricedPosition priced in pricing.Positions.Where(priced => priced.ValuationDate >= date))
            {
                exposures[priced.Factor] += priced.Exposure * market.Volatilities[priced.Factor];
            }

            variance += (date - previousDate) * Math.Pow(market.Correlations.VolatilityOf(exposures), 2);
            previousDate = date;
        }

        return variance;
    }

    private MethodRisk Analytic()
    {
        (ProfitLaw? law, string? obstacle) = MonotoneProfit.Of(pricing);
        return law is null
            ? new(RiskMethod.Analytic, [], [$"Not given: {obstacle}"])
            : new(RiskMethod.Analytic, Array.ConvertAll(measures, law.Evaluate), []);
    }

    private MethodRisk FittedLosses()
    {
        Outcomes profits = HistoricalProfits();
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
