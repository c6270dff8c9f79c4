namespace PortfolioOpt.Analysis;

/// <summary>Whether each measure rewards diversification on independent bonds.</summary>
/// <param name="Bonds">The bonds.</param>
/// <param name="Curves">The risk against the number of bonds, for each measure.</param>
internal sealed record BondStudy(IndependentBonds Bonds, IReadOnlyList<BondCurve> Curves)
{
    private const int UsualBonds = 400;

    // Tail probabilities, as multiples of the default probability.
    private static readonly double[] CrossingMultiples = [0.5, 0.999, 1, 1.001, 1.5, 3];

    /// <summary>The largest number of bonds on the curves.</summary>
    public int MaxBonds => Curves[0].Risks.Count;

    /// <summary>Why some of the risks are not finite.</summary>
    public IEnumerable<string> Notes =>
        Curves.Where(curve => !curve.Risks.All(double.IsFinite)).Select(curve => WhyNotFinite(curve.Measure));

    private QuantileConvention Quantile =>
        Curves.Select(curve => curve.Measure).OfType<ValueAtRisk>().FirstOrDefault()?.Quantile
        ?? QuantileConvention.Upper;

    /// <summary>The study on the default bonds, for those of the measures that apply to one period.</summary>
    public static BondStudy Usual(IEnumerable<RiskMeasure> measures, int threads, CancellationToken token)
    {
        var bonds = new IndependentBonds { Threads = threads };
        RiskMeasure[] suited = [.. measures.Where(IndependentBonds.Suits)];
        return new BondStudy(bonds, BondCurve.Of(bonds, suited, UsualBonds, progress: null, token));
    }

    /// <summary>The VaR and ES of one bond at a few tail probabilities around its default probability.</summary>
    public IReadOnlyList<TailCrossing> TailCrossings() => TailCrossing.Of(Bonds, CrossingMultiples, Quantile);

    /// <summary>The same on a fine grid, up to three times the default probability.</summary>
    public IReadOnlyList<TailCrossing> TailCrossingCurve()
    {
        IEnumerable<double> grid = Enumerable.Range(1, 150).Select(i => i / 50.0);
        return TailCrossing.Of(Bonds, grid.Union(CrossingMultiples).Order(), Quantile);
    }

    private string WhyNotFinite(RiskMeasure measure) =>
        measure.Explain(Bonds.Scenarios(1).OutcomesOf(0)) ?? $"{measure.Title} has no finite value.";
}
