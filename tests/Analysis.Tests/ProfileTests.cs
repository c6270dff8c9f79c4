namespace PortfolioOpt.Analysis.Tests;

public class ProfileTests
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5, 6];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AProfileMatchesTheClosedForms(int seed)
    {
        Market market = Market.Random(seed);
        double[] w = [0.5, -0.25, 0, 0.125, 0.625];
        var profile = new PortfolioProfile(
            "Mine",
            new AssetVector(market.Names, w),
            market.Problem(),
            Sample.Measures()
        );
        double[] x = market.Mix(profile.Weights);
        int[] worst = [.. Enumerable.Range(0, 100).OrderBy(s => x[s])];
        double wealth = profile.Risks[2];

        for (int j = 0; j < w.Length; j++)
        {
            double[] r = market.Columns[j];
            double[] slopes =
            [
                Market.Covariance(r, x) / Market.Volatility(x),
                -worst[..5].Average(s => r[s]),
                wealth * r.Zip(x, (own, all) => own / (wealth + all)).Sum() / x.Sum(all => all / (wealth + all)),
                -r[worst[5]],
            ];
            Assert.All([0, 1, 2, 3], m =>
                Assert.Equal(w[j] * slopes[m], profile.Contributions[m].ByAsset.Values[j], 1e-6 * profile.Risks[m])
            );
        }

        Assert.Equal(worst[..5].Select(s => $"{s + 1}"), profile.Tail.Select(scenario => scenario.Label));
        Assert.Equal(
            (4, 1 / 0.71875, 0.625),
            (profile.Concentration.Holdings, profile.Concentration.EffectiveNumber, profile.Concentration.LargestWeight)
        );
        Assert.Equal(
            w.Zip(market.Columns, (weight, r) => Math.Abs(weight) * Market.Volatility(r)).Sum() / Market.Volatility(x),
            profile.Concentration.DiversificationRatio,
            1e-10
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ContributionsSumToTheRiskAtTheKinksOfAnOptimum(int seed)
    {
        PortfolioProblem problem = Market
            .Random(seed, assets: 8)
            .Map(x => seed % 2 == 0 ? Math.Round(x, 2) : x * 1e4)
            .Problem();

        // The entropic measure is not homogeneous, and TCE is not even continuous where outcomes tie.
        RiskMeasure[] measures =
        [
            .. MeasureCatalog.Names.Except(["entropic", "tce"]).Select(name => MeasureCatalog.Parse(name)),
        ];
        RiskMeasure[] objectives = Sample.Measures("es,es:0.01,var");
        foreach (AssetVector weights in objectives.Select(objective => problem.Optimize(objective).Weights))
        {
            Assert.All(measures, measure =>
            {
                RiskContributions parts = RiskContributions.Of(problem, measure, weights);
                Assert.True(parts.SumToRisk, measure.Key);
                Close.To(problem.RiskOf(measure, weights), parts.ByAsset.Sum(part => part.Value), 1e-12);
            });
        }
    }

    [Fact]
    public void TiedScenariosShareTheBlame()
    {
        var problem = new PortfolioProblem(new IndependentBonds().Scenarios(4));
        var equal = new AssetVector(problem.Assets, [0.25, 0.25, 0.25, 0.25]);
        Assert.All(Sample.Measures("var:0.01,es:0.01"), measure =>
            Assert.All(RiskContributions.Of(problem, measure, equal).ByAsset, part =>
                Close.To(problem.RiskOf(measure, equal) / 4, part.Value, 1e-7)
            )
        );
    }

    [Fact]
    public void TiedDrawdownsStillAddUp()
    {
        // Three separate falls of the same depth, each from other assets.
        var scenarios = new ScenarioSet(
            ["A", "B", "C"],
            new[,]
            {
                { -0.3, 0.1, 0.05 },
                { 1, 1, 1 },
                { 0.1, -0.1, -0.06 },
                { -0.1, 0, 0.01 },
                { 1, 1, 1 },
                { 0, 0.05, -0.2 },
            }
        );
        RiskContributions parts = RiskContributions.Of(
            new PortfolioProblem(scenarios),
            new MaximumDrawdown(),
            new AssetVector(scenarios.Assets, [1, 1, 1])
        );
        Assert.Equal(0.15, parts.ByAsset.Sum(part => part.Value), 1e-12);
    }

    [Fact]
    public void OtherMeasuresSayWhatTheyCannotGive()
    {
        Market market = Market.Random(1, assets: 2, mean: _ => -0.01);
        var half = new AssetVector(market.Names, [0.5, 0.5]);
        RiskContributions entropic = RiskContributions.Of(market.Problem(), new Entropic(10), half);
        double[] tilt = [.. market.Mix(half).Select(x => Math.Exp(-10 * x))];

        Assert.False(entropic.SumToRisk);
        Assert.Equal(
            -0.5 * market.Columns[0].Zip(tilt, (r, q) => r * q).Sum() / tilt.Sum(),
            entropic.ByAsset["A1"],
            1e-7
        );
        Assert.Null(RiskContributions.Of(market.Problem(), new FosterHart(), half).ByAsset);
    }

    [Fact]
    public void AGivenCovarianceDecidesVolatility()
    {
        var means = new AssetVector(["A", "B"], [0.1, 0.2]);
        var problem = new PortfolioProblem(means, Sample.Diagonal(["B", "A"], [64, 36]));
        var half = new AssetVector(["A", "B"], [0.5, 0.5]);
        Assert.Equal(
            [1.8, 3.2],
            RiskContributions.Of(problem, new Volatility(), half).ByAsset.Values.ToArray(),
            Sample.Within(1e-12)
        );
        Assert.Equal(1.4, Concentration.Of(problem, half).DiversificationRatio, 1e-12);
    }

    [Fact]
    public void TheTailSplitsItsLastScenario()
    {
        var scenarios = new ScenarioSet(
            ["A"],
            new[,]
            {
                { 0.1 },
                { -0.2 },
                { -9 },
                { -0.5 },
            },
            [0.5, 0.375, 0, 0.125],
            ["up", "down", "never", "crash"]
        );
        Assert.Equal(
            [new("crash", 0.5, 0.125), new TailScenario("down", 0.2, 0.125)],
            TailScenario.Of(scenarios, new AssetVector(["A"], [1]), 0.25)
        );
    }

    [Theory]
    [InlineData(0.5, 0.5, 0, 1)]
    [InlineData(0, 0.25, 0.75, 0.25)]
    [InlineData(1.5, -0.5, 0, 0.25)]
    public void OverlapIsTheWeightHeldAlike(double a, double b, double c, double overlap) =>
        Assert.Equal(
            overlap,
            Concentration.Overlap(
                new AssetVector(["C", "B", "A"], [0, 0.5, 0.5]),
                new AssetVector(["A", "B", "C"], [a, b, c])
            )
        );
}
