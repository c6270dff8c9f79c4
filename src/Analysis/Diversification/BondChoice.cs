namespace PortfolioOpt.Analysis;

/// <summary>
/// What an optimizer makes of a few identical independent bonds. Under a convex measure, nothing beats equal weights.
/// </summary>
public sealed record BondChoice
{
    internal BondChoice(Portfolio portfolio, double equalWeightsRisk, bool equalWeightsAttainIt)
    {
        Portfolio = portfolio;
        EqualWeightsRisk = equalWeightsRisk;
        EqualWeightsAttainIt = equalWeightsAttainIt;
    }

    /// <summary>The long-only portfolio of least risk.</summary>
    public Portfolio Portfolio { get; }

    /// <summary>The risk of equal weights under the same measure.</summary>
    public double EqualWeightsRisk { get; }

    /// <summary>Whether equal weights have no more risk than the portfolio.</summary>
    public bool EqualWeightsAttainIt { get; }

    /// <summary>Minimises a measure over every combination of defaults among <paramref name="count"/> bonds.</summary>
    /// <exception cref="InputException">The measure cannot be minimised.</exception>
    /// <exception cref="NoSolutionException">The measure is infinite for every portfolio.</exception>
    public static BondChoice Of(
        IndependentBonds bonds,
        RiskMeasure objective,
        int count = 8,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(bonds);
        var problem = new PortfolioProblem(bonds.Scenarios(count)) { Options = new() { Threads = bonds.Threads } };
        Portfolio portfolio = problem.Optimize(objective, cancellationToken: cancellationToken);
        AssetVector equalWeights = Allocator.EqualWeights.Allocate(problem, cancellationToken).Weights;
        double equalRisk = problem.RiskOf(objective, equalWeights);
        return new BondChoice(portfolio, equalRisk, !Rounding.IsAbove(equalRisk, portfolio.Risk, bonds.Spread));
    }
}
