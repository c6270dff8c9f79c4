using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>Proves the VaR where the constraints leave one portfolio, as they mostly do at the highest mean.</summary>
internal static class SolePortfolio
{
    /// <summary>
    /// The VaR of any portfolio, less the most by which the play in each weight can change a return.
    /// Negative infinity as soon as one weight has more than a trace of play.
    /// </summary>
    public static double LeastQuantile(ResolvedProblem problem, ValueAtRisk measure, CancellationToken token)
    {
        Region region = problem.Region;
        double change = 0;
        IEnumerable<int> free = Enumerable.Range(0, region.AssetCount).Where(k => region.Lower[k] < region.Upper[k]);
        foreach (IGrouping<int, int> pieces in free.GroupBy(problem.Segments.AssetOf))
        {
            double Furthest(int sign)
            {
                token.ThrowIfCancellationRequested();
                double[] gains = new double[region.AssetCount];
                foreach (int k in pieces)
                {
                    gains[k] = sign;
                }

                return LinearProgram.Maximise(region, gains, problem.Start) is { } point
                    ? Kernels.Dot(gains, point)
                    : double.PositiveInfinity;
            }

            double play = Furthest(1) + Furthest(-1);
            if (play > Tolerance.Gap)
            {
                return double.NegativeInfinity;
            }

            change += Math.Max(play, 0) * Kernels.Largest(problem.Scenarios.Columns[pieces.First()]);
        }

        return measure.Evaluate(problem.Scenarios.OutcomesOf(problem.Start)) - change;
    }
}
