namespace PortfolioOpt.Analysis;

/// <summary>
/// The VaR and ES of one bond at a tail probability near its default probability, where VaR jumps and ES does not.
/// </summary>
public sealed record TailCrossing
{
    internal TailCrossing(double tailProbability, double valueAtRisk, double expectedShortfall)
    {
        TailProbability = tailProbability;
        ValueAtRisk = valueAtRisk;
        ExpectedShortfall = expectedShortfall;
    }

    /// <summary>The tail probability.</summary>
    public double TailProbability { get; }

    /// <summary>The VaR.</summary>
    public double ValueAtRisk { get; }

    /// <summary>The ES.</summary>
    public double ExpectedShortfall { get; }

    /// <summary>
    /// The figures at these multiples of the default probability, leaving out tail probabilities above 0.5.
    /// </summary>
    public static IReadOnlyList<TailCrossing> Of(
        IndependentBonds bonds,
        IEnumerable<double> multiples,
        QuantileConvention quantile = QuantileConvention.Upper
    )
    {
        ArgumentNullException.ThrowIfNull(bonds);
        TailCrossing At(double alpha)
        {
            RiskMeasure[] measures = [new ValueAtRisk(alpha, quantile), new ExpectedShortfall(alpha)];
            IReadOnlyList<double> risks = bonds.RisksOf(measures, bonds: 1);
            return new TailCrossing(alpha, risks[0], risks[1]);
        }

        IEnumerable<double> alphas = multiples.Select(multiple => multiple * bonds.DefaultProbability);
        return [.. alphas.Where(alpha => alpha <= 0.5).Select(At)];
    }
}
