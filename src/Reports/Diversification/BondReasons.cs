using System.Globalization;
using PortfolioOpt.Analysis;
using static PortfolioOpt.Reports.Diversification.BondFormats;

namespace PortfolioOpt.Reports.Diversification;

/// <summary>Why a measure's curve on the bonds looks as it does, where that is a surprise.</summary>
internal static class BondReasons
{
    private const int LeastDigits = 3;
    private const int MostDigits = 10;

    /// <summary>A sentence or two on a curve; null where it needs none.</summary>
    public static string? Of(BondCurve curve, IndependentBonds bonds)
    {
        if (FloorOf(curve, bonds) is double worstLoss)
        {
            return OfFloor(curve, worstLoss);
        }

        return curve is { Measure: ValueAtRisk measure, Rises.Count: > 0 } ? OfJump(curve, measure, bonds) : null;
    }

    /// <summary>The worst loss, for a curve of Foster-Hart that lies on or above it; otherwise null.</summary>
    public static double? FloorOf(BondCurve curve, IndependentBonds bonds) =>
        curve.Measure is FosterHart && bonds.Recovery < 1 && curve.Risks.All(double.IsFinite)
            ? 1 - bonds.Recovery
            : null;

    private static string OfFloor(BondCurve curve, double worstLoss)
    {
        string[] ends = Units.Fractions.Format([curve.Risks[0], curve.Risks[^1]]);
        string withAll = curve.Risks.Count > 1 ? Invariant($" and {ends[1]} with {curve.Risks.Count}") : "";
        return $"{curve.Measure.Title} is {ends[0]} with one bond{withAll}. It never falls below the worst loss, "
            + $"{ExactPercent(worstLoss)} when every bond defaults, however unlikely that becomes.";
    }

    // VaR is the loss at the fewest defaults that are exceeded with a chance within the tail probability. It rises
    // exactly where that number grows by one.
    private static string OfJump(BondCurve curve, ValueAtRisk measure, IndependentBonds bonds)
    {
        int before = curve.Rises[0];
        double riskAfter = bonds.RisksOf([measure], before + 1)[0];
        string[] risks = Units.Fractions.Format([curve.Risks[before - 1], riskAfter]);

        // The loss at k defaults among n bonds is k spread / n - coupon.
        int defaults = (int)Math.Round((riskAfter + bonds.Coupon) * (before + 1) / bonds.Spread);
        string from = ApartFrom(measure.Alpha, ChanceOfAtLeast(defaults, before, bonds.DefaultProbability));
        string to = ApartFrom(measure.Alpha, ChanceOfAtLeast(defaults, before + 1, bonds.DefaultProbability));
        string count = defaults == 1 ? "one default" : Invariant($"{defaults} defaults");
        string crosses = measure.Quantile == QuantileConvention.Upper ? "passes" : "reaches";
        string later = curve.Rises.Count > 1 ? " At each later jump, one default more does the same." : "";
        return Invariant(
                $"{measure.Title} jumps from {risks[0]} to {risks[1]} between {before} and {before + 1} bonds, "
            )
            + $"because the chance of at least {count} grows from {from} to {to}: "
            + $"VaR ignores that loss until its chance {crosses} {ExactPercent(measure.Alpha)}.{later}";
    }

    // The binomial tail, summed from the default of every bond down. In logarithms, since the first terms underflow.
    private static double ChanceOfAtLeast(int defaults, int bonds, double probability)
    {
        double logOdds = Math.Log(probability / (1 - probability));
        double logTerm = bonds * Math.Log(probability);
        double chance = 0;
        for (int k = bonds; k >= defaults; k--)
        {
            chance += Math.Exp(logTerm);
            logTerm += Math.Log((double)k / (bonds - k + 1)) - logOdds;
        }

        return chance;
    }

    // A chance with enough digits to show on which side of the tail probability it lies.
    private static string ApartFrom(double alpha, double chance)
    {
        static string Shown(double share, int digits) =>
            (100 * share).ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture);

        IEnumerable<int> choices = Enumerable.Range(LeastDigits, MostDigits - LeastDigits);
        int enough = choices.FirstOrDefault(digits => Shown(chance, digits) != Shown(alpha, digits), MostDigits);
        return $"{Shown(chance, enough)}%";
    }
}
