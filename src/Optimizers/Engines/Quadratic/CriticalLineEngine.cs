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
        if (scaledTarget < Efficient.Origin + Efficient.FirstGain)
        {
            // On this branch a riskless ray is a sure loss, not an arbitrage, and each target still has an optimum.
            return Inefficient.At(-(scaledTarget - Inefficient.Origin)) is { } point
                ? CandidateAt(point, Inefficient, sign: -1)
                : new SinglePointEngine(problem, token).Solve(mean);
        }

        return CandidateAt(Efficient.At(scaledTarget - Efficient.Origin) ?? throw Arbitrage(), Efficient, sign: 1);
    }

    /// <summary>The mean of every corner of the efficient branch, in rising order.</summary>
    public IEnumerable<double> CornerMeans()
    {
        IReadOnlyList<Corner> corners = Efficient.AllCorners() ?? throw Arbitrage();
        return corners.Select(corner => (Efficient.Origin + corner.Gain) * problem.MeanScale);
    }

    private static NoSolutionException Arbitrage() =>
        NoSolutionException.Unbounded(
            "a riskless mix exists in the sample that costs nothing and has a sure gain (an arbitrage, "
                + "usual with more assets than scenarios)"
        );

    private Candidate CandidateAt(Corner point, CriticalLine line, int sign)
    {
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
}
