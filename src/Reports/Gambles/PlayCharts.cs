using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Gambles;

/// <summary>The charts of the simple-shares strategy.</summary>
internal static class PlayCharts
{
    private static readonly Axis Multiple = new("Q as a multiple of the riskiness R");
    private static readonly Axis Wealth = new("Wealth (log10; 0 is the start)");

    public static Chart[] Of(SimpleShares shares) => [Success(shares.Levels), Final(shares.Levels), Medians(shares)];

    private static string NameOf(SharesLevel level) => $"Q = {Units.Fixed(level.Multiple, 2)} R";

    private static ChartPoint WealthAt(double x, double logarithm, string what) =>
        new(x, logarithm / Math.Log(10), what, $"Wealth {Play.Wealth(logarithm)}");

    private static Chart Success(IReadOnlyList<SharesLevel> levels)
    {
        Series Of(string name, Ink ink, Func<SharesLevel, double> share) =>
            new(
                name,
                Mark.MarkedLine,
                ink,
                [
                    .. levels.Select(level => new ChartPoint(
                        level.Multiple,
                        100 * share(level),
                        NameOf(level),
                        $"{name}: {Units.Percent(share(level))}"
                    )),
                ]
            );
        return new Chart(
            "How the paths end",
            Multiple,
            new Axis("Share of paths (%)") { Range = (-3, 103) },
            [
                Of("At or above the start", Ink.OfMeasure(0), level => level.ShareAtOrAboveStart),
                Of("Ruined", Ink.OfMeasure(3), level => level.ShareRuined),
            ]
        )
        {
            Guides = [1],
        };
    }

    private static Chart Final(IReadOnlyList<SharesLevel> levels)
    {
        Series Of(string name, Ink ink, Func<SharesLevel, double> logarithm) =>
            new(
                name,
                Mark.MarkedLine,
                ink,
                [.. levels.Select(level => WealthAt(level.Multiple, logarithm(level), $"{name}, {NameOf(level)}"))]
            );
        return new Chart(
            "Final wealth",
            Multiple,
            Wealth,
            [
                Of("Median", Ink.OfMeasure(0), level => level.LogMedianWealth),
                Of("Mean of the paths", Ink.OfMeasure(1), level => level.LogMeanWealth),
                Of("Expected", Ink.Yardstick, level => level.LogExpectedWealth),
            ]
        )
        {
            Guides = [1],
            Caption = "A wealth of 0 has no logarithm, and leaves a gap.",
        };
    }

    // Every other Q, so that each line has an ink of its own.
    private static Chart Medians(SimpleShares shares) =>
        new(
            "Median wealth over time",
            new Axis("Round"),
            Wealth,
            [
                .. shares
                    .Levels.Where((_, i) => i % 2 == 0)
                    .Select(
                        (level, i) =>
                            new Series(
                                NameOf(level),
                                Mark.MarkedLine,
                                Ink.OfMeasure(i),
                                [
                                    .. shares.Rounds.Zip(level.LogMedianWealthByRound, (round, logarithm) =>
                                        WealthAt(round, logarithm, Invariant($"{NameOf(level)}, round {round}"))
                                    ),
                                ]
                            )
                    ),
            ]
        );
}
