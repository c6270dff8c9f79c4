namespace PortfolioOpt.Measures.Estimates;

/// <summary>An estimate that was pulled from the sample's own figures toward a simpler target.</summary>
/// <typeparam name="T">What was estimated.</typeparam>
public sealed record Shrunk<T>
{
    internal Shrunk(T estimate, double intensity, double target, IReadOnlyList<string> notices)
    {
        Estimate = estimate;
        Intensity = intensity;
        Target = target;
        Notices = notices;
    }

    /// <summary>(1 - intensity) · sample + intensity · target.</summary>
    public T Estimate { get; }

    /// <summary>The share of the target, from 0 to 1.</summary>
    public double Intensity { get; }

    /// <summary>The common mean, or the common variance, that every asset was pulled toward.</summary>
    public double Target { get; }

    /// <summary>What a user should know about the estimate; usually empty.</summary>
    public IReadOnlyList<string> Notices { get; }
}
