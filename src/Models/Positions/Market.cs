using PortfolioOpt.Data;
using PortfolioOpt.Data.Positions;
using PortfolioOpt.Measures;
using PortfolioOpt.Models.Simulation;
using static System.FormattableString;

namespace PortfolioOpt.Models.Positions;

/// <summary>The past of a book's factors.</summary>
/// <param name="Scenarios">The simple returns, by name.</param>
/// <param name="Kind">What the numbers were read from.</param>
/// <param name="PeriodsPerYear">The periods in a year; null where the dates do not tell.</param>
/// <param name="LastPrices">The prices in the last row; null unless prices were read.</param>
/// <param name="LastDate">The date or label of the last row, if it has one.</param>
internal sealed record FactorHistory(
    ScenarioSet Scenarios,
    DataKind Kind,
    int? PeriodsPerYear,
    AssetVector? LastPrices,
    string? LastDate
);

/// <summary>The factors that a book's positions use, with what the book leaves open filled in from a history.</summary>
internal sealed class Market
{
    // A stated spot that differs from the last price by more than this ratio is likely in another unit, or is an
    // inverted exchange rate.
    private const double SuspectSpotRatio = 1.15;

    private readonly Book book;

    public Market(Book book, FactorHistory? history, double? periodsPerYear, List<string> notices)
    {
        this.book = book;
        var declared = new AssetList(book.Factors.Select(factor => factor.Name));
        Factor[] used = UsedFactors(declared);
        Names = new AssetList(used.Select(factor => factor.Name));
        Note(notices, declared.Except(Names), "no position is on this factor, so it was left out");
        if (history is not null)
        {
            PeriodsPerYear = PeriodsPerYearOf(history, periodsPerYear);
            PastLogReturns = LogReturnsOf(history, used);
        }

        CovarianceMatrix? pastCovariance = PastLogReturns?.Covariance();
        Spots = [.. used.Select(factor => SpotOf(factor, history?.LastPrices?[factor.Name], notices))];
        Volatilities = [.. used.Select((factor, i) => VolatilityOf(factor, pastCovariance?[i, i]))];
        Factors = [.. used.Select((factor, i) => factor with { Spot = Spots[i], Volatility = Volatilities[i] })];
        Array.ForEach(Factors, Check);
        NoteValuesFromHistory(used, history?.LastDate, notices);
        Correlations = Correlate(declared, pastCovariance, notices);
    }

    public AssetList Names { get; }

    /// <summary>The factors in use, each with its spot and volatility.</summary>
    public Factor[] Factors { get; }

    public double[] Spots { get; }

    /// <summary>The standard deviations of the log returns over a year.</summary>
    public double[] Volatilities { get; }

    public CovarianceMatrix Correlations { get; }

    /// <summary>The factors' log returns in the history; null without one.</summary>
    public ScenarioSet? PastLogReturns { get; }

    /// <summary>The periods of the history in a year; 0 without one.</summary>
    public double PeriodsPerYear { get; }

    /// <summary>
    /// The log return of a factor over some years, (μ - σ²/2) t + σ W, where its standard Brownian motion W ends at
    /// <paramref name="motion"/>.
    /// </summary>
    public double LogReturn(int factor, double years, double motion) =>
        ((Factors[factor].Drift - (Volatilities[factor] * Volatilities[factor] / 2)) * years)
        + (Volatilities[factor] * motion);

    private static void Note(List<string> notices, IEnumerable<string> factors, string remark)
    {
        string[] names = [.. factors];
        if (names.Length > 0)
        {
            notices.Add($"{Spelling.Quote(names)}: {remark}.");
        }
    }

    private static double PeriodsPerYearOf(FactorHistory history, double? stated)
    {
        NumberRange.Positive.Check(stated, "The number of periods in a year");
        return stated
            ?? history.PeriodsPerYear
            ?? throw new InputException(
                "The history has no dates that tell how long its periods are. "
                    + "Give --periods-per-year, such as 252 for trading days."
            );
    }

    // The factors that some position is on, in the order of the book.
    private Factor[] UsedFactors(AssetList declared)
    {
        int FactorOf(Position position) =>
            declared.Find(position.Factor, $"{book.Source}, position {MessageText.Quote(position.Name)}");
        return [.. book.Positions.Select(FactorOf).Distinct().Order().Select(i => book.Factors[i])];
    }

    private ScenarioSet LogReturnsOf(FactorHistory history, Factor[] used)
    {
        if (history.Kind == DataKind.Pnl)
        {
            throw new InputException("The history holds profits in money. Give the prices or returns of the factors.");
        }

        ScenarioSet past = history.Scenarios;
        double[] Column(Factor factor) =>
            LogReturns.Of(past, past.Assets.FindInAnySpelling(factor.Name, $"{Place(factor, "name")}, in the history"));
        return ScenarioSet.WrapColumns(Names, used.Select(Column), past.Probabilities, past.Labels);
    }

    private double SpotOf(Factor factor, double? lastPrice, List<string> notices)
    {
        if (factor.Spot / lastPrice is > SuspectSpotRatio or < 1 / SuspectSpotRatio)
        {
            notices.Add(
                Invariant($"{Place(factor, "spot")}: {factor.Spot:G6} was used, but the history ")
                    + Invariant($"ends at {lastPrice:G6}. Check that both are the same price, in the same unit.")
            );
        }

        return factor.Spot ?? lastPrice ?? throw Missing(factor, "spot", "a history of prices");
    }

    private double VolatilityOf(Factor factor, double? pastVariance)
    {
        if (factor.Volatility is double stated)
        {
            return stated;
        }

        double variance = pastVariance ?? throw Missing(factor, "volatility", "a history");
        return Math.Sqrt(variance * PeriodsPerYear);
    }

    private void Check(Factor factor)
    {
        NumberRange.Positive.Check(factor.Spot, Place(factor, "spot"));
        NumberRange.Volatility.Check(factor.Volatility, Place(factor, "volatility"));
        NumberRange.SignedFraction.Check(factor.Drift, Place(factor, "drift"));
        NumberRange.SignedFraction.Check(factor.Yield, Place(factor, "yield"));
    }

    private void NoteValuesFromHistory(Factor[] used, string? lastDate, List<string> notices)
    {
        Note(
            notices,
            used.Where(factor => factor.Spot is null).Select(factor => factor.Name),
            "the spot is the last price of the history" + (lastDate is null ? "" : $" ({lastDate})")
        );
        Note(
            notices,
            used.Where(factor => factor.Volatility is null).Select(factor => factor.Name),
            Invariant($"the volatility is that of the history, at {PeriodsPerYear:G6} periods a year")
        );
    }

    private CovarianceMatrix Correlate(AssetList declared, CovarianceMatrix? past, List<string> notices)
    {
        string place = $"{book.Source}, field 'correlations'";
        Dictionary<(int, int), double> stated = StatedCorrelations(declared, place);
        int unstated = (Names.Count * (Names.Count - 1) / 2) - stated.Count;
        if (unstated > 0)
        {
            string assumption = past is null
                ? "taken as 0, which can understate the risk. State them, or give a history."
                : "taken from the history.";
            notices.Add($"No correlation is stated for {MessageText.Count(unstated, "pair")} of factors: {assumption}");
        }

        double OfPair(int i, int j)
        {
            if (stated.TryGetValue((i, j), out double value))
            {
                return value;
            }

            return past is null || past[i, j] == 0 ? 0 : past[i, j] / Math.Sqrt(past[i, i] * past[j, j]);
        }

        try
        {
            CovarianceMatrix correlations = CorrelatedNormals.Correlations(Names, OfPair);
            notices.AddRange(correlations.Notices);
            return correlations;
        }
        catch (InputException refusal)
        {
            throw new InputException($"{place}: {refusal.Message}", refusal);
        }
    }

    // The book's correlations between factors in use, keyed by their positions with the lower one first.
    private Dictionary<(int, int), double> StatedCorrelations(AssetList declared, string place)
    {
        Dictionary<(int, int), double> stated = [];
        foreach ((string first, string second, double value) in book.Correlations)
        {
            int i = Names.IndexOf(declared[declared.Find(first, place)]);
            int j = Names.IndexOf(declared[declared.Find(second, place)]);
            if (i < 0 || j < 0)
            {
                continue;
            }

            if (i == j || !stated.TryAdd((Math.Min(i, j), Math.Max(i, j)), value))
            {
                throw new InputException(
                    $"{place}: {MessageText.Quote(first)} and {MessageText.Quote(second)} are one factor, "
                        + "or are paired twice. Remove the pair."
                );
            }
        }

        return stated;
    }

    private string Place(Factor factor, string field) =>
        $"{book.Source}, factor {MessageText.Quote(factor.Name)}, field '{field}'";

    private InputException Missing(Factor factor, string field, string source) =>
        new($"{Place(factor, field)}: it is missing. Add it, or give {source} to take it from.");
}
