using PortfolioOpt.Analysis;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Diversification;

/// <summary>The bonds in words and charts, for <c>diversify bonds</c> and <c>compare</c> alike.</summary>
internal static class BondFormats
{
    private const int MostHovered = 1_000;

    // The top of an axis that starts at 0, as a multiple of the highest risk.
    private const double Headroom = 1.1;

    public static string Describe(IndependentBonds bonds) =>
        $"Each bond returns {ExactPercent(bonds.Coupon)} or, "
        + $"with probability {ExactPercent(bonds.DefaultProbability)}, "
        + $"defaults and leaves {ExactPercent(bonds.Recovery)} of its principal. "
        + "Defaults are independent and weights equal. Risks are per period, as a share of the capital.";

    /// <summary>A setting as a percentage, with the digits that it has.</summary>
    public static string ExactPercent(double fraction) => Invariant($"{100 * fraction:G8}%");

    /// <summary>One sentence on which measures an extra bond can raise.</summary>
    public static string Verdict(BondStudy study)
    {
        static string FirstRise(BondCurve curve) =>
            Invariant($"{curve.Rises[0] + 1} independent bonds have a higher {curve.Measure.Title} ")
            + Invariant($"than {curve.Rises[0]}");

        BondCurve[] rising = [.. study.Curves.Where(curve => curve.Rises.Count > 0)];
        if (rising.Length == 0)
        {
            string all = string.Join(" or ", study.Curves.Select(curve => curve.Measure.Title));
            return Invariant($"On up to {study.MaxBonds} independent bonds, one bond more never raises {all}.");
        }

        string only = rising.Length < study.Curves.Count ? "Only " : "";
        string names = string.Join(" and ", rising.Select(curve => curve.Measure.Title));
        string verb = rising.Length == 1 ? "punishes" : "punish";
        return $"{only}{names} {verb} diversification: {string.Join("; ", rising.Select(FirstRise))}.";
    }

    /// <summary>The risk against the number of bonds, with a ring at each false minimum.</summary>
    /// <param name="curve">The curve.</param>
    /// <param name="style">The style of its measure.</param>
    /// <param name="bonds">Its bonds; by default those of <see cref="BondStudy.Usual"/>.</param>
    public static Chart ChartOf(BondCurve curve, SeriesStyle style, IndependentBonds? bonds = null)
    {
        bonds ??= new IndependentBonds();
        Units units = Units.Fractions;
        string title = curve.Measure.Title;
        ChartPoint Point(int count, bool hovers)
        {
            double risk = curve.Risks[count - 1];
            string[] hover = hovers
                ? [Invariant($"Bonds: {count}, equally weighted"), $"{title} {units.Format(risk)}"]
                : [];
            return new ChartPoint(count, units.Scale * risk, hover);
        }

        IEnumerable<ChartPoint> line = Enumerable.Range(1, curve.Risks.Count).Select(n => Point(n, n <= MostHovered));
        List<Series> series = [new Series(title, Mark.Line, style, line)];
        if (curve.FalseMinima.Count > 0)
        {
            IEnumerable<ChartPoint> minima = curve.FalseMinima.Select(n => Point(n, hovers: true));
            series.Add(new Series("False minima", Mark.Rings, SeriesStyle.Yardstick, minima));
        }

        var x = new Axis("Number of bonds (log scale)") { IsLogarithmic = true };
        var y = new Axis($"{title} ({units.Label})");
        if (BondReasons.FloorOf(curve, bonds) is double worstLoss)
        {
            // An axis that fits the data would blow the last step to the floor up into a deep fall.
            y = y with { Range = (0, Headroom * units.Scale * curve.Risks.Max()) };
            ChartPoint[] floor = [new(1, units.Scale * worstLoss), new(curve.Risks.Count, units.Scale * worstLoss)];
            series.Add(new Series("Worst loss", Mark.Steps, SeriesStyle.Yardstick, floor));
        }

        return new Chart(title, x, y, series) { Caption = BondReasons.Of(curve, bonds) };
    }
}
