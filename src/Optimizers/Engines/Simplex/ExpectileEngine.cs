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

    private readonly ResolvedProblem problem;
    private readonly double kappa;
    private readonly TailProgram program;
    private readonly OutcomeBuffer buffer;
    private double level;
    private double rise;

    public ExpectileEngine(ResolvedProblem problem, Expectile measure, CancellationToken token)
    {
        this.problem = problem;
        buffer = problem.NewBuffer();
        ScenarioSet scenarios = problem.Scenarios;
        kappa = (1 - (2 * measure.Tau)) / measure.Tau;
        Region region = TailProgram
            .RegionOf(problem)
            .With(
                new Row([.. new double[problem.Region.AssetCount], 1], double.NegativeInfinity, double.PositiveInfinity)
            );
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
        level += rise;
        for (int round = 0; ; round++)
        {
            program.Vertex.Rows[^1] = program.Vertex.Rows[^1] with { Min = level, Max = level };
            double[] weights = program.Solve() ? program.Vertex.Weights() : throw NoSolutionException.Arbitrage();
            Certificate certificate = program.Certificate();
            double total = 1 + TensorPrimitives.Sum<double>(certificate.ScenarioWeights);
            double change = Excess(weights) / total;
            level += change;
            if (Math.Abs(change) <= 2 * Tolerance.Feasibility * Math.Max(1, Math.Abs(level)) || round == MostRounds)
            {
                // Along a frontier, the next level is guessed from the last rise.
                rise = mean is null ? 0 : Math.Max(level - before, 0);
                return new Candidate(weights, Normalised(certificate, total), Engine.Simplex);
            }
        }
    }

    public double[] BreakTie() => program.HighestMeanAtOptimum() ?? throw NoSolutionException.Arbitrage();

    // κ E(loss - z)⁺ + E loss - z, in scaled units.
    private double Excess(double[] weights)
    {
        Outcomes outcomes = buffer.Of(weights);
        return (
                ((kappa * Expectation.Shortfall(outcomes, -level * problem.ReturnScale)) - outcomes.Mean)
                / problem.ReturnScale
            ) - level;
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
