using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Sets of scenarios so long that the simplex works on a few at a time.</summary>
public class ScreenTests
{
    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>()];

    [Theory]
    [Trait("Runs", "Slow")]
    [MemberData(nameof(Shapes))]
    public void AScreenChangesNoOptimum(Shape shape)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var problem = Long(seed, shape, 9000);
            foreach (double alpha in new[] { 0, 0.01, 0.3 })
            {
                RiskMeasure measure = alpha == 0 ? new WorstCase() : new ExpectedShortfall(alpha);
                var whole = TailProgram.Shortfall(problem.Resolved, alpha, default, screened: false);
                foreach (var point in Expect.Some(problem.Frontier(measure, 4).Points))
                {
                    whole.SetTarget(point.Target is { } target ? problem.Resolved.Reach(target) : null, exact: false);
                    Assert.True(whole.Solve());

                    double least = measure.Evaluate(problem.Resolved.Scenarios.OutcomesOf(whole.Vertex.Weights()));
                    Assert.Equal(least, point.Risk, (1e-7 * Math.Abs(least)) + 1e-10);
                    Expect.Proven(point);
                }
            }
        }
    }

    [Theory]
    [InlineData("es")]
    [InlineData("worst")]
    [InlineData("mad")]
    [InlineData("expectile")]
    public void AScreenedOptimumIsThatOfOrTools(string objective)
    {
        var scenarios = RandomProblem.Plain(1, 6, Screen.LeastScenarios + 100);
        var measure = MeasureCatalog.Parse(objective);
        var limits = new Constraints { MinWeight = -0.2, MaxWeight = 0.5 };

        var tuned = new PortfolioProblem(scenarios) { Constraints = limits }.Frontier(measure, 3);
        var reference = new PortfolioProblem(scenarios)
        {
            Constraints = limits,
            Options = new() { UseReferenceEngine = true },
        }.Optimize(measure, tuned.Points[1].Target);

        Expect.AllProven(tuned);
        Close.To(reference.Risk, tuned.Points[1].Risk, 1e-7);
    }

    [Fact]
    public void FewScenariosAreOnShowInTheEnd()
    {
        var program = TailProgram.Shortfall(
            new PortfolioProblem(RandomProblem.Plain(2, 20, 60_000)).Resolved,
            0.05,
            default
        );

        Assert.True(program.Solve());

        Assert.InRange(program.Vertex.Matrix.ScenarioCount, 1, 12_000);
        Close.To(1, program.Certificate().ScenarioWeights.Sum(), 1e-10);
    }

    [Fact]
    public void AnArbitrageAmongTheFirstScenariosAloneIsNone()
    {
        double[][] returns = RandomProblem.Returns(new Random(3), 4, 6000);
        double[] Better(int until) => [.. returns[0].Select((r, s) => r + (s < until ? 0.001 : -0.5))];
        PortfolioProblem With(double[] asset) =>
            new(RandomProblem.Set([.. returns, asset])) { Constraints = Constraints.AllowShort };

        Expect.Proven(With(Better(5990)).Optimize(new ExpectedShortfall()));
        Expect.NoSolution(NoSolutionReason.Unbounded, () => With(Better(6000)).Optimize(new ExpectedShortfall()));
    }

    [Fact]
    public void AFundOfOtherAssetsIsNoArbitrage()
    {
        for (int seed = 0; seed < 3; seed++)
        {
            double[][] returns = RandomProblem.Returns(new Random(seed), 5, 40_000);
            double[] fund = [.. returns[0].Select((r, s) => (0.3 * r) + (0.6 * returns[1][s]) + (0.1 * returns[2][s]))];

            // Small returns first, so that many scenarios cross when the sample grows.
            int[] order = [.. Enumerable.Range(0, fund.Length).OrderBy(s => Math.Abs(fund[s]))];
            var problem = new PortfolioProblem(
                RandomProblem.Set([.. returns.Append(fund).Select(column => Array.ConvertAll(order, s => column[s]))])
            )
            {
                Constraints = Constraints.AllowShort,
            };

            Expect.AllProven(problem.Frontier(new WorstCase(), 3));
        }
    }

    [Fact]
    public void FirstScenariosWithAlmostNoProbabilityAreNoSample()
    {
        double[] weights = [.. Enumerable.Range(0, 40_000).Select(s => Math.Exp((s - 40_000) / 54.0))];
        double[][] returns = RandomProblem.Returns(new Random(4), 5, weights.Length);
        var scenarios = RandomProblem.Set(returns, RandomProblem.Normalised(weights));

        Expect.AllProven(new PortfolioProblem(scenarios).Frontier(new ExpectedShortfall(0.1), 4));
    }

    [Fact]
    public void RowsPastTheLimitOnCopiesReuseMemoryAndAreCopiedAgain()
    {
        static double[] Asset(int j) => [.. Enumerable.Range(0, 8000).Select(s => (1000.0 * s) + j)];
        var scenarios = RandomProblem.Set([.. Enumerable.Range(0, 300).Select(Asset)]);
        var losses = new LossTable(scenarios, returnScale: 2);
        var arrays = new HashSet<double[]>();

        foreach (int s in Enumerable.Range(0, 16_000).Select(i => i % 8000))
        {
            double[] row = losses.Row(s);
            Assert.Equal((-500.0 * s, (-500.0 * s) - 149.5, -1), (row[0], row[299], row[300]));
            arrays.Add(row);
            losses.Trim();
        }

        Assert.InRange(arrays.Count, 602, 7000);
    }

    [Fact]
    public void PivotsAllocateNothing()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(5, 40, 800)).Resolved;
        var program = TailProgram.Shortfall(problem, 0.05, default);
        (long Bytes, long Pivots) Sweep()
        {
            long bytes = GC.GetAllocatedBytesForCurrentThread();
            long pivots = program.Simplex.Pivots;
            for (int i = 0; i <= 20; i++)
            {
                program.SetTarget(double.Lerp(problem.LowestMean, problem.HighestMean, i / 20.0));
                program.Solve();
            }

            return (GC.GetAllocatedBytesForCurrentThread() - bytes, program.Simplex.Pivots - pivots);
        }

        // The first sweeps copy the rows and columns that they use.
        var last = Enumerable.Range(0, 4).Select(_ => Sweep()).ToList()[^1];

        Assert.InRange(last.Pivots, 300, 10_000);
        Assert.Equal(0, last.Bytes);
    }

    // Mixes of the scenarios of a hard problem. Discrete shapes stay discrete, and one set in four is sorted, so that
    // its first part misleads.
    private static PortfolioProblem Long(int seed, Shape shape, int most)
    {
        var small = seed == 2 ? RandomProblem.Traded(seed, shape) : RandomProblem.Create(seed, shape, unlimited: false);
        var random = new Random(seed);
        var source = small.Scenarios;
        bool isDiscrete =
            shape is Shape.Rounded or Shape.RepeatedRows or Shape.ManyZeros or Shape.Defaults or Shape.Wide;
        (int From, int To, double Share) DrawMix() =>
            (random.Next(source.Count), random.Next(source.Count), isDiscrete ? 0 : random.NextDouble());
        var mixes = Enumerable
            .Range(0, random.Next(Screen.LeastScenarios, most))
            .Select(_ => DrawMix())
            .OrderBy(mix => seed == 3 ? source.ReturnsOf(0)[mix.From] : 0)
            .ToArray();
        double[] Mixed(double[] column) =>
            [.. mixes.Select(mix => double.Lerp(column[mix.From], column[mix.To], mix.Share))];
        double[] probabilities = RandomProblem.Normalised([.. mixes.Select(mix => source.ProbabilityOf(mix.From))]);
        double[][] columns = [.. RandomProblem.Columns(source).Select(Mixed)];
        return new PortfolioProblem(RandomProblem.Set(columns, source.IsSample ? null : probabilities))
        {
            Constraints = small.Constraints with { MinWeight = Math.Max(small.Constraints.MinWeight, -2) },
            Current = small.Current,
            CostRate = small.CostRate,
        };
    }
}
