namespace PortfolioOpt.Measures.Estimates;

/// <summary>An estimate that was pulled from the sample's own figures toward a simpler target.</summary>
/// <typeparam name="T">What was estimated.</typeparam>
/// <param name="Estimate">(1 - intensity) · sample + intensity · target.</param>
/// <param name="Intensity">The share of the target, from 0 to 1.</param>
/// <param name="Target">The common mean, or the common variance, that every asset was pulled toward.</param>
/// <param name="Notices">What a user should know about the estimate; usually empty.</param>
public sealed record Shrunk<T>(T Estimate, double Intensity, double Target, IReadOnlyList<string> Notices);
