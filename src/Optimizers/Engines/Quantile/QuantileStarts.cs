using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>Portfolios whose worst scenarios are promising first choices for the VaR search.</summary>
internal sealed class QuantileStarts(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
{
    private const int MostSingleAssets = 8;

    /// <summary>The caller's own start, such as the answer on a window of nearly the same rows; or none.</summary>
    public IEnumerable<double[]> Given()
    {
        if (problem.Source.SearchStart is { } given)
        {
            double WeightOf(string asset) => given.Assets.IndexOf(asset) is int j and >= 0 ? given.Values[j] : 0;
            yield return problem.Segments.Split([.. problem.Source.Assets.Select(WeightOf)]);
        }
    }

    /// <summary>
    /// The single assets of least VaR, since VaR can reward concentration. They need not be feasible. An asset whose
    /// VaR is above even the ES of the given portfolio is no rival to it.
    /// </summary>
    public IEnumerable<double[]> SingleAssets(double[] rival)
    {
        int count = problem.Region.AssetCount;
        double ceiling = new ExpectedShortfall(measure.Alpha).Evaluate(problem.Scenarios.OutcomesOf(rival));
        double RiskOf(int asset) => problem.Budget.Times(measure.Evaluate(problem.Scenarios.OutcomesOf(asset)));
        return Enumerable
            .Range(0, count)
            .Select(asset => (Asset: asset, Risk: RiskOf(asset)))
            .Where(single => single.Risk <= ceiling)
            .OrderBy(single => single.Risk)
            .Take(MostSingleAssets)
            .Select(single => Enumerable.Range(0, count).Select(j => j == single.Asset ? 1.0 : 0).ToArray());
    }

    /// <summary>
    /// The least ES over a tail so many times as wide, which looks at the losses around the VaR and less at those far
    /// beyond it. Null if there is none.
    /// </summary>
    public double[]? WiderTail(double factor, Aim aim)
    {
        if (factor * measure.Alpha >= 1)
        {
            return null;
        }

        var program = TailProgram.Shortfall(problem, factor * measure.Alpha, token);
        program.SetTarget(aim.Mean, aim.IsExact);
        return program.Solve() ? program.Vertex.Weights() : null;
    }
}
