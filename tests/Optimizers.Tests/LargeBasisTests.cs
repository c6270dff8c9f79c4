using PortfolioOpt.Optimizers.Engines.Growth;
using PortfolioOpt.Optimizers.Engines.Simplex;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Long-short problems in which dozens of weights are off their bounds.</summary>
public class LargeBasisTests
{
    private static readonly Constraints LongShort = new() { MinWeight = -0.05, MaxWeight = 0.1 };

    public static TheoryData<Shape> Shapes => [.. Enum.GetValues<Shape>().Where(shape => shape != Shape.Wide)];

    [Theory]
    [InlineData("es")]
    [InlineData("worst")]
    [InlineData("mad")]
    [InlineData("lpm")]
    [InlineData("expectile")]
    public void AnOptimumIsThatOfOrTools(string objective)
    {
        var measure = MeasureCatalog.Parse(objective);
        var problem = new PortfolioProblem(LowMeans(100, 1000)) { Constraints = LongShort };
        var reference = new PortfolioProblem(problem.Scenarios)
        {
            Constraints = LongShort,
            Options = new() { UseReferenceEngine = true },
        };

        Frontier frontier = problem.Frontier(measure, 10);

        Expect.AllProven(frontier);
        Close.To(reference.Optimize(measure, frontier.Points[5].Target).Risk, frontier.Points[5].Risk, 1e-7);
    }

    [Theory]
    [InlineData("es")]
    [InlineData("fh")]
    public void AFrontierHasTheSameBitsOnAnyThreads(string objective)
    {
        ScenarioSet scenarios = LowMeans(100, 1500);
        double[] Weights(int threads)
        {
            var problem = new PortfolioProblem(scenarios)
            {
                Constraints = LongShort,
                Options = new() { Threads = threads },
            };
            return
            [
                .. problem
                    .Frontier(MeasureCatalog.Parse(objective), 10)
                    .Points.SelectMany(p => p.Weights.Values.ToArray()),
            ];
        }

        Assert.Equal(Weights(1), Weights(3));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0)]
    public void TheSmoothedStartSparesPivotsAndLeavesExactValues(double alpha)
    {
        ResolvedProblem problem = new PortfolioProblem(LowMeans(100, 3000)) { Constraints = LongShort }.Resolved;
        var screened = TailProgram.Shortfall(problem, alpha, default);
        var whole = TailProgram.Shortfall(problem, alpha, default, screened: false);

        Assert.True(screened.Solve() && whole.Solve());

        Assert.InRange(screened.Simplex.Pivots, 1, whole.Simplex.Pivots * 4 / 5);
        Assert.All(whole.Vertex.Weights().Zip(screened.Vertex.Weights()), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-9)
        );
        for (int kink = 0; kink < screened.Vertex.Matrix.ScenarioCount; kink++)
        {
            Assert.Equal(whole.Vertex.Values[screened.Vertex.Matrix.Shown[kink]], screened.Vertex.Values[kink], 1e-10);
        }
    }

    [Fact]
    public void AnArbitrageAmongManyAssetsIsFound()
    {
        double[][] returns = RandomProblem.Returns(new Random(1), 110, 600);
        double[] better =
        [
            .. returns[..100]
                .Aggregate((sum, next) => [.. sum.Zip(next, (a, b) => a + b)])
                .Select(r => (r / 100) + 0.001),
        ];
        var problem = new PortfolioProblem(RandomProblem.Set([.. returns, better]))
        {
            Constraints = Constraints.AllowShort,
        };

        Expect.NoSolution(NoSolutionReason.Unbounded, () => problem.Optimize(new ExpectedShortfall()));
    }

    [Theory]
    [InlineData(0.0001, 2, 100)]
    [InlineData(0.0005, 1.01, 3)]
    [InlineData(0.006, 1, 1.001)]
    public void FosterHartIsThatOfExactStepsAtAnyMarginOverTheWorstLoss(double topMean, double least, double most)
    {
        double[][] returns = RandomProblem.ReturnsWithMeans(1, 60, 2600, j => topMean * j / 60);
        var problem = new PortfolioProblem(RandomProblem.Set(returns)) { Constraints = LongShort };
        var careful = new FosterHartEngine(problem.Resolved, careful: true, default);

        Frontier frontier = problem.Frontier(new FosterHart(), 12);

        Expect.AllProven(frontier);
        foreach (Portfolio point in frontier.Points.Take(4))
        {
            var plain = new PlainRisk(problem.Scenarios, careful.Solve(point.Target?.Mean).Weights);
            Close.To(plain.Of(new FosterHart()), point.Risk, 1e-8);
            Assert.InRange(point.Risk / problem.RiskOf(new WorstCase(), point.Weights), least, most);
        }
    }

    [Fact]
    public void AKeptBulkGivesTheMomentsOfTheCurvaturesThatItReports()
    {
        const int Count = 800;
        ResolvedProblem problem = new PortfolioProblem(RandomProblem.Plain(1, 50, Count)).Resolved;
        double[][] columns = RandomProblem.Columns(problem.Scenarios);
        var source = new CurvatureSource(problem);
        var random = new Random(1);
        double[] first = [.. Enumerable.Range(0, Count).Select(_ => Math.Pow(random.NextDouble(), -2))];
        source.Of([.. Enumerable.Range(3, 45)], [.. first], new double[Count], isExact: false);

        // Two assets join and one leaves, and every curvature changes.
        int[] assets = [.. Enumerable.Range(1, 46)];
        double[] wanted = [.. first.Select(value => value * (3 + random.NextDouble()))];
        double[] used = [.. wanted];
        Curvature found = source.Of(assets, used, new double[Count], isExact: false);

        Assert.NotEqual(wanted, used);
        Assert.All(used.Zip(wanted), pair => Assert.InRange(pair.First / pair.Second, 0.6, 1.5));
        double[] Centred(int j)
        {
            double centre = PlainLoops.Dot(used, columns[j]) / used.Sum();
            return [.. columns[j].Select((r, s) => (r - centre) * Math.Sqrt(used[s]))];
        }

        double[][] centred = Array.ConvertAll(assets, Centred);
        for (int i = 0; i < assets.Length; i++)
        {
            for (int k = 0; k < assets.Length; k++)
            {
                Assert.Equal(PlainLoops.Dot(centred[i], centred[k]), found.Hessian[i][k], 1e-10 * found.Hessian[i][i]);
            }
        }
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [MemberData(nameof(Shapes))]
    public void EveryShapeIsProvenUnderEveryKindOfMandate(Shape shape)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            PortfolioProblem problem = Mandated(seed, shape);
            foreach (string objective in new[] { "es", "worst", "mad", "expectile" })
            {
                Frontier frontier = problem.Frontier(MeasureCatalog.Parse(objective), 9);

                Expect.AllProven(frontier);
                Assert.All(frontier.Points, point => Textbook.ConfirmFigures(problem, point));
            }
        }
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [MemberData(nameof(Shapes))]
    public void FosterHartIsProvenOnEveryShape(Shape shape)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            Expect.AllProven(Mandated(seed, shape).Frontier(new FosterHart(), 12));
        }
    }

    private static ScenarioSet LowMeans(int assets, int count) =>
        RandomProblem.Set(RandomProblem.ReturnsWithMeans(1, assets, count, j => 0.0005 * j / assets));

    // Bounds alone, with rules, with leverage, or with turnover and costs.
    private static PortfolioProblem Mandated(int seed, Shape shape)
    {
        var random = new Random(seed);
        bool isShort = seed % 2 == 0;
        ScenarioSet scenarios = RandomProblem.Scenarios(random, shape, isShort ? 100 : 64, isShort ? 1100 : 2600);
        AssetList assets = scenarios.Assets;
        return new PortfolioProblem(scenarios)
        {
            Current = new AssetVector(assets, [.. assets.Select(_ => 1.0 / assets.Count)]),
            CostRate = seed == 3 ? 0.0002 : 0,
            Constraints = seed switch
            {
                0 => LongShort,
                1 => LongShort with { Rules = [LinearRule.Group("first", assets.Take(20), 0.1, 0.2)] },
                2 => LongShort with { MaxLeverage = 2.5 },
                _ => LongShort with { MaxTurnover = 2 },
            },
        };
    }
}
