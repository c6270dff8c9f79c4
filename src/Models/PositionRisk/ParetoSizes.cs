using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Models.PositionRisk;

/// <summary>
/// The gains or the losses of a <see cref="LossDistribution"/>: a size exceeds x with the probability
/// (minimum / x)^shape.
/// </summary>
/// <param name="Probability">The probability of an outcome on this side.</param>
/// <param name="Minimum">The least size, in money.</param>
/// <param name="Shape">The tail index. At 1 or less, the sizes have no mean.</param>
internal sealed record ParetoSizes(double Probability, double Minimum, double Shape)
{
    // Kolmogorov's statistic, times the root of the count, exceeds this one time in twenty.
    private const double CriticalDistance = 1.36;

    /// <summary>
    /// Whether the sizes that were fitted are further from this law than chance explains, by Kolmogorov's test at 5%.
    /// </summary>
    public bool FitsPoorly { get; private init; }

    public double Mean => Shape > 1 ? Shape * Minimum / (Shape - 1) : double.PositiveInfinity;

    /// <summary>The maximum likelihood fit to the outcomes of one sign; null if there are none.</summary>
    public static ParetoSizes? Fit(Outcomes outcomes, int sign)
    {
        (double Size, double Mass)[] sizes =
        [
            .. Enumerable
                .Range(0, outcomes.Count)
                .Select(s => (Size: sign * outcomes.Values[s], Mass: outcomes.ProbabilityOf(s)))
                .Where(each => each.Size > 0 && each.Mass > 0)
                .Order(),
        ];
        if (sizes.Length == 0)
        {
            return null;
        }

        double least = sizes[0].Size;
        if (sizes[^1].Size <= least)
        {
            throw new InputException(
                "A Pareto law is fitted to at least two different sizes, "
                    + $"and the {(sign > 0 ? "gains" : "losses")} have one. Give a longer history."
            );
        }

        double total = sizes.Sum(each => each.Mass);
        double shape = total / sizes.Sum(each => each.Mass * Math.Log(each.Size / least));
        var fit = new ParetoSizes(total, least, shape);
        return fit with { FitsPoorly = fit.KolmogorovDistance(sizes) * Math.Sqrt(sizes.Length) > CriticalDistance };
    }

    /// <summary>The size that this share of the sizes exceeds.</summary>
    public double ExceededBy(double share) => Minimum * Math.Pow(Math.Min(share, 1), -1 / Shape);

    /// <summary>E max(size - level, 0), for a shape above 1.</summary>
    public double Excess(double level) =>
        level <= Minimum ? Mean - level : level * Math.Pow(Minimum / level, Shape) / (Shape - 1);

    /// <summary>E max(level - size, 0).</summary>
    public double Shortfall(double level)
    {
        if (level <= Minimum)
        {
            return 0;
        }

        // The integral of the survival function from the minimum to the level, in units of the minimum.
        double logRatio = Math.Log(level / Minimum);
        double survival = Shape == 1 ? logRatio : Logarithms.ExpM1((1 - Shape) * logRatio) / (1 - Shape);
        return level - Minimum - (Minimum * survival);
    }

    // The largest gap between this law's distribution function and that of the sorted sizes.
    private double KolmogorovDistance((double Size, double Mass)[] sizes)
    {
        double distance = 0;
        double below = 0;
        foreach ((double size, double mass) in sizes)
        {
            double fitted = 1 - Math.Pow(Minimum / size, Shape);
            double atOrBelow = below + (mass / Probability);
            distance = Math.Max(distance, Math.Max(fitted - below, atOrBelow - fitted));
            below = atOrBelow;
        }

        return distance;
    }
}
