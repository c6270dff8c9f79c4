namespace PortfolioOpt.Optimizers.Engines.Cutting;

/// <summary>The box that holds unlimited weights until enough planes do. Its reach is its largest weight.</summary>
internal static class WeightBox
{
    /// <summary>The factor by which the reach grows while that gains anything.</summary>
    public const double Growth = 8;

    private const double FirstMultiple = 4;

    /// <summary>The first reach, with room around a feasible point.</summary>
    public static double FirstReach(double[] start) => FirstMultiple * Math.Max(1, Kernels.Largest(start));
}
