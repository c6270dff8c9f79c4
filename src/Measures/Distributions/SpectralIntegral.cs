using PortfolioOpt.Measures.Spectra;

namespace PortfolioOpt.Measures.Distributions;

/// <summary>
/// A spectral measure of a distribution with continuous parts: -E[X φ(F(X))], with each atom given the weight of its
/// step in F.
/// </summary>
internal static class SpectralIntegral
{
    private const double Accuracy = 1e-9;

    public static double Of(Decomposition decomposition, Spectrum spectrum, string title)
    {
        double[] breaks =
        [
            .. decomposition.Atoms.Select(atom => atom.Value),
            .. decomposition.ContinuousParts.Length > 1
                ? decomposition.ContinuousParts.SelectMany(part => part.Landmarks)
                : [],
            .. spectrum.Breaks.Select(p => decomposition.Quantile(p, QuantileConvention.Upper)),
        ];
        double Height(double p) => spectrum.Height(Math.Clamp(p, Probability.Least, 1));
        double Others(ContinuousPart part, double x) =>
            decomposition.AtMost(x) - part.Between(double.NegativeInfinity, x);
        double Step(double x) =>
            spectrum.Integral(decomposition.AtMost(x)) - spectrum.Integral(decomposition.AtMost(Math.BitDecrement(x)));
        double Weighted(Func<double, double> f) =>
            decomposition.Atoms.Sum(atom => Step(atom.Value) * f(atom.Value))
            + decomposition.ContinuousParts.Sum(part =>
                part.Expect((x, own) => Height(Others(part, x) + own) * f(x), breaks)
            );

        // Two checks of the quadrature: the weights must add up, and nothing may be left where the tails are cut off.
        double risk = 0 - Weighted(x => x);
        double total = spectrum.Integral(1);
        bool whole = Math.Abs(Weighted(_ => 1) - total) <= Accuracy * Math.Max(Math.Abs(total), 1);
        return
            whole
            && decomposition.ContinuousParts.Sum(part => part.AtReach(x => x * Height(decomposition.AtMost(x))))
                <= Accuracy * (Math.Abs(risk) + decomposition.Shortfall(decomposition.Mean))
            ? risk
            : throw new InputException(
                $"{title} cannot be integrated accurately for this distribution: its tails are too heavy, "
                    + "or its peaks too sharp, for this spectrum. Use expected shortfall, or a mix of its levels."
            );
    }
}
