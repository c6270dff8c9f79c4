using static System.FormattableString;

namespace PortfolioOpt.Measures.Spectra;

/// <summary>The spectrum of a mix of expected shortfalls: each level adds weight / α up to α.</summary>
internal sealed record StepSpectrum : Spectrum
{
    public StepSpectrum(IEnumerable<(double Alpha, double Weight)> levels)
    {
        Levels =
        [
            .. levels
                .GroupBy(level => level.Alpha, (alpha, same) => (Alpha: alpha, Weight: same.Sum(level => level.Weight)))
                .Where(level => level.Weight != 0)
                .OrderBy(level => level.Alpha),
        ];
        if (Levels.Count == 0)
        {
            throw new InputException("A mix of expected shortfalls has no level with a weight. Give at least one.");
        }

        foreach ((double alpha, double weight) in Levels)
        {
            if (!(alpha is > 0 and <= 1 && double.IsFinite(weight)))
            {
                throw new InputException(
                    Invariant($"The level {alpha} with weight {weight} is out of range. ")
                        + "Give a tail probability above 0 and at most 1, and a finite weight."
                );
            }
        }
    }

    public IReadOnlyList<(double Alpha, double Weight)> Levels { get; }

    public override bool IsCoherent =>
        Levels.All(level => level.Weight > 0) && Math.Abs(Integral(1) - 1) <= TotalTolerance;

    public override IEnumerable<double> Breaks => Levels.Select(level => level.Alpha).Where(p => p < 1);

    public override double Height(double p) => Levels.Sum(level => p <= level.Alpha ? level.Weight / level.Alpha : 0);

    public override double Integral(double p) => Levels.Sum(level => level.Weight * Math.Min(p / level.Alpha, 1));

    public bool Equals(StepSpectrum? other) => other is not null && Levels.SequenceEqual(other.Levels);

    public override int GetHashCode() => Levels[0].GetHashCode();
}
