using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>Volatility: any point of the frontier is a mix of two neighbouring corners.</summary>
internal sealed class CriticalLineEngine(ResolvedProblem problem, CancellationToken token) : IConvexEngine
{
    private CriticalLine? efficient;
    private CriticalLine? inefficient;

    private CriticalLine Efficient => efficient ??= new CriticalLine(problem, 1, token);

    public Candidate Solve(double? mean)
    {
        int sign = mean / problem.MeanScale < Efficient.Origin + Efficient.FirstGain ? -1 : 1;
        CriticalLine line = sign > 0 ? Efficient : inefficient ??= new CriticalLine(problem, -1, token);
        Corner point;
        try
        {
            point = mean is double target
                ? line.At(sign * ((target / problem.MeanScale) - line.Origin))
                : line.LeastVariance();
        }
        catch (NoSolutionException) when (sign < 0)
        {
            // A riskless mix with a sure loss is no arbitrage. It ends the inefficient branch, and lowers the mean for
            // free.
            return new SinglePointEngine(problem, token).Solve(mean);
        }

        var certificate = new Certificate
        {
            RowPrices = Array.ConvertAll(point.Prices, price => price * line.Scale),
            MeanPrice = sign * point.Lambda * line.Scale / problem.MeanScale,
        };
        certificate.RowPrices[0] -= certificate.MeanPrice * line.Origin * problem.MeanScale;
        return new Candidate(
            problem.Region.Snap(point.X[..problem.Region.AssetCount]),
            certificate,
            Engine.CriticalLine
        );
    }

    /// <summary>The mean of every corner of the efficient branch, in rising order.</summary>
    public IEnumerable<double> CornerMeans() =>
        Efficient.AllCorners().Select(corner => (Efficient.Origin + corner.Gain) * problem.MeanScale);
}
