namespace PortfolioOpt.Measures.Tests;

public class SpectralTests
{
    [Fact]
    public void TheExponentialSpectrumMeetsItsClosedFormOnTwoOutcomes()
    {
        double weight = (1 - Math.Exp(-3 * 0.2)) / (1 - Math.Exp(-3));

        Assert.Equal(
            (10 * weight) - (4 * (1 - weight)),
            new Spectral(3).Evaluate(new Outcomes([4, -10], [0.8, 0.2])),
            1e-14
        );
    }

    [Fact]
    public void ASpectrumGivenAsAFunctionAgreesWithItsExactForm()
    {
        var steps = Spectral.From(p => (p <= 0.0731 ? 0.3 / 0.0731 : 0) + 0.7);
        var smooth = Spectral.From(p => 20 * Math.Exp(-20 * p) / (1 - Math.Exp(-20)));
        var mix = Spectral.Mix((1, 0.7), (0.0731, 0.3));

        foreach (var x in Positions.Seeded(5, 100))
        {
            double expected = (0.3 * x.Risk("es:0.0731")) - (0.7 * x.Mean);
            Assert.Equal(expected, mix.Evaluate(x), 1e-14);
            Assert.Equal(expected, steps.Evaluate(x), 1e-13);
            Assert.Equal(x.Risk("spectral:20"), smooth.Evaluate(x), 1e-13);
        }

        Assert.Equal(0.1, Spectral.From(p => 0.5 / Math.Sqrt(p)).WeightUpTo(0.01), 1e-13);
    }

    [Fact]
    public void CoherenceNeedsAFallingNonNegativeSpectrumOfWeightOne()
    {
        Assert.True(new Spectral().IsCoherent);
        Assert.True(Spectral.Mix((0.01, 0.5), (0.05, 0.5)).IsCoherent);
        Assert.True(Spectral.From(p => 0.5 / Math.Sqrt(p)).IsCoherent);
        Assert.False(Spectral.Mix((0.01, -0.5), (0.05, 1.5)).IsCoherent);
        Assert.False(Spectral.Mix((0.01, 0.5)).IsCoherent);
        Assert.False(Spectral.From(p => 2 * p).IsCoherent);
        Assert.False(Spectral.From(p => 3 - (4 * p)).IsCoherent);
        Assert.False(Spectral.From(p => 1 - p).IsCoherent);
    }

    [Fact]
    public void ABadSpectrumIsRefused()
    {
        Assert.Contains("above 0", Assert.Throws<InputException>(() => new Spectral(0)).Message);
        Assert.Contains("out of range", Assert.Throws<InputException>(() => Spectral.Mix((1.5, 1))).Message);
        Assert.Contains("too fast", Assert.Throws<InputException>(() => Spectral.From(p => 1 / p)).Message);
        Assert.Contains("NaN", Assert.Throws<InputException>(() => Spectral.From(p => Math.Sqrt(0.5 - p))).Message);
    }
}
