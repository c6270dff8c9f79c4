using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Gambles;

/// <summary>The charts of the simple-shares strategy.</summary>
internal static class PlayCharts
{
    private static readonly Axis Multiple = new("Q as a multiple of the riskiness R");
    private static readonly Axis Wealth = new("Wealth (log10; 0 is the start)");

    public static Chart[] Of(SimpleShares shares) =>
        [Endings(shares.Levels), FinalWealth(shares.Levels), MedianOverTime(shares)];

    private static string NameOf(SharesLevel level) => $"Q = {Units.Fixed(level.Multiple, 2)} R";

    private static ChartPoint WealthAt(double x, double logarithm, string what) =>
        new(x, logarithm / Math.Log(10), what, $"Wealth {PlayResult.Wealth(logarithm)}");

    private static Chart Endings(IReadOnlyList<SharesLevel> levels)
    {
        Series Line(string name, SeriesStyle style, Func<SharesLevel, double> share)
        {
            ChartPoint Point(SharesLevel level) =>
                new(level.Multiple, 100 * share(level), NameOf(level), $"{name}: {Units.Percent(share(level))}");
            return new Series(name, Mark.MarkedLine, style, levels.Select(Point));
        }

        Series[] lines =
        [
            Line("At or above the start", SeriesStyle.OfMeasure(0), level => level.ShareAtOrAboveStart),
            Line("Ruined", SeriesStyle.OfMeasure(3), level => level.ShareRuined),
        ];
        var y = new Axis("Share of paths (%)") { Range = (-3, 103) };
        return new Chart("How the paths end", Multiple, y, lines) { Guides = [1] };
    }

    private static Chart FinalWealth(IReadOnlyList<SharesLevel> levels)
    {
        Series Line(string name, SeriesStyle style, Func<SharesLevel, double> logWealth)
        {
            ChartPoint Point(SharesLevel level) =>
                WealthAt(level.Multiple, logWealth(level), $"{name}, {NameOf(level)}");
            return new Series(name, Mark.MarkedLine, style, levels.Select(Point));
        }

        Series[] lines =
        [
            Line("Median", SeriesStyle.OfMeasure(0), level => level.LogMedianWealth),
            Line("Mean of the paths", SeriesStyle.OfMeasure(1), level => level.LogMeanWealth),
            Line("Expected", SeriesStyle.Yardstick, level => level.LogExpectedWealth),
        ];
        return new Chart("Final wealth", Multiple, Wealth, lines)
        {
            Guides = [1],
            Caption = "A wealth of 0 has no logarithm, and leaves a gap.",
        };
    }

    private static Chart MedianOverTime(SimpleShares shares)
    {
        Series Line(SharesLevel level, int index)
        {
            ChartPoint Point(int round, double logWealth) =>
                WealthAt(round, logWealth, Invariant($"{NameOf(level)}, round {round}"));
            IEnumerable<ChartPoint> points = shares.Rounds.Zip(level.LogMedianWealthByRound, Point);
            return new Series(NameOf(level), Mark.MarkedLine, SeriesStyle.OfMeasure(index), points);
        }

        // Only every other Q is drawn, so that each line has a style of its own.
        IEnumerable<SharesLevel> drawn = shares.Levels.Where((_, i) => i % 2 == 0);
        return new Chart("Median wealth over time", new Axis("Round"), Wealth, [.. drawn.Select(Line)]);
    }
}
