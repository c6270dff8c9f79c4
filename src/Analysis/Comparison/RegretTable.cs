namespace PortfolioOpt.Analysis;

/// <summary>
/// The best portfolio of each objective at one level of return, each judged by every measure. Immutable.
/// </summary>
public sealed class RegretTable
{
    private readonly double[] best;

    // A best risk up to this size is 0 but for rounding.
    private readonly double zero;

    internal RegretTable(
        double? mean,
        IReadOnlyList<RiskMeasure> measures,
        int objectives,
        IReadOnlyList<PortfolioProfile> portfolios,
        double scale
    )
    {
        Mean = mean;
        Portfolios = portfolios;
        zero = Rounding.Tie * scale;

        // Another objective's portfolio can beat a search that is not proven. A judge has no portfolio of its own.
        bool IsAnswered(RiskMeasure measure) => portfolios.Any(each => each.Solution!.Objective == measure);
        double Least(int m) => portfolios.Min(each => each.Risks[m]);
        best = [.. measures.Select((measure, m) => m >= objectives || IsAnswered(measure) ? Least(m) : double.NaN)];
    }

    /// <summary>The mean that every portfolio has at least; null at the point of least risk.</summary>
    public double? Mean { get; }

    /// <summary>
    /// A portfolio for each objective that has an answer, in the order of <see cref="Comparison.Frontiers"/>.
    /// </summary>
    public IReadOnlyList<PortfolioProfile> Portfolios { get; }

    /// <summary>
    /// The regret of one of the portfolios, or of a yardstick scored under the same measures, under each measure.
    /// </summary>
    public IReadOnlyList<Regret> RegretsOf(PortfolioProfile portfolio)
    {
        ArgumentNullException.ThrowIfNull(portfolio);
        ArgumentOutOfRangeException.ThrowIfNotEqual(portfolio.Risks.Count, best.Length, nameof(portfolio));
        return [.. portfolio.Risks.Zip(best, RegretOf)];
    }

    private Regret RegretOf(double risk, double least) =>
        new(risk, least) { Relative = least > zero ? (risk - least) / least : double.NaN };
}
