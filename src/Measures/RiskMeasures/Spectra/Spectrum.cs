namespace PortfolioOpt.Measures.Spectra;

/// <summary>The weight φ(p) that a spectral measure gives to the p-quantile.</summary>
internal abstract record Spectrum
{
    /// <summary>A total weight within this distance of 1 is 1.</summary>
    protected const double TotalTolerance = 1e-9;

    public abstract bool IsCoherent { get; }

    /// <summary>The probabilities, above 0 and below 1, at which φ jumps or changes fast.</summary>
    public abstract IEnumerable<double> Breaks { get; }

    /// <summary>φ(p), for p above 0 and up to 1.</summary>
    public abstract double Height(double p);

    /// <summary>The integral of φ from 0 to p, for p from 0 to 1.</summary>
    public abstract double Integral(double p);
}
