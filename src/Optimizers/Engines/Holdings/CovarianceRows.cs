using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>
/// The covariance of the pieces of the weights, a row at a time. A measure on scenarios has no use for the whole
/// matrix, which may be far larger than the returns, so its rows are computed as they are asked for.
/// </summary>
internal sealed class CovarianceRows
{
    // Computed rows are kept up to this many numbers.
    private const int MostKept = 1_000_000;

    private readonly SolveRun run;
    private readonly ScenarioSet? scenarios;
    private readonly double[] deviations;
    private readonly Dictionary<int, double[]> kept = [];

    /// <param name="run">The call.</param>
    /// <param name="fromScenarios">Whether to compute the rows, and not to read the problem's matrix.</param>
    public CovarianceRows(SolveRun run, bool fromScenarios)
    {
        this.run = run;
        ResolvedProblem problem = run.Problem;
        scenarios = fromScenarios ? problem.Scenarios : null;
        deviations = new double[scenarios?.Count ?? 0];
        double VarianceOf(int k) =>
            scenarios is null ? problem.Covariance[k, k] : Kernels.Dot(WeightedDeviations(k), scenarios.Columns[k]);
        Variances = [.. Enumerable.Range(0, problem.Segments.Count).Select(VarianceOf)];
    }

    public double[] Variances { get; }

    /// <summary>The covariance of one piece with each.</summary>
    public double[] Of(int piece)
    {
        if (scenarios is null)
        {
            return run.Problem.Covariance.Rows[piece];
        }

        if (kept.TryGetValue(piece, out double[]? row))
        {
            return row;
        }

        if ((long)kept.Count * Variances.Length > MostKept)
        {
            kept.Clear();
        }

        row = new double[Variances.Length];
        Products.AddRows(scenarios.Columns, WeightedDeviations(piece), row);
        kept[piece] = row;
        return row;
    }

    // Valid until the next call.
    private double[] WeightedDeviations(int piece)
    {
        run.Token.ThrowIfCancellationRequested();
        double[] returns = scenarios!.Columns[piece];
        double mean = scenarios.Means.Values[piece];
        for (int s = 0; s < deviations.Length; s++)
        {
            deviations[s] = scenarios.ProbabilityOf(s) * (returns[s] - mean);
        }

        return deviations;
    }
}
