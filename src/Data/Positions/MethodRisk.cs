namespace PortfolioOpt.Data.Positions;

/// <summary>The risk of a book by one method, in money. A loss is positive.</summary>
/// <param name="Method">The method.</param>
/// <param name="Values">One per measure: infinite or NaN where it has no finite value. Empty if the method does not apply.</param>
/// <param name="Notes">What a reader must know, such as why a value is infinite or the method does not apply.</param>
public sealed record MethodRisk(RiskMethod Method, IReadOnlyList<double> Values, IReadOnlyList<string> Notes)
{
    /// <summary>Whether the method can be used on this book.</summary>
    public bool Applies => Values.Count > 0;

    /// <summary>For Monte Carlo, one per measure: the confidence interval of a VaR, and null for the others. Otherwise empty.</summary>
    public IReadOnlyList<VarInterval?> Intervals { get; init; } = [];
}
