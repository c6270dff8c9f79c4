using Google.OrTools.LinearSolver;
using MathNet.Numerics.Distributions;

namespace PortfolioOpt.Optimizers.Tests;

public class LowerPartialMomentTests
{
    private static readonly RiskMeasure Lpm = MeasureCatalog.Parse("lpm");

    [Fact]
    public void EqualWeightsOfTheDowHaveTheReferenceValue()
    {
        var problem = new PortfolioProblem(RealData.Scenarios(RealData.DowJones));

        Assert.Equal(0.00750197, problem.RiskOf(Lpm, Allocator.EqualWeights.Allocate(problem).Weights), 5e-9);
    }

    [Fact]
    public void ANormalReturnHasTheClosedForm()
    {
        const double Mean = 0.3;
        const double Deviation = 2;
        double z = Mean / Deviation;
        double expected = (Deviation * Normal.PDF(0, 1, z)) - (Mean * Normal.CDF(0, 1, -z));

        Close.To(expected, Lpm.Evaluate(Distribution.Normal(Mean, Deviation)), 1e-12);
    }

    [Theory]
    [InlineData(Shape.Plain)]
    [InlineData(Shape.Weighted)]
    [InlineData(Shape.ManyZeros)]
    public void TheLeastRiskIsThatOfTheTextbookProgram(Shape shape)
    {
        foreach (int seed in Expect.Seeds(5))
        {
            ScenarioSet scenarios = RandomProblem.Scenarios(new Random(seed), shape);
            using var program = new TextbookProgram(scenarios);
            program.Fix(_ => 1, 1);

            Portfolio least = new PortfolioProblem(scenarios).Optimize(Lpm);

            Expect.Proven(least);
            Assert.Equal(Engine.Simplex, least.Engine);
            Close.To(program.LeastLoss(), least.Risk, 1e-7, 1e-11);
        }
    }

    // Omega is 1 + mean / LPM. Both scale with the position, so its highest value is the least LPM at a mean of 1.
    [Fact]
    public void TheBestRatioIsTheHighestOmega()
    {
        ScenarioSet scenarios = RandomProblem.Plain(seed: 3, assets: 10, count: 200);
        using var program = new TextbookProgram(scenarios);
        program.Fix(j => scenarios.Means.Values[j], 1);

        Portfolio best = new PortfolioProblem(scenarios).Optimize(Lpm, Goal.BestRatio());

        double[] returns = scenarios.OutcomesOf(best.Weights).Values.ToArray();
        double omega = returns.Where(r => r > 0).Sum() / -returns.Where(r => r < 0).Sum();
        Close.To(1 + (1 / program.LeastLoss()), omega, 1e-7);
    }

    [Fact]
    public void AnArbitrageIsRefusedAtAnExactMeanToo()
    {
        double[] returns = [0.02, -0.01, 0.03, -0.02];
        ScenarioSet scenarios = RandomProblem.Set([returns, [.. returns.Select(r => r + 0.01)]]);
        var problem = new PortfolioProblem(scenarios) { Constraints = Constraints.AllowShort };

        Expect.NoSolution(NoSolutionReason.Unbounded, () => problem.Optimize(Lpm));
        Expect.NoSolution(NoSolutionReason.Unbounded, () => problem.Optimize(Lpm, ReturnTarget.Exactly(0.01)));
    }

    /// <summary>The least Σ p u with u ≥ -return, u ≥ 0 and weights of 0 or more.</summary>
    private sealed class TextbookProgram : IDisposable
    {
        private readonly Solver solver = Solver.CreateSolver("GLOP");
        private readonly Variable[] weights;

        public TextbookProgram(ScenarioSet scenarios)
        {
            weights = solver.MakeNumVarArray(scenarios.Assets.Count, 0, double.PositiveInfinity);
            for (int s = 0; s < scenarios.Count; s++)
            {
                Variable loss = solver.MakeNumVar(0, double.PositiveInfinity, $"u{s}");
                AddRow(j => scenarios.ReturnsOf(j)[s], 0, double.PositiveInfinity).SetCoefficient(loss, 1);
                solver.Objective().SetCoefficient(loss, scenarios.ProbabilityOf(s));
            }
        }

        public void Fix(Func<int, double> coefficient, double value) => AddRow(coefficient, value, value);

        public double LeastLoss()
        {
            solver.Objective().SetMinimization();
            Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
            return solver.Objective().Value();
        }

        public void Dispose() => solver.Dispose();

        private Constraint AddRow(Func<int, double> coefficient, double min, double max)
        {
            Constraint row = solver.MakeConstraint(min, max);
            for (int j = 0; j < weights.Length; j++)
            {
                row.SetCoefficient(weights[j], coefficient(j));
            }

            return row;
        }
    }
}
