using PortfolioOpt.Analysis;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Diversification;

/// <summary>The bonds in words and charts, for <c>diversify bonds</c> and <c>compare</c> alike.</summary>
internal static class BondFormats
{
    private const int MostHovered = 1_000;

    public static string Describe(IndependentBonds bonds) =>
        $"Each bond returns {Exact(bonds.Coupon)} or, with probability {Exact(bonds.DefaultProbability)}, "
        + $"defaults and leaves {Exact(bonds.Recovery)} of its principal. "
        + "Defaults are independent and weights equal. Risks are per period, as a share of the capital.";

    /// <summary>A setting as a percentage, with the digits that it has.</summary>
    public static string Exact(double fraction) => Invariant($"{100 * fraction:G8}%");

    /// <summary>One sentence on which measures an extra bond can raise.</summary>
    public static string Verdict(IReadOnlyList<BondCurve> curves)
    {
        string[] rising =
        [
            .. curves
                .Where(curve => curve.Rises.Count > 0)
                .Select(curve =>
                    Invariant($"{curve.Measure.Title} (first from {curve.Rises[0]} to {curve.Rises[0] + 1})")
                ),
        ];
        string start = Invariant($"On up to {curves[0].Risks.Count} independent bonds, one bond more");
        return rising.Length == 0
            ? $"{start} never raises {string.Join(" or ", curves.Select(curve => curve.Measure.Title))}."
            : $"{start} can raise {(rising.Length < curves.Count ? "only " : "")}{string.Join(" and ", rising)}.";
    }

    public static Chart ChartOf(BondCurve curve, Ink ink)
    {
        Units units = Units.Fractions;
        string title = curve.Measure.Title;
        ChartPoint Point(int n, bool hover) =>
            new(
                n,
                units.Scale * curve.Risks[n - 1],
                hover ? [Invariant($"Bonds: {n}, equally weighted"), $"{title} {units.Format(curve.Risks[n - 1])}"] : []
            );
        Series[] minima =
            curve.FalseMinima.Count == 0
                ? []
                :
                [
                    new Series(
                        "False minima",
                        Mark.Rings,
                        Ink.Yardstick,
                        [.. curve.FalseMinima.Select(n => Point(n, hover: true))]
                    ),
                ];
        return new Chart(
            title,
            new Axis("Number of bonds (log scale)") { IsLogarithmic = true },
            new Axis($"{title} ({units.Label})"),
            [
                new Series(
                    title,
                    Mark.Line,
                    ink,
                    [.. Enumerable.Range(1, curve.Risks.Count).Select(n => Point(n, n <= MostHovered))]
                ),
                .. minima,
            ]
        );
    }
}
