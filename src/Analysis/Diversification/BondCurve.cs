namespace PortfolioOpt.Analysis;

/// <summary>One measure against the number of equally weighted independent bonds.</summary>
public sealed record BondCurve
{
    internal BondCurve(
        RiskMeasure measure,
        IReadOnlyList<double> risks,
        IReadOnlyList<int> rises,
        IReadOnlyList<int> falseMinima
    )
    {
        Measure = measure;
        Risks = risks;
        Rises = rises;
        FalseMinima = falseMinima;
    }

    /// <summary>The measure.</summary>
    public RiskMeasure Measure { get; }

    /// <summary>The risk of 1, 2, 3, ... bonds.</summary>
    public IReadOnlyList<double> Risks { get; }

    /// <summary>Each number of bonds at which the next bond raises the risk.</summary>
    public IReadOnlyList<int> Rises { get; }

    /// <summary>
    /// Those of <see cref="Rises"/> that are 1, or at which the risk is lower than with one bond fewer.
    /// </summary>
    public IReadOnlyList<int> FalseMinima { get; }

    /// <summary>A curve for each measure, from 1 to <paramref name="maxBonds"/> bonds.</summary>
    /// <exception cref="InputException">A measure needs a path through time.</exception>
    public static IReadOnlyList<BondCurve> Of(
        IndependentBonds bonds,
        IReadOnlyList<RiskMeasure> measures,
        int maxBonds,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(bonds);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxBonds, 1);

        // One bond more tells whether the last number is a false minimum.
        IReadOnlyList<double> RisksAt(int i) => bonds.RisksOf(measures, i + 1);
        IReadOnlyList<double>[] rows = Jobs.Map(maxBonds + 1, RisksAt, bonds.Threads, progress, cancellationToken);
        return [.. measures.Select((measure, m) => From(measure, Array.ConvertAll(rows, row => row[m]), bonds.Spread))];
    }

    // The risks are those of 1, 2, 3, ... bonds, and go one past the end of the curve.
    private static BondCurve From(RiskMeasure measure, double[] risks, double scale)
    {
        bool IsRiskier(int bonds, int others) => Rounding.IsAbove(risks[bonds - 1], risks[others - 1], scale);
        int[] rises = [.. Enumerable.Range(1, risks.Length - 1).Where(n => IsRiskier(n + 1, n))];
        int[] falseMinima = Array.FindAll(rises, n => n == 1 || IsRiskier(n - 1, n));
        return new BondCurve(measure, [.. risks.SkipLast(1)], rises, falseMinima);
    }
}
