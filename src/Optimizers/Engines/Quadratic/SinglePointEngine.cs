using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>
/// The fallback for volatility: solves each target alone and from scratch, so that no rounding carries over from other
/// corners.
/// </summary>
internal sealed class SinglePointEngine(ResolvedProblem problem, CancellationToken token) : IConvexEngine
{
    public Candidate Solve(double? mean)
    {
        var target = new MeanRow(problem, mean);
        double[] start = target.Start();
        var program = QuadraticProgram.LeastVariance(problem, target.Region, start, token);
        program.Refine();
        var certificate = new Certificate
        {
            RowPrices = Array.ConvertAll(program.Prices, price => price * program.Scale),
        };
        return new Candidate(
            problem.Region.Snap(program.X[..start.Length]),
            target.Translate(certificate),
            Engine.ActiveSet
        );
    }
}
