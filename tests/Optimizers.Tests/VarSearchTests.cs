using PortfolioOpt.Optimizers.Engines.Quantile;

namespace PortfolioOpt.Optimizers.Tests;

public class VarSearchTests
{
    private static readonly ValueAtRisk Var = new();

    private static double[] EqualWeights(int assets) => [.. Enumerable.Repeat(1.0 / assets, assets)];

    private static ScenarioSet WithProbabilities(ScenarioSet scenarios, Random random)
    {
        double[] raw = [.. Enumerable.Range(0, scenarios.Count).Select(_ => 0.1 + random.NextDouble())];
        double total = raw.Sum();
        double[] probabilities = [.. raw.Select(each => each / total)];
        return ScenarioSet.WrapColumns(scenarios.Assets, RandomProblem.Columns(scenarios), probabilities);
    }

    [Theory]
    [InlineData(5, 17)]
    [InlineData(53, 130)]
    [InlineData(101, 50)]
    public void SinglePrecisionProductsMatchPlainLoops(int assets, int count)
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, assets, count)).Resolved;
        var matrix = new SingleLosses(problem);
        double Loss(int asset, int scenario) => -problem.Scenarios.ReturnsOf(asset)[scenario] / problem.ReturnScale;
        float[] byScenario = new float[SingleLosses.Padded(count)];
        float[] byAsset = new float[SingleLosses.Padded(assets)];

        matrix.CombineColumns([4, 1], [0.25f, -2], byScenario);
        matrix.CombineRows([16, 3], [0.25f, -2], byAsset);

        Assert.All(Enumerable.Range(0, count), s =>
            Assert.Equal((0.25 * Loss(4, s)) - (2 * Loss(1, s)), byScenario[s], 1e-5)
        );
        Assert.All(Enumerable.Range(0, assets), j =>
            Assert.Equal((0.25 * Loss(j, 16)) - (2 * Loss(j, 3)), byAsset[j], 1e-5)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheBandFollowsTheVarOfLossesThatJump(bool hasProbabilities)
    {
        var random = new Random(3);
        var scenarios = RandomProblem.Plain(1, 2, 1_000);
        scenarios = hasProbabilities ? WithProbabilities(scenarios, random) : scenarios;
        var band = new QuantileBand(scenarios, Var, level: 100);
        float[] losses = [.. Enumerable.Repeat(float.NegativeInfinity, SingleLosses.Padded(scenarios.Count))];
        for (int round = 0; round < 20; round++)
        {
            // Whole numbers tie, and the scale changes from round to round.
            double[] returns = [.. Enumerable.Range(0, scenarios.Count).Select(_ => random.Next(5 << round) - 3.0)];
            returns.Select(each => (float)-each).ToArray().CopyTo(losses, 0);

            band.Follow(losses, reach: 0.01f);

            var outcomes = ScenarioSet.WrapColumns(["A"], [returns], scenarios.Probabilities).OutcomesOf(0);
            Assert.Equal(Var.Evaluate(outcomes), band.Level);
        }
    }

    [Fact]
    public void TheProjectionMeetsItsClosedForm()
    {
        // The third weight rests on 0 and the first on its row's limit, which leaves the rest to the other two. Their
        // moves are in the ratio of their mobilities: 0.5 - t + 0.5 - 3 t = 0.8.
        Row[] rows = [new([1, 1, 1, 1], 1, 1), new([1, 0, 0, 0], double.NegativeInfinity, 0.2)];
        var region = new Region([0, 0, 0, 0], [1, 1, 1, 1], rows);
        var projection = new RegionProjection(region, RegionProjection.ToSingle([1, 1, 1, 3]));
        float[] weights = [];
        bool isWithin = false;
        for (int call = 0; call < 3; call++)
        {
            weights = RegionProjection.ToSingle([0.9, 0.5, -0.4, 0.5]);
            isWithin = projection.Apply(weights);
        }

        Assert.True(isWithin);
        Assert.All(weights.Zip([0.2, 0.45, 0, 0.35]), pair => Assert.Equal(pair.Second, pair.First, 2e-3));
    }

    // OR-Tools gives the least worst loss outside the tail of the polished weights, on every scenario.
    [Theory]
    [InlineData(0.0, false)]
    [InlineData(0.0, true)]
    [InlineData(-0.5, false)]
    [InlineData(double.NegativeInfinity, false)]
    public void PolishingNearTheVarIsOptimalForItsTailOnAllScenarios(double minWeight, bool hasProbabilities)
    {
        var scenarios = RandomProblem.Plain(4, 6, 2_000);
        scenarios = hasProbabilities ? WithProbabilities(scenarios, new Random(4)) : scenarios;
        var limits = double.IsFinite(minWeight) ? new Constraints { MinWeight = minWeight } : Constraints.AllowShort;
        var problem = new PortfolioProblem(scenarios) { Constraints = limits };
        double[] start = [1, 0, 0, 0, 0, 0];

        var found = new QuantileSearch(problem.Resolved, Var, CancellationToken.None).Polish(start, default);

        double[] returns = scenarios.OutcomesOf(found.Weights).Values.ToArray();
        double[] Rest(double[] column) => [.. column.Where((_, s) => -returns[s] <= found.Risk + 1e-10)];
        var rest = new PortfolioProblem(RandomProblem.Set([.. RandomProblem.Columns(scenarios).Select(Rest)]))
        {
            Constraints = limits,
            Options = new() { UseReferenceEngine = true },
        };
        Close.To(rest.Optimize(new ExpectedShortfall(1e-5)).Risk, found.Risk, 1e-6);
        Assert.True(found.Risk <= Var.Evaluate(scenarios.OutcomesOf(start)));
    }

    [Fact]
    public void ASmoothWalkEndsBelowPolishingAlone()
    {
        foreach (int seed in Expect.Seeds(4))
        {
            var problem = new PortfolioProblem(RandomProblem.Plain(seed, 30, 1_000));
            var search = new QuantileSearch(problem.Resolved, Var, CancellationToken.None);

            var walked = search.Smooth(EqualWeights(30), default, steps: 800, seed);

            Assert.True(walked.Risk < search.Polish(EqualWeights(30), default).Risk, $"seed {seed}");
        }
    }

    [Fact]
    public void WithTwoAssetsTheSearchMeetsAFineGrid()
    {
        foreach (int seed in Expect.Seeds(6))
        {
            var scenarios = RandomProblem.Plain(seed, 2, 1_500);
            double RiskAt(int step) => Var.Evaluate(scenarios.OutcomesOf([step / 2e3, 1 - (step / 2e3)]));
            double onGrid = Enumerable.Range(0, 2_001).Min(RiskAt);

            double searched = new PortfolioProblem(scenarios).Optimize(Var).Risk;

            Assert.InRange(searched, 0.998 * onGrid, onGrid + 1e-12);
        }
    }

    [Theory]
    [InlineData("volatility")]
    [InlineData("semideviation")]
    public void UnderASmoothLimitTheSearchMeetsAGrid(string name)
    {
        var limited = MeasureCatalog.Parse(name);
        foreach (int seed in Expect.Seeds(4))
        {
            var scenarios = RandomProblem.Plain(seed, 3, 300);
            var free = new PortfolioProblem(scenarios);
            double cap = (free.Optimize(limited).Risk + free.RiskOf(limited, free.Optimize(Var).Weights)) / 2;
            var grid = Enumerable
                .Range(0, 101)
                .SelectMany(a => Enumerable.Range(0, 101 - a).Select(b => new[] { a, b, 100.0 - a - b }))
                .Select(percents => scenarios.OutcomesOf([.. percents.Select(each => each / 100)]));
            double onGrid = grid.Where(each => limited.Evaluate(each) <= cap).Min(each => Var.Evaluate(each));
            var problem = new PortfolioProblem(scenarios) { Constraints = new() { RiskLimits = [new(limited, cap)] } };

            var found = problem.Optimize(Var);

            Assert.InRange(found.Risk, 0.98 * onGrid, onGrid + 1e-12);
            Assert.InRange(problem.RiskOf(limited, found.Weights), 0, cap + 1e-9);
        }
    }

    [Fact]
    public void NoWeightDependsOnTheThreads()
    {
        double[] Weights(int threads) =>
            [
                .. new PortfolioProblem(RandomProblem.Plain(5, 20, 400)) { Options = new() { Threads = threads } }
                    .Frontier(Var, 8)
                    .Points.SelectMany(point => point.Weights.Values.ToArray()),
            ];

        Assert.Equal(Weights(1), Weights(3));
    }

    [Fact]
    public void AGivenStartIsNeverLost()
    {
        var scenarios = RandomProblem.Plain(6, 30, 600);
        var good = new PortfolioProblem(scenarios).Optimize(Var);
        var hasty = new PortfolioProblem(scenarios) { Options = new() { Effort = 0.01 } };

        Assert.True(hasty.Optimize(Var).Risk > good.Risk + 1e-9);
        Assert.True(hasty.StartingFrom(good.Weights).Optimize(Var).Risk <= good.Risk + 1e-12);
    }

    [Fact]
    public void ATailWithoutAScenarioIsProvenAsTheWorstLoss()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(7, 5, 60));
        var reference = new PortfolioProblem(problem.Scenarios) { Options = new() { UseReferenceEngine = true } };

        foreach (var point in Expect.Some(problem.Frontier(new ValueAtRisk(0.01), 4).Points))
        {
            Expect.Proven(point);
            Close.To(reference.Optimize(new ExpectedShortfall(1e-3), point.Target).Risk, point.Risk, 1e-7);
        }
    }
}
