using PortfolioOpt.Measures;
using PortfolioOpt.Models.Simulation;

namespace PortfolioOpt.Models.PositionRisk;

/// <summary>
/// The gains or the losses of a <see cref="LossDistribution"/>: a size exceeds x with the probability (minimum /
/// x)^shape.
/// </summary>
/// <param name="Probability">The probability of an outcome on this side.</param>
/// <param name="Minimum">The least size, in money.</param>
/// <param name="Shape">The tail index. At 1 or less, the sizes have no mean.</param>
internal sealed record ParetoSizes(double Probability, double Minimum, double Shape)
{
    // Kolmogorov's statistic, times the root of the count, exceeds this one time in twenty.
    private const double UsualDistance = 1.36;

    /// <summary>
    /// Whether the sizes that were fitted are further from this law than chance explains, by Kolmogorov's test at 5%.
    /// </summary>
    public bool FitsPoorly { get; private init; }

    internal double Mean => Shape > 1 ? Shape * Minimum / (Shape - 1) : double.PositiveInfinity;

    /// <summary>The maximum likelihood fit to the outcomes of one sign; null if there are none.</summary>
    internal static ParetoSizes? Fit(Outcomes outcomes, int sign)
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
        double total = sizes.Sum(each => each.Mass);
        double below = 0;
        double distance = 0;
        double shape =
            sizes[^1].Size > least
                ? total / sizes.Sum(each => each.Mass * Math.Log(each.Size / least))
                : throw new InputException(
                    "A Pareto law is fitted to at least two different sizes, "
                        + $"and the {(sign > 0 ? "gains" : "losses")} have one. Give a longer history."
                );
        foreach ((double size, double mass) in sizes)
        {
            double fitted = 1 - Math.Pow(least / size, shape);
            distance = Math.Max(distance, Math.Max(fitted - below, (below += mass / total) - fitted));
        }

        return new ParetoSizes(total, least, shape) { FitsPoorly = distance * Math.Sqrt(sizes.Length) > UsualDistance };
    }

    /// <summary>The size that this share of the sizes exceeds.</summary>
    internal double ExceededBy(double share) => Minimum * Math.Pow(Math.Min(share, 1), -1 / Shape);

    /// <summary>E max(size - level, 0), for a shape above 1.</summary>
    internal double Excess(double level) =>
        level <= Minimum ? Mean - level : level * Math.Pow(Minimum / level, Shape) / (Shape - 1);

    /// <summary>E max(level - size, 0).</summary>
    internal double Shortfall(double level) =>
        level <= Minimum
            ? 0
            : level
                - Minimum
                - (
                    Minimum
                    * (
                        Shape == 1
                            ? Math.Log(level / Minimum)
                            : LogReturns.ToSimple((1 - Shape) * Math.Log(level / Minimum)) / (1 - Shape)
                    )
                );
}
