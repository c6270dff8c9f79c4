using PortfolioOpt.Data.Simulation;
using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data.Positions;

/// <summary>The factors that a book's positions use, with what the book leaves open filled in from a history.</summary>
internal sealed class Market
{
    // A stated spot further than this factor from the last price is likely in another unit, or an inverted exchange
    // rate.
    private const double FarApart = 1.15;

    private readonly Book book;

    public Market(Book book, ScenarioData? history, double? periodsPerYear, List<string> notices)
    {
        this.book = book;
        var all = new AssetList(book.Factors.Select(factor => factor.Name));
        Factor[] used =
        [
            .. book
                .Positions.Select(position =>
                    all.Find(position.Factor, $"{book.Source}, position {Wording.Quote(position.Name)}")
                )
                .Distinct()
                .Order()
                .Select(i => book.Factors[i]),
        ];
        Names = new AssetList(used.Select(factor => factor.Name));
        if (all.Except(Names).ToArray() is [_, ..] idle)
        {
            notices.Add($"{Spelling.Quote(idle)}: no position is on this factor, so it was left out.");
        }

        if (history is not null)
        {
            Bounds.Positive.Check(periodsPerYear, "The number of periods in a year");
            PeriodsPerYear = periodsPerYear
                ?? history.PeriodsPerYear
                ?? throw new InputException(
                    "The history has no dates that tell how long its periods are. "
                        + "Give --periods-per-year, such as 252 for trading days."
                );
            ScenarioSet past =
                history.Kind != DataKind.Pnl
                    ? history.Scenarios
                    : throw new InputException(
                        "The history holds profits in money. Give the prices or returns of the factors."
                    );
            Logs = ScenarioSet.WrapColumns(
                Names,
                used.Select(factor =>
                    LogReturns.Of(past, past.Assets.Find(factor.Name, $"{Place(factor, "name")}, in the history"))
                ),
                past.Probabilities,
                past.Labels
            );
        }

        CovarianceMatrix? covariance = Logs?.Covariance();
        Spots = Array.ConvertAll(used, factor => SpotOf(factor, history?.LastPrices?[factor.Name], notices));
        Volatilities =
        [
            .. used.Select(
                (factor, i) =>
                    factor.Volatility
                    ?? (
                        covariance is null
                            ? throw Missing(factor, "volatility", "a history")
                            : Math.Sqrt(covariance[i, i] * PeriodsPerYear)
                    )
            ),
        ];
        Factors =
        [
            .. used.Select((factor, i) => Checked(factor with { Spot = Spots[i], Volatility = Volatilities[i] })),
        ];
        NoteTaken(
            notices,
            used,
            factor => factor.Spot,
            $"the spot is the last price of the history{(history?.Last is string last ? $" ({last})" : "")}"
        );
        NoteTaken(
            notices,
            used,
            factor => factor.Volatility,
            Invariant($"the volatility is that of the history, at {PeriodsPerYear:G6} periods a year")
        );
        Correlations = Correlate(all, covariance, notices);
    }

    public AssetList Names { get; }

    public Factor[] Factors { get; }

    public double[] Spots { get; }

    public double[] Volatilities { get; }

    public CovarianceMatrix Correlations { get; }

    /// <summary>The factors' log returns in the history; null without one.</summary>
    public ScenarioSet? Logs { get; }

    public double PeriodsPerYear { get; }

    /// <summary>
    /// The log return of a factor over some years, where its standard Brownian motion ends at
    /// <paramref name="motion"/>.
    /// </summary>
    public double LogReturn(int factor, double years, double motion) =>
        ((Factors[factor].Drift - (Volatilities[factor] * Volatilities[factor] / 2)) * years)
        + (Volatilities[factor] * motion);

    private static void NoteTaken(List<string> notices, Factor[] factors, Func<Factor, double?> stated, string what) =>
        notices.AddRange(
            factors.Where(factor => stated(factor) is null).Select(factor => factor.Name).ToArray() is [_, ..] names
                ? [$"{Spelling.Quote(names)}: {what}."]
                : []
        );

    private string Place(Factor factor, string field) =>
        $"{book.Source}, factor {Wording.Quote(factor.Name)}, field '{field}'";

    private InputException Missing(Factor factor, string field, string source) =>
        new($"{Place(factor, field)}: it is missing. Add it, or give {source} to take it from.");

    private Factor Checked(Factor factor)
    {
        Bounds.Positive.Check(factor.Spot, Place(factor, "spot"));
        Bounds.Volatility.Check(factor.Volatility, Place(factor, "volatility"));
        Bounds.Signed.Check(factor.Drift, Place(factor, "drift"));
        Bounds.Signed.Check(factor.Yield, Place(factor, "yield"));
        return factor;
    }

    private double SpotOf(Factor factor, double? last, List<string> notices)
    {
        if (factor.Spot / last is > FarApart or < 1 / FarApart)
        {
            notices.Add(
                Invariant($"{Place(factor, "spot")}: {factor.Spot:G6} was used, but the history ")
                    + Invariant($"ends at {last:G6}. Check that both are the same price, in the same unit.")
            );
        }

        return factor.Spot ?? last ?? throw Missing(factor, "spot", "a history of prices");
    }

    private CovarianceMatrix Correlate(AssetList all, CovarianceMatrix? past, List<string> notices)
    {
        string place = $"{book.Source}, field '{CorrelationEntries.Field}'";
        Dictionary<(int, int), double> stated = [];
        foreach ((string first, string second, double value) in book.Correlations)
        {
            int i = Names.IndexOf(all[all.Find(first, place)]);
            int j = Names.IndexOf(all[all.Find(second, place)]);
            if (i >= 0 && j >= 0 && (i == j || !stated.TryAdd((Math.Min(i, j), Math.Max(i, j)), value)))
            {
                throw new InputException(
                    $"{place}: {Wording.Quote(first)} and {Wording.Quote(second)} are one factor, "
                        + "or are paired twice. Remove the pair."
                );
            }
        }

        if ((Names.Count * (Names.Count - 1) / 2) - stated.Count is int open and > 0)
        {
            notices.Add(
                $"No correlation is stated for {Wording.Count(open, "pair")} of factors: "
                    + (
                        past is null
                            ? "taken as 0, which can understate the risk. State them, or give a history."
                            : "taken from the history."
                    )
            );
        }

        try
        {
            CovarianceMatrix correlations = CorrelatedNormals.Correlations(Names, (i, j) => stated.TryGetValue(
                    (i, j),
                    out double value
                )
                    ? value
                : past is null || past[i, j] == 0 ? 0
                : past[i, j] / Math.Sqrt(past[i, i] * past[j, j]));
            notices.AddRange(correlations.Notices);
            return correlations;
        }
        catch (InputException refusal)
        {
            throw new InputException($"{place}: {refusal.Message}", refusal);
        }
    }
}
