using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// An exact target as one more row of the region: <c>(means - centre) · w = target - centre · budget</c>, scaled.
/// Centred near the target, it stays far from the budget row even where the assets held have similar means.
/// </summary>
internal readonly struct MeanRow
{
    private readonly ResolvedProblem problem;
    private readonly double? centre;

    /// <param name="problem">The problem.</param>
    /// <param name="mean">The target, or null for none, which adds no row.</param>
    public MeanRow(ResolvedProblem problem, double? mean)
    {
        this.problem = problem;
        Region = problem.Region;
        if (mean / problem.MeanScale is double target)
        {
            double[] means = problem.ScaledMeans;
            double middle = Math.Clamp(problem.Budget.PerWeight(target), means.Min(), means.Max());
            double Excess(double value) => Math.Abs(value - middle) > Tolerance.Snap ? value - middle : 0;
            double level = target - problem.Budget.Times(middle);
            centre = middle;
            Region = Region.With(new Row(Array.ConvertAll(means, Excess), level, level));
        }
    }

    public Region Region { get; }

    /// <summary>A point of <see cref="Region"/>, which is not empty for an attainable target.</summary>
    public double[] Start() =>
        LinearProgram.FeasiblePoint(Region)
        ?? throw new SolveFailedException("the simplex could not reach the return target");

    /// <summary>
    /// Turns prices of the rows of <see cref="Region"/> into those of the problem's own rows and target.
    /// </summary>
    public Certificate Translate(Certificate certificate)
    {
        if (centre is not double middle)
        {
            return certificate;
        }

        double[] prices = certificate.RowPrices[..^1];
        Budget.Unfold(problem.Region, prices, certificate.RowPrices[^1] * middle);
        return certificate with { RowPrices = prices, MeanPrice = certificate.RowPrices[^1] / problem.MeanScale };
    }
}
