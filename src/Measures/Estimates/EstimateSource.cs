namespace PortfolioOpt.Measures.Estimates;

/// <summary>Where the scenarios, the means or the covariance of a <see cref="ReturnBeliefs"/> came from.</summary>
public sealed class EstimateSource
{
    internal EstimateSource(string key, double? parameter = null, IReadOnlyList<string>? notices = null)
    {
        Key = key;
        Parameter = parameter;
        Notices = [.. notices ?? []];
    }

    /// <summary>
    /// The method: <c>scenarios</c> for the scenarios as they are, <c>weighted</c> for a half-life, <c>given</c>,
    /// <c>bayes-stein</c> or <c>ledoit-wolf</c>. A later release may add others.
    /// </summary>
    public string Key { get; }

    /// <summary>The half-life in rows, or the intensity of a shrinkage; null for a method without a figure.</summary>
    public double? Parameter { get; }

    /// <summary>What a user should know about the method's result; usually empty.</summary>
    public IReadOnlyList<string> Notices { get; }

    internal static EstimateSource Scenarios { get; } = new("scenarios");

    internal static EstimateSource Given { get; } = new("given");

    /// <summary>Returns <see cref="Key"/>.</summary>
    public override string ToString() => Key;
}
