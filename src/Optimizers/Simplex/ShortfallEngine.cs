using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Model;
using PortfolioOpt.Optimizers.Solving;

namespace PortfolioOpt.Optimizers.Simplex;

/// <summary>Expected shortfall on the tuned simplex. Each point starts from the basis of the one before.</summary>
internal sealed class ShortfallEngine(ResolvedProblem problem, double alpha, CancellationToken token) : IConvexEngine
{
    private readonly TailProgram program = new(problem, s => problem.Scenarios.ProbabilityOf(s) / alpha, token);

    public Candidate Solve(double? mean)
    {
        program.SetTarget(mean);
        return program.Solve() ? new Candidate(program.Vertex.Weights(), program.Certificate(), Engine.Simplex) : throw NoSolutionException.Arbitrage();
    }

    public double[] BreakTie() => program.HighestMeanAtOptimum() ?? throw NoSolutionException.Arbitrage();
}
