namespace PortfolioOpt.Data.Positions;

/// <summary>The risk of a book by one method, in money. A loss is positive.</summary>
public sealed record MethodRisk
{
    internal MethodRisk(RiskMethod method, IReadOnlyList<double> values, IReadOnlyList<string> notes)
    {
        Method = method;
        Values = values;
        Notes = notes;
    }

    /// <summary>The method.</summary>
    public RiskMethod Method { get; }

    /// <summary>
    /// One per measure: infinite or NaN where it has no finite value. Empty if the method does not apply.
    /// </summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>What a reader must know, such as why a value is infinite or the method does not apply.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Whether the method can be used on this book.</summary>
    public bool Applies => Values.Count > 0;

    /// <summary>
    /// For Monte Carlo, one per measure: the confidence interval of a VaR, and null for the others. Otherwise empty.
    /// </summary>
    public IReadOnlyList<ValueAtRiskInterval?> Intervals { get; internal init; } = [];
}
