namespace PortfolioOpt.Analysis;

/// <summary>What an optimizer makes of a few identical independent bonds. Under a convex measure, nothing beats equal weights.</summary>
/// <param name="Portfolio">The long-only portfolio of least risk.</param>
/// <param name="EqualWeightsRisk">The risk of equal weights under the same measure.</param>
/// <param name="EqualWeightsAttainIt">Whether equal weights have no more risk than the portfolio.</param>
public sealed record BondChoice(Portfolio Portfolio, double EqualWeightsRisk, bool EqualWeightsAttainIt)
{
    /// <summary>Minimises a measure over every combination of defaults among <paramref name="count"/> bonds.</summary>
    /// <exception cref="InputException">The measure cannot be minimised.</exception>
    /// <exception cref="NoSolutionException">The measure is infinite for every portfolio.</exception>
    public static BondChoice Of(IndependentBonds bonds, RiskMeasure objective, int count = 8, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(bonds);
        var problem = new PortfolioProblem(bonds.Scenarios(count)) { Options = new() { Threads = bonds.Threads } };
        Portfolio portfolio = problem.Optimize(objective, cancellationToken: cancellationToken);
        double equal = problem.RiskOf(objective, problem.Assets.EqualWeights());
        return new BondChoice(portfolio, equal, !Rounding.IsAbove(equal, portfolio.Risk, bonds.Spread));
    }
}
