using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>Volatility: any point of the frontier is a mix of two neighbouring corners.</summary>
internal sealed class CriticalLineEngine(ResolvedProblem problem, CancellationToken token) : IConvexEngine
{
    private CriticalLine? efficient;
    private CriticalLine? inefficient;

    private CriticalLine Efficient => efficient ??= new CriticalLine(problem, 1, token);

    private CriticalLine Inefficient => inefficient ??= new CriticalLine(problem, -1, token);

    public Candidate Solve(double? mean)
    {
        if (mean is not double target)
        {
            return CandidateAt(Efficient.LeastVariance() ?? throw Arbitrage(), Efficient, sign: 1);
        }

        double scaledTarget = target / problem.MeanScale;
        if (scaledTarget < OriginMean(Efficient) + Efficient.FirstGain)
        {
            // On this branch a riskless ray is a sure loss, not an arbitrage, and each target still has an optimum.
            return Inefficient.At(-(scaledTarget - OriginMean(Inefficient))) is { } point
                ? CandidateAt(point, Inefficient, sign: -1)
                : new SinglePointEngine(problem, token).Solve(mean);
        }

        Corner onFrontier = Efficient.At(scaledTarget - OriginMean(Efficient)) ?? throw Arbitrage();
        return CandidateAt(onFrontier, Efficient, sign: 1);
    }

    /// <summary>The mean of every corner of the efficient branch, in rising order.</summary>
    public IEnumerable<double> CornerMeans()
    {
        IReadOnlyList<Corner> corners = Efficient.AllCorners() ?? throw Arbitrage();
        return corners.Select(corner => (OriginMean(Efficient) + corner.Gain) * problem.MeanScale);
    }

    private static NoSolutionException Arbitrage() =>
        NoSolutionException.Unbounded(
            "a riskless mix exists in the sample that costs nothing and has a sure gain (an arbitrage, "
                + "usual with more assets than scenarios)"
        );

    // The scaled mean from which a line counts its gains.
    private double OriginMean(CriticalLine line) => problem.Budget.Times(line.Origin);

    private Candidate CandidateAt(Corner point, CriticalLine line, int sign)
    {
        var certificate = new Certificate
        {
            RowPrices = Array.ConvertAll(point.Prices, price => price * line.Scale),
            MeanPrice = sign * point.Lambda * line.Scale / problem.MeanScale,
        };
        Budget.Unfold(problem.Region, certificate.RowPrices, certificate.MeanPrice * line.Origin * problem.MeanScale);
        return new Candidate(
            problem.Region.Snap(point.X[..problem.Region.AssetCount]),
            certificate,
            Engine.CriticalLine
        );
    }
}
