using PortfolioOpt.Measures.Distributions;
using PortfolioOpt.Measures.Spectra;
using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// A spectral measure, -∫ φ(p) F⁻¹(p) dp: the losses from the worst (p = 0) to the best (p = 1), weighted by the
/// spectrum φ.
/// </summary>
public sealed record Spectral : RiskMeasure
{
    /// <summary>The k used when none is given: the weights then centre on the worst 5% of cases.</summary>
    public const double DefaultAversion = 20;

    private readonly Spectrum spectrum;

    /// <summary>Creates the measure whose spectrum is proportional to exp(-kp).</summary>
    /// <param name="aversion">k: the higher, the more weight lies on the worst cases.</param>
    /// <exception cref="InputException"><paramref name="aversion"/> is not a finite number above 0.</exception>
    public Spectral(double aversion = DefaultAversion)
    {
        spectrum = new ExponentialSpectrum(aversion);
        Key = Invariant($"spectral:{aversion}");
        Title = Invariant($"Spectral {aversion:G6}");
    }

    private Spectral(Spectrum spectrum, string key, string title)
    {
        this.spectrum = spectrum;
        Key = key;
        Title = title;
    }

    /// <inheritdoc/>
    public override string Key { get; }

    /// <inheritdoc/>
    public override string Title { get; }

    /// <summary>The k of an exponential spectrum; null for any other.</summary>
    public double? Aversion => (spectrum as ExponentialSpectrum)?.Aversion;

    /// <summary>
    /// The levels of a mix of expected shortfalls, by rising tail probability; empty for any other spectrum.
    /// </summary>
    public IReadOnlyList<(double Alpha, double Weight)> Levels => (spectrum as StepSpectrum)?.Levels ?? [];

    /// <summary>
    /// Whether the spectrum is non-negative, non-increasing and integrates to 1. A spectrum given as a
    /// function is tested at some thousands of points.
    /// </summary>
    public bool IsCoherent => spectrum.IsCoherent;

    /// <summary>
    /// The weighted sum of expected shortfalls. It is coherent if the weights are non-negative and sum to 1.
    /// </summary>
    /// <param name="levels">
    /// Tail probabilities above 0 and at most 1 (where ES is minus the mean), each with its weight.
    /// </param>
    /// <exception cref="InputException">There is no level, or one is out of range.</exception>
    public static Spectral Mix(params IEnumerable<(double Alpha, double Weight)> levels)
    {
        ArgumentNullException.ThrowIfNull(levels);
        var steps = new StepSpectrum(levels);
        string key = string.Join('+', steps.Levels.Select(level => Invariant($"{level.Weight}*es:{level.Alpha}")));
        return new Spectral(steps, key, "ES mix");
    }

    /// <summary>The measure with any spectrum, which is integrated numerically and is not rescaled.</summary>
    /// <param name="spectrum">φ(p) for p above 0 and at most 1. It may jump, and may be unbounded near 0.</param>
    /// <param name="name">The measure's key and title.</param>
    /// <exception cref="InputException">The spectrum or its integral is not finite.</exception>
    public static Spectral From(Func<double, double> spectrum, string name = "spectral")
    {
        ArgumentNullException.ThrowIfNull(spectrum);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new Spectral(new TabulatedSpectrum(spectrum), name, name);
    }

    /// <summary>
    /// The integral of the spectrum from 0 to a probability: the weight of that share of the worst cases.
    /// </summary>
    public double WeightUpTo(double probability) => spectrum.Integral(Math.Clamp(probability, 0, 1));

    /// <inheritdoc/>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        if (spectrum is StepSpectrum steps)
        {
            return steps.Levels.Sum(level => level.Weight * ExpectedShortfall.At(level.Alpha, outcomes));
        }

        double[] values = outcomes.Values.ToArray();
        double[] probabilities = outcomes.Probabilities.ToArray();
        Array.Sort(values, outcomes.IsSample ? null : probabilities);
        double risk = 0;
        double mass = 0;
        double weightBefore = 0;
        for (int s = 0; s < values.Length; s++)
        {
            mass = outcomes.IsSample ? (s + 1.0) / values.Length : mass + probabilities[s];
            double weightThrough = WeightUpTo(mass);
            risk -= (weightThrough - weightBefore) * values[s];
            weightBefore = weightThrough;
        }

        return risk;
    }

    /// <inheritdoc/>
    protected override double EvaluateContinuous(Distribution distribution) =>
        spectrum is StepSpectrum steps
            ? steps.Levels.Sum(level => level.Weight * ExpectedShortfall.At(level.Alpha, distribution))
            : SpectralIntegral.Of(distribution.Decomposition, spectrum, Title);
}
