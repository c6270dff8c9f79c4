using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The measures that are one program on the tuned simplex. Each point starts from the basis of the one before.
/// </summary>
internal sealed class TailEngine(TailProgram program) : IConvexEngine
{
    public Candidate Solve(double? mean)
    {
        program.SetTarget(mean);
        return program.Solve()
            ? new Candidate(program.Vertex.Weights(), program.Certificate(), Engine.Simplex)
            : throw NoSolutionException.Arbitrage();
    }

    public double[] BreakTie() => program.HighestMeanAtOptimum() ?? throw NoSolutionException.Arbitrage();
}
