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
        ContinuousPart[] parts = decomposition.ContinuousParts;
        double[] breaks = BreaksOf(decomposition, spectrum);
        double Height(double p) => spectrum.Height(Math.Clamp(p, Probability.Least, 1));

        double WeightOfAtom(double x) =>
            spectrum.Integral(decomposition.AtMost(x)) - spectrum.Integral(decomposition.AtMost(Math.BitDecrement(x)));

        // F(x) is the part's own probability up to x, which the quadrature knows to more digits, plus that of the rest.
        double OverPart(ContinuousPart part, Func<double, double> f)
        {
            double RestAtMost(double x) => decomposition.AtMost(x) - part.Between(double.NegativeInfinity, x);
            return part.Expect((x, own) => Height(RestAtMost(x) + own) * f(x), breaks);
        }

        // E[φ(F(X)) f(X)].
        double Weighted(Func<double, double> f) =>
            decomposition.Atoms.Sum(atom => WeightOfAtom(atom.Value) * f(atom.Value))
            + parts.Sum(part => OverPart(part, f));

        double risk = 0 - Weighted(x => x);

        // Two checks of the quadrature: the weights must add up, and nothing may be left where the tails are cut off.
        bool WeightsAddUp()
        {
            double total = spectrum.Integral(1);
            return Math.Abs(Weighted(_ => 1) - total) <= Accuracy * Math.Max(Math.Abs(total), 1);
        }

        bool TailsAreCovered()
        {
            double leftOver = parts.Sum(part => part.IntegrandAtReach(x => x * Height(decomposition.AtMost(x))));
            return leftOver <= Accuracy * (Math.Abs(risk) + decomposition.Shortfall(decomposition.Mean));
        }

        return WeightsAddUp() && TailsAreCovered()
            ? risk
            : throw new InputException(
                $"{title} cannot be integrated accurately for this distribution: its tails are too heavy, "
                    + "or its peaks too sharp, for this spectrum. Use expected shortfall, or a mix of its levels."
            );
    }

    // The outcomes at which φ(F(x)) jumps or changes fast. A lone continuous part resolves its own landmarks.
    private static double[] BreaksOf(Decomposition decomposition, Spectrum spectrum)
    {
        ContinuousPart[] parts = decomposition.ContinuousParts;
        IEnumerable<double> landmarks = parts.Length > 1 ? parts.SelectMany(part => part.Landmarks) : [];
        return
        [
            .. decomposition.Atoms.Select(atom => atom.Value),
            .. landmarks,
            .. spectrum.Breaks.Select(p => decomposition.Quantile(p, QuantileConvention.Upper)),
        ];
    }
}
