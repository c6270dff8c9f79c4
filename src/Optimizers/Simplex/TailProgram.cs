using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Model;

namespace PortfolioOpt.Optimizers.Simplex;

/// <summary>
/// The Rockafellar-Uryasev program of a portfolio problem on the tuned simplex, in the problem's own units:
/// <c>min z + Σ cap[s] · max(0, loss[s] - z)</c>. Caps of p/α give ES, and caps above 1 give the worst loss.
/// </summary>
internal sealed class TailProgram
{
    /// <summary>A cap that lets no loss stay above z. The dual weights sum to 1, so a higher one changes nothing.</summary>
    public const double HardCap = 2;

    private readonly ResolvedProblem problem;
    private readonly int meanRow;
    private double meanPrice;

    public TailProgram(ResolvedProblem problem, Func<int, double> capOf, CancellationToken token)
    {
        this.problem = problem;
        meanRow = problem.Region.Rows.Length;
        Region region = problem.Region.With(new Row(problem.ScaledMeans, double.NegativeInfinity, double.PositiveInfinity));
        Simplex = new TailSimplex(new KinkMatrix(region, problem.Scenarios, problem.ReturnScale), token);
        for (int s = 0; s < Vertex.Caps.Length; s++)
        {
            Vertex.Caps[s] = Math.Min(capOf(s), HardCap);
        }

        Vertex.StartAt(problem.Start);
    }

    public TailSimplex Simplex { get; }

    public Vertex Vertex => Simplex.Vertex;

    /// <summary>Sets the mean, which must be attainable, for the solves that follow. Null frees it.</summary>
    public void SetTarget(double? mean, bool exact = true) =>
        Vertex.Rows[meanRow] = Vertex.Rows[meanRow] with
        {
            Min = mean / problem.MeanScale ?? double.NegativeInfinity,
            Max = (exact ? mean / problem.MeanScale : null) ?? double.PositiveInfinity,
        };

    /// <summary>Goes from the last vertex to the optimum. False if the program is unbounded.</summary>
    public bool Solve()
    {
        // The multiplier of the mean rises along a frontier, so a price a little above the last one reaches the next target.
        SimplexOutcome outcome = Simplex.Solve(penalty: (1.15 * meanPrice) + 0.01);
        int position = Vertex.Basis.Kinks.IndexOf(Vertex.Caps.Length + meanRow);
        meanPrice = position >= 0 && outcome == SimplexOutcome.Optimal ? Math.Min(Math.Abs(Simplex.Duals[position]), 1e3) : 0;
        return outcome == SimplexOutcome.Infeasible
            ? throw new SolveFailedException("the simplex could not reach the return target")
            : outcome == SimplexOutcome.Optimal;
    }

    /// <summary>After a solve, the weights of highest mean among those as good. Null if that mean has no limit.</summary>
    /// <param name="floor">A z, in scaled units, below which nothing more is gained.</param>
    public double[]? HighestMeanAtOptimum(double floor = double.NegativeInfinity)
    {
        int z = Vertex.Matrix.Threshold;
        if (Vertex.Threshold < floor)
        {
            Vertex.Lower[z] = floor;
            Vertex.StartAt(Vertex.Weights());
        }

        Vertex.SetCosts(-Tolerance.TieBreak, problem.ScaledMeans);
        double[]? weights = Solve() ? Vertex.Weights() : null;
        Vertex.SetCosts(0, problem.ScaledMeans);
        Vertex.Lower[z] = double.NegativeInfinity;
        return weights;
    }

    /// <summary>After a solve, its dual solution.</summary>
    public Certificate Certificate()
    {
        double[] q = new double[Vertex.Caps.Length], prices = new double[meanRow + 1];
        for (int s = 0; s < q.Length; s++)
        {
            q[s] = Vertex.Sides[s] == Vertex.InTail ? Vertex.Caps[s] : 0;
        }

        for (int i = 0; i < Vertex.Basis.Size; i++)
        {
            int kink = Vertex.Basis.Kinks[i];
            if (kink < q.Length)
            {
                q[kink] = Simplex.Duals[i];
            }
            else
            {
                prices[kink - q.Length] = -Simplex.Duals[i] * problem.ReturnScale;
            }
        }

        return new Certificate { ScenarioWeights = q, RowPrices = prices[..meanRow], MeanPrice = prices[meanRow] / problem.MeanScale };
    }
}
