using System.Text.Json;
using PortfolioOpt.Measures.Gambles;

namespace PortfolioOpt.Reports.Gambles;

/// <summary>The two simulations of repeated play, in each format.</summary>
internal sealed record PlayResult(RepeatedPlayOptions Options, SimpleShares Shares, AcceptOrReject Rule)
{
    private static readonly (string Json, string Csv, Func<SharesLevel, double> Of)[] LevelFigures =
    [
        ("multiple", "multiple", level => level.Multiple),
        ("q", "q", level => level.Q),
        ("shareAtOrAboveStart", "share_at_or_above_start", level => level.ShareAtOrAboveStart),
        ("shareRuined", "share_ruined", level => level.ShareRuined),
        ("logMedianWealth", "log_median_wealth", level => level.LogMedianWealth),
        ("logMeanWealth", "log_mean_wealth", level => level.LogMeanWealth),
        ("logExpectedWealth", "log_expected_wealth", level => level.LogExpectedWealth),
    ];

    /// <summary>A wealth from its natural logarithm, however far outside the range of a double it is.</summary>
    public static string Wealth(double logarithm)
    {
        if (double.IsNegativeInfinity(logarithm))
        {
            return "0";
        }

        double log10 = logarithm / Math.Log(10);
        if (Math.Abs(log10) < 2.9)
        {
            return Invariant($"{Math.Exp(logarithm):G3}");
        }

        // A mantissa that would round up to 10.00 becomes 1.00 at the next exponent.
        double exponent = Math.Floor(log10 + 0.001);
        double mantissa = Math.Max(Math.Pow(10, log10 - exponent), 1);
        return Invariant($"{mantissa:F2}e{exponent:+0;-0}");
    }

    /// <summary>Writes both simulations for people.</summary>
    /// <param name="page">Where to write. A web page gets the charts too.</param>
    /// <param name="amounts">Makes a column of amounts in the unit of the gamble.</param>
    public void WriteText(IPage page, Func<string, IEnumerable<double>, Column> amounts)
    {
        IReadOnlyList<SharesLevel> levels = Shares.Levels;
        page.Heading("Simple shares: wealth is multiplied by 1 + X/Q in each round");
        page.Paragraph(
            Invariant($"{Options.Paths:N0} paths of {Options.Rounds:N0} rounds, seed {Options.Seed}. ")
                + "Wealth starts at 1. "
                + "The expected wealth is exact; it rests on rare paths, "
                + "so the mean of the simulated ones is usually far lower."
        );
        (page as HtmlPage)?.Charts(PlayCharts.Of(Shares));
        page.Table(
            Column.Text("Q/R", levels.Select(level => Units.Fixed(level.Multiple, 2))),
            amounts("Q", levels.Select(level => level.Q)),
            Column.Figures("At or above start", levels.Select(level => Units.Percent(level.ShareAtOrAboveStart))),
            Column.Figures("Ruined", levels.Select(level => Units.Percent(level.ShareRuined))),
            Column.Figures("Median wealth", levels.Select(level => Wealth(level.LogMedianWealth))),
            Column.Figures("Mean wealth", levels.Select(level => Wealth(level.LogMeanWealth))),
            Column.Figures("Expected wealth", levels.Select(level => Wealth(level.LogExpectedWealth)))
        );

        PlayRecord[] records = [Rule.WithRule, Rule.WithoutRule];
        page.Heading("Accept or reject: the whole gamble is offered in each round");
        page.Table(
            Column.Text("Play while wealth is", ["at least R", "above 0"]),
            amounts("Start", records.Select(_ => Rule.StartingWealth)),
            amounts("Lowest", records.Select(record => record.LowestWealth)),
            Column.Figures("Ruined", records.Select(record => Units.Percent(record.ShareRuined))),
            Column.Figures("Stopped", records.Select(record => Units.Percent(record.ShareStopped))),
            amounts("Median at end", records.Select(record => record.MedianWealth)),
            amounts("Mean at end", records.Select(record => record.MeanWealth))
        );
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text(LevelFigures.Select(figure => figure.Csv)).EndRow();
        foreach (SharesLevel level in Shares.Levels)
        {
            csv.Numbers([.. LevelFigures.Select(figure => figure.Of(level))]).EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject("simulation");
        json.WriteNumber("paths", Options.Paths);
        json.WriteNumber("rounds", Options.Rounds);
        json.WriteNumber("seed", Options.Seed);
        json.WriteFigure("riskiness", Shares.Riskiness);
        json.WriteObjects("simpleShares", Shares.Levels, level =>
            Array.ForEach(LevelFigures, figure => json.WriteFigure(figure.Json, figure.Of(level)))
        );
        json.WriteFigure("startingWealth", Rule.StartingWealth);
        json.WriteFigures("withRule", FiguresOf(Rule.WithRule));
        json.WriteFigures("withoutRule", FiguresOf(Rule.WithoutRule));
        json.WriteEndObject();
    }

    private static KeyValuePair<string, double>[] FiguresOf(PlayRecord record) =>
        [
            new("lowestWealth", record.LowestWealth),
            new("shareRuined", record.ShareRuined),
            new("shareStopped", record.ShareStopped),
            new("medianWealth", record.MedianWealth),
            new("meanWealth", record.MeanWealth),
        ];
}
