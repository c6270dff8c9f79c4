using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>Portfolios whose worst scenarios are promising first choices for the VaR search.</summary>
internal sealed class QuantileStarts(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
{
    private const int SingleAssets = 8;

    // ES over a wider tail looks at the losses around the VaR, and less at those far beyond it.
    private static readonly double[] WiderTails = [1.5, 2, 3, 4, 6];

    /// <summary>
    /// ES portfolios for wider tails, and the single assets of least VaR, since VaR can reward concentration. They need
    /// not be feasible.
    /// </summary>
    public IEnumerable<double[]> Varied(double? mean, bool exact)
    {
        IEnumerable<double[]?> wider = WiderTails
            .Select(factor => factor * measure.Alpha)
            .Where(alpha => alpha < 1)
            .Select(alpha => LeastShortfall(alpha, mean, exact));
        int count = problem.Region.AssetCount;
        IEnumerable<double[]> single = Enumerable
            .Range(0, count)
            .OrderBy(j => measure.Evaluate(problem.Scenarios.OutcomesOf(j)))
            .Take(SingleAssets)
            .Select(j => Enumerable.Range(0, count).Select(i => i == j ? 1.0 : 0).ToArray());
        return wider.OfType<double[]>().Concat(single);
    }

    private double[]? LeastShortfall(double alpha, double? mean, bool exact)
    {
        var program = TailProgram.Shortfall(problem, alpha, token);
        program.SetTarget(mean, exact);
        return program.Solve() ? program.Vertex.Weights() : null;
    }
}
