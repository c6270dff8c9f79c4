using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Analysis;

/// <summary>The tolerances of the analyses.</summary>
internal static class Rounding
{
    /// <summary>Two risks or means closer than this share of the size of the outcomes are equal.</summary>
    public const double Level = 1e-11;

    /// <summary>Means closer than this share of the size of the returns leave no frontier between them.</summary>
    public const double Span = 1e-9;

    /// <summary>
    /// Outcomes closer than this share of the largest are tied, as an optimizer leaves those at the edge of the tail.
    /// </summary>
    public const double Tie = 1e-7;

    /// <summary>
    /// The step of a numerical derivative, as a share of the largest outcome. It is too short to reorder outcomes that
    /// are not tied.
    /// </summary>
    public const double Step = Tie / 4;

    /// <summary>The move off a point where several kinks meet, as a share of the largest outcome.</summary>
    public const double Nudge = 1e-4;

    /// <summary>
    /// How closely numerical contributions must add up to the risk, relative to their sizes, to be trusted.
    /// </summary>
    public const double Sum = 1e-5;

    /// <summary>A relative regret below this is not worth a sentence.</summary>
    public const double Regret = 5e-4;

    /// <summary>
    /// Whether <paramref name="risk"/> exceeds <paramref name="other"/> by more than rounding in outcomes of size
    /// <paramref name="scale"/>.
    /// </summary>
    public static bool IsAbove(double risk, double other, double scale) =>
        risk > other + (Level * Math.Max(scale, Math.Abs(other)));

    /// <summary>The size of the largest return.</summary>
    public static double ScaleOf(ScenarioSet scenarios) =>
        Enumerable.Range(0, scenarios.Assets.Count).Max(j => Largest(scenarios.ReturnsOf(j)));

    public static double Largest(ReadOnlySpan<double> values)
    {
        (double least, double most) = Extremes.Of(values);
        return Math.Max(Math.Abs(least), Math.Abs(most));
    }
}
