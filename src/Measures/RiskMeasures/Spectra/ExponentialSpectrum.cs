using PortfolioOpt.Measures.Numerics;
using static System.FormattableString;

namespace PortfolioOpt.Measures.Spectra;

/// <summary>φ(p) = k exp(-kp) / (1 - exp(-k)).</summary>
internal sealed record ExponentialSpectrum : Spectrum
{
    private readonly double total;

    public ExponentialSpectrum(double aversion)
    {
        Aversion =
            aversion > 0 && double.IsNormal(aversion)
                ? aversion
                : throw new InputException(
                    Invariant($"spectral:{aversion} is out of range: the risk aversion is above 0. ")
                        + Invariant($"Write it like spectral:{Spectral.DefaultAversion}.")
                );
        total = -Logarithms.ExpM1(-aversion);
    }

    public double Aversion { get; }

    public override bool IsCoherent => true;

    // φ has fallen by the factors e, e⁸ and e⁴⁰ there.
    public override IEnumerable<double> Breaks => new[] { 1 / Aversion, 8 / Aversion, 40 / Aversion }.Where(p => p < 1);

    public override double Height(double p) => Aversion * Math.Exp(-Aversion * p) / total;

    public override double Integral(double p) => (0 - Logarithms.ExpM1(-Aversion * p)) / total;
}
