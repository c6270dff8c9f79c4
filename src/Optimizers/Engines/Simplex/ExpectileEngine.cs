using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The expectile on the tuned simplex. Its risk is at most z exactly when κ E(loss - z)⁺ + E loss ≤ z, with
/// κ = (1 - 2τ)/τ. The simplex minimises the left side less z at a fixed z. That least value is convex and piecewise
/// linear in z, with a slope that the dual weights give, so Newton's method reaches its root in a few rounds.
/// </summary>
internal sealed class ExpectileEngine : IConvexEngine
{
    private const int MostRounds = 100;

    // The row that pins z may miss by the feasibility tolerance, so z is known no better than to twice that.
    private const double LevelTolerance = 2 * Tolerance.Feasibility;

    private readonly ResolvedProblem problem;
    private readonly double kappa;
    private readonly TailProgram program;
    private readonly OutcomeBuffer buffer;

    // z in scaled units, and its rise at the last frontier point, from which the next z is guessed.
    private double level;
    private double lastRise;

    public ExpectileEngine(ResolvedProblem problem, Expectile measure, CancellationToken token)
    {
        this.problem = problem;
        buffer = problem.NewBuffer();
        ScenarioSet scenarios = problem.Scenarios;
        kappa = (1 - (2 * measure.Tau)) / measure.Tau;

        // The last row reads z alone, and each round pins it to the level.
        double[] onlyThreshold = [.. new double[problem.Region.AssetCount], 1];
        var levelRow = new Row(onlyThreshold, double.NegativeInfinity, double.PositiveInfinity);
        Region region = TailProgram.RegionOf(problem).With(levelRow);
        program = new TailProgram(
            problem,
            new KinkMatrix(region, new LossTable(scenarios, problem.ReturnScale)),
            s => kappa * scenarios.ProbabilityOf(s),
            token
        )
        {
            // More than z can ever gain by leaving its row.
            LeastPenalty = kappa + 2,
            Costs = Array.ConvertAll(scenarios.Means.Values.ToArray(), mean => -mean / problem.ReturnScale),
        };
        level = measure.Evaluate(scenarios.OutcomesOf(problem.Start)) / problem.ReturnScale;
    }

    public Candidate Solve(double? mean)
    {
        program.SetTarget(mean);
        double before = level;
        level += lastRise;
        for (int round = 0; ; round++)
        {
            double[] weights = SolveAtLevel();
            Certificate certificate = program.Certificate();

            // The least excess falls by this much per unit of z.
            double totalWeight = 1 + TensorPrimitives.Sum<double>(certificate.ScenarioWeights);
            double change = Excess(weights) / totalWeight;
            level += change;
            bool hasConverged = Math.Abs(change) <= LevelTolerance * Math.Max(1, Math.Abs(level));
            if (hasConverged || round == MostRounds)
            {
                lastRise = mean is null ? 0 : Math.Max(level - before, 0);
                return new Candidate(weights, Normalised(certificate, totalWeight), Engine.Simplex);
            }
        }
    }

    public double[] BreakTie() => program.HighestMeanAtOptimum() ?? throw NoSolutionException.Arbitrage();

    private double[] SolveAtLevel()
    {
        program.Vertex.Rows[^1] = program.Vertex.Rows[^1] with { Min = level, Max = level };
        return program.Solve() ? program.Vertex.Weights() : throw NoSolutionException.Arbitrage();
    }

    // κ E(loss - z)⁺ + E loss - z, in scaled units.
    private double Excess(double[] weights)
    {
        Outcomes outcomes = buffer.Of(weights);
        double shortfall = Expectation.Shortfall(outcomes, -level * problem.ReturnScale);
        return (((kappa * shortfall) - outcomes.Mean) / problem.ReturnScale) - level;
    }

    // The term E loss adds p to the dual weights, and the whole is scaled to a sum of 1.
    private Certificate Normalised(Certificate certificate, double total)
    {
        double[] q = certificate.ScenarioWeights;
        for (int s = 0; s < q.Length; s++)
        {
            q[s] = (q[s] + problem.Scenarios.ProbabilityOf(s)) / total;
        }

        return certificate with
        {
            RowPrices = Array.ConvertAll(certificate.RowPrices, price => price / total),
            MeanPrice = certificate.MeanPrice / total,
        };
    }
}
