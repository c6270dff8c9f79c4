using MathNet.Numerics.Distributions;
using PortfolioOpt.Measures;
using PortfolioOpt.Models.Simulation;

namespace PortfolioOpt.Models.Stated;

/// <summary>The return of one random asset of a <see cref="StatedModel"/>.</summary>
/// <param name="Distribution">Its distribution.</param>
/// <param name="AtScore">
/// Its quantile at Φ(z), as a function of a standard normal score z. Assets are correlated through their scores.
/// </param>
internal sealed record Marginal(Distribution Distribution, Func<double, double> AtScore)
{
    public static Marginal Gaussian(double mean, double deviation) =>
        new(Distribution.Normal(mean, deviation), z => mean + (deviation * z));

    /// <summary>A simple return whose log return is normal.</summary>
    public static Marginal Lognormal(double logMean, double logDeviation)
    {
        double AtScore(double z) => LogReturns.ToSimple(logMean + (logDeviation * z));
        return new(Distribution.Lognormal(logMean, logDeviation, -1), AtScore);
    }

    /// <summary>A bond bought at par, which earns its coupon or, in default, loses all but the recovery.</summary>
    public static Marginal Bond(double coupon, double defaultProbability, double recovery) =>
        Of(Distribution.Of(new Outcomes([recovery - 1, coupon], [defaultProbability, 1 - defaultProbability])));

    public static Marginal Of(Distribution distribution) =>
        distribution.Outcomes is null ? Continuous(distribution) : Discrete(distribution);

    private static Marginal Continuous(Distribution distribution)
    {
        // Far scores round to a probability of 0 or 1, where the quantile may be infinite.
        static double Level(double z) => Math.Clamp(Normal.CDF(0, 1, z), Probability.Least, Math.BitDecrement(1));
        return new(distribution, z => distribution.Quantile(Level(z)));
    }

    private static Marginal Discrete(Distribution distribution)
    {
        (double Value, double Mass)[] atoms = [.. distribution.Decomposition.Atoms.OrderBy(atom => atom.Value)];

        // The scores at which the asset steps up to its next outcome.
        double[] steps = new double[atoms.Length - 1];
        double cumulative = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            cumulative += atoms[i].Mass;
            steps[i] = Normal.InvCDF(0, 1, Math.Min(cumulative, 1));
        }

        double AtScore(double z)
        {
            int found = Array.BinarySearch(steps, z);
            return atoms[found < 0 ? ~found : found].Value;
        }

        return new(distribution, AtScore);
    }
}
