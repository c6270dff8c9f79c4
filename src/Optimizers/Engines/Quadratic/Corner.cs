namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>The optimum of ½ variance - λ · gain for one λ.</summary>
/// <param name="Lambda">The reward per unit of gain.</param>
/// <param name="Gain">The gain at the optimum.</param>
/// <param name="X">The weights and then the slacks.</param>
/// <param name="Prices">The multiplier of each row.</param>
internal sealed record Corner(double Lambda, double Gain, double[] X, double[] Prices)
{
    /// <summary>The point with this gain on the line to another corner, but not past that corner.</summary>
    public Corner Interpolate(Corner next, double gain) => Towards(next, Math.Min(ShareTo(next, gain), 1));

    /// <summary>The point with this gain on the ray through another point.</summary>
    public Corner Extrapolate(Corner onRay, double gain) =>
        Towards(onRay, Math.Min(ShareTo(onRay, gain), double.MaxValue));

    private double ShareTo(Corner other, double gain) => (gain - Gain) / (other.Gain - Gain);

    private Corner Towards(Corner other, double share) =>
        new(
            double.Lerp(Lambda, other.Lambda, share),
            double.Lerp(Gain, other.Gain, share),
            Kernels.Mix(X, other.X, share),
            Kernels.Mix(Prices, other.Prices, share)
        );
}
