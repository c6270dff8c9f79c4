using PortfolioOpt.Measures.Spectra;

namespace PortfolioOpt.Measures.Distributions;

/// <summary>
/// A spectral measure of a distribution with continuous pieces: -E[X φ(F(X))], with each atom given the weight of its
/// step in F.
/// </summary>
internal static class SpectralIntegral
{
    private const double Accuracy = 1e-9;

    public static double Of(Parts parts, Spectrum spectrum, string title)
    {
        double[] breaks =
        [
            .. parts.Atoms.Select(atom => atom.Value),
            .. parts.Pieces.Length > 1 ? parts.Pieces.SelectMany(piece => piece.Landmarks) : [],
            .. spectrum.Breaks.Select(p => parts.Quantile(p, QuantileConvention.Upper)),
        ];
        double Height(double p) => spectrum.Height(Math.Clamp(p, Probability.Least, 1));
        double Others(Piece piece, double x) => parts.AtMost(x) - piece.Between(double.NegativeInfinity, x);
        double Step(double x) =>
            spectrum.Integral(parts.AtMost(x)) - spectrum.Integral(parts.AtMost(Math.BitDecrement(x)));
        double Weighted(Func<double, double> f) =>
            parts.Atoms.Sum(atom => Step(atom.Value) * f(atom.Value))
            + parts.Pieces.Sum(piece => piece.Expect((x, own) => Height(Others(piece, x) + own) * f(x), breaks));

        // Two checks of the quadrature: the weights must add up, and nothing may be left where the tails are cut off.
        double risk = 0 - Weighted(x => x);
        double total = spectrum.Integral(1);
        bool whole = Math.Abs(Weighted(_ => 1) - total) <= Accuracy * Math.Max(Math.Abs(total), 1);
        return
            whole
            && parts.Pieces.Sum(piece => piece.AtReach(x => x * Height(parts.AtMost(x))))
                <= Accuracy * (Math.Abs(risk) + parts.Shortfall(parts.Mean))
            ? risk
            : throw new InputException(
                $"{title} cannot be integrated accurately for this distribution: its tails are too heavy, "
                    + "or its peaks too sharp, for this spectrum. Use expected shortfall, or a mix of its levels."
            );
    }
}
