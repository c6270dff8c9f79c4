using PortfolioOpt.Measures.Estimates;

namespace PortfolioOpt.Analysis.Tests;

public class DiversificationTests
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    [Fact]
    public void IndependentAssetsDiversifyByTheSquareRoot()
    {
        IReadOnlyList<HoldingsRisk> curve = HoldingsRisk.Curve(
            new PortfolioProblem(new IndependentBonds().Scenarios(6)),
            [new Volatility()],
            draws: 10
        );
        Assert.Equal([1, 2, 3, 4, 5, 6], curve.Select(row => row.Holdings));
        Assert.All(curve, row => Close.To(1.05 * Math.Sqrt(0.007 * 0.993 / row.Holdings), row.Bands[0].Median, 1e-12));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheBandOfOneHoldingSpansTheSingleAssets(int seed)
    {
        Market market = Market.Random(seed);
        RiskBand Band(int drawSeed, int draws) =>
            HoldingsRisk.Curve(market.Problem(), [new Volatility()], draws, drawSeed)[0].Bands[0];
        double[] alone = [.. market.Columns.Select(Market.Volatility).Order()];
        RiskBand band = Band(seed, 500);

        Assert.Equal([alone[0], alone[2], alone[4]], [band.Low, band.Median, band.High], Sample.Within(1e-12));
        Assert.Equal(Band(seed, 3), Band(seed, 3));
        Assert.True(Enumerable.Range(0, 10).Select(other => Band(other, 1)).Distinct().Count() > 1);
    }

    [Fact]
    public void AGrowingMixHasTheRisksOfItsWeights()
    {
        Market market = Market.Random(7, assets: 6);
        CovarianceMatrix given = Sample.Diagonal(market.Names, [1, 2, 3, 4, 5, 6]);
        var problem = new PortfolioProblem(HalfLife.Weigh(market.Scenarios(), 30)) { Covariance = given };
        RiskMeasure[] measures = Sample.Measures("volatility,es,fh,var");
        int[] order = [4, 0, 5, 2, 1];
        var mix = new EqualMix(problem, measures);
        for (int count = 1; count <= order.Length; count += 2)
        {
            var weights = new AssetVector(
                order[..count].Select(j => market.Names[j]),
                [.. Enumerable.Repeat(1.0 / count, count)]
            );
            double[] risks = mix.RisksAfterAdding(order.AsSpan(Math.Max(count - 2, 0)..count));
            Assert.Equal(measures.Select(measure => problem.RiskOf(measure, weights)), risks, Sample.Within(1e-12));
        }
    }

    [Fact]
    public void AMeasureOfOnesOwnMayKeepItsOutcomes()
    {
        Market market = Market.Random(8, assets: 3);
        var keeper = new Keeper();
        var mix = new EqualMix(market.Problem(), [keeper]);
        mix.RisksOf(0);
        mix.RisksOf(1);
        Assert.Equal(market.Columns[..2], keeper.Seen.Select(outcomes => outcomes.Values.ToArray()));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void RiskyPairsAreThoseThatACountFinds(int seed)
    {
        Market market = Market.Random(seed, assets: 14).Map(x => Math.Pow(10 * x, 5));
        market = market.With("Twin", market.Columns[0]);
        double Var(int i, int j) =>
            Sample.Textbook([.. market.Columns[i].Zip(market.Columns[j], (a, b) => (a + b) / 2)])[2];
        IEnumerable<(string, string)> expected =
            from i in Enumerable.Range(0, 15)
            from j in Enumerable.Range(i + 1, 14 - i)
            let excess = Var(i, j) - ((Var(i, i) + Var(j, j)) / 2)
            where excess > 1e-8
            orderby excess descending
            select (market.Names[i], market.Names[j]);
        IReadOnlyList<IReadOnlyList<RiskyPair>> found = RiskyPair.Find(market.Problem(), Sample.Measures());

        Assert.NotEmpty(expected);
        Assert.Equal(expected, found[3].Select(pair => (pair.First, pair.Second)));
        Assert.All(found.Take(3), Assert.Empty);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheLineHasTheMinimaThatACountFinds(int seed)
    {
        Market market = Market.Random(seed, assets: 10);
        RiskLine line = RiskLine.BetweenOptima(market.Problem(), Sample.Measures("volatility,es,var"), []);
        double[] from = market.Mix(line.From.Weights);
        double[] to = market.Mix(line.To.Weights);
        double[] MixAt(int step) => [.. from.Zip(to, (a, b) => a + ((b - a) * step / 200))];
        double[][] risks = [.. Enumerable.Range(0, 201).Select(MixAt).Select(Sample.Textbook)];
        bool IsMinimum(int i, int m) =>
            (i == 0 || risks[i - 1][m] > risks[i][m]) && (i == 200 || risks[i + 1][m] > risks[i][m]);

        Assert.Equal(("var:0.05", "es:0.05"), (line.From.Objective.Key, line.To.Objective.Key));
        Assert.All([0, 1, 2], m => Assert.Equal(risks.Select(row => row[m]), line.Risks[m], Sample.Within(1e-12)));
        Assert.All([0, 1, 2], m =>
            Assert.Equal(Enumerable.Range(0, 201).Where(i => IsMinimum(i, m)), line.LocalMinima[m])
        );
        Assert.Equal([200], line.LocalMinima[1]);
    }

    [Fact]
    public void OneObjectiveGivesBothEnds()
    {
        List<string> notices = [];
        RiskLine line = RiskLine.BetweenOptima(Market.Random(1).Problem(), Sample.Measures("tce,es"), notices);
        Assert.Equal((line.From.Mean + 0.01) / 2, line.To.Mean, 1e-10);
        Assert.Contains("TCE", notices.Single());
    }

    private sealed record Keeper : RiskMeasure
    {
        public List<Outcomes> Seen { get; } = [];

        public override string Key => "keeper";

        public override double Evaluate(Outcomes outcomes)
        {
            Seen.Add(outcomes);
            return 0;
        }
    }
}
