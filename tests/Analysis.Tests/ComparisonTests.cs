using System.Globalization;

namespace PortfolioOpt.Analysis.Tests;

public class ComparisonTests
{
    private static readonly ComparisonOptions Few = new() { Points = 6 };

    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void FrontiersShareTheirTargetsAndEachWinsUnderItsOwnMeasure(int seed)
    {
        Market market = Market.Random(seed);
        Comparison comparison = Comparison.Run(market.Problem(), Sample.Measures("volatility,es,var"), Few);
        double low = comparison.LeastRisk.Portfolios.Min(each => each.Mean);

        Assert.Equal(3, comparison.Frontiers.Count);
        for (int k = 0; k < 6; k++)
        {
            ComparedPoint[] points = [.. comparison.Frontiers.Select(frontier => frontier.Points[k])];
            double target = Assert.Single(points.Select(point => point.Target.Value.Mean).Distinct());
            Assert.Equal(low + ((0.01 - low) * k / 5), target, 1e-12);
            Assert.All(points, point => Assert.True(point.Portfolio.Mean >= target - 1e-10));
            Assert.All(points, point =>
                Assert.Equal(Sample.Textbook(market.Mix(point.Portfolio.Weights)), point.Risks, Sample.Within(1e-12))
            );
            Assert.All([0, 1, 2], m => Assert.Equal(points.Min(point => point.Risks[m]), points[m].Risks[m], 1e-9));
        }

        Assert.All(comparison.Frontiers, frontier =>
            Assert.Equal(
                comparison.LeastRisk.Portfolios[frontier.MeasureIndex].Solution.Risk,
                frontier.Points.Min(point => point.Portfolio.Risk),
                1e-9
            )
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void RegretIsTheDistanceFromASeparateOptimum(int seed)
    {
        Market market = Market.Random(seed);
        RiskMeasure[] measures = Sample.Measures("volatility,es,var");
        Comparison comparison = Comparison.Run(market.Problem(), measures, Few with { CommonMean = 0.008 });
        (RegretTable, ReturnTarget?)[] levels =
        [
            (comparison.LeastRisk, null),
            (comparison.CommonMean, ReturnTarget.AtLeast(0.008)),
        ];
        foreach ((RegretTable table, ReturnTarget? target) in levels)
        {
            double[] best = [.. measures.Select(measure => market.Problem().Optimize(measure, target).Risk)];
            Assert.All(table.Portfolios.Append(comparison.EqualWeights), portfolio =>
                Assert.Equal(
                    Sample.Textbook(market.Mix(portfolio.Weights)).Zip(best, (risk, least) => (risk / least) - 1),
                    table.RegretsOf(portfolio).Select(regret => regret.Relative),
                    Sample.Within(1e-7)
                )
            );
        }
    }

    [Theory]
    [InlineData("var", null)]
    [InlineData("es", 3)]
    public void ASearchTakesTheCommonMeanAsOneMorePointOfItsFrontier(string measure, int? holdings)
    {
        PortfolioProblem problem = Market
            .Random(6, assets: 12)
            .Problem(Constraints.LongOnly with { MaxAssets = holdings });
        RiskMeasure[] measures = Sample.Measures(measure);
        ReturnTarget[] targets = [ReturnTarget.AtLeast(0.02), ReturnTarget.AtLeast(0.016)];
        ReturnTarget common = ReturnTarget.AtLeast(0.018);
        var options = new ComparisonOptions { Targets = targets, CommonMean = common.Mean };

        Comparison comparison = Comparison.Run(problem, measures, options);

        IReadOnlyList<Portfolio> traced = problem.Frontier(measures[0], [.. targets, common]).Points;
        Portfolio atCommonMean = comparison.CommonMean.Portfolios[0].Solution;
        Assert.Equal(targets, comparison.Frontiers[0].Points.Select(point => point.Target.Value));
        Assert.Equal(
            traced.Take(2).Select(point => point.Risk),
            comparison.Frontiers[0].Points.Select(point => point.Risks[0]),
            Sample.Within(1e-12)
        );
        Assert.Equal((common, traced[2].Risk), (atCommonMean.Target.Value, atCommonMean.Risk));
        Assert.Throws<NoSolutionException>(() => Comparison.Run(problem, measures, options with { CommonMean = 1 }));
    }

    // So brief a search is often beaten by a point of its frontier, which then stands in for it.
    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheLeastRiskKeepsItsOwnTargetAndBound(int seed)
    {
        var problem = new PortfolioProblem(Market.Random(seed, assets: 20, rows: 300).Scenarios())
        {
            Options = new() { Effort = 0.01 },
        };
        Comparison comparison = Comparison.Run(problem, [new ValueAtRisk()], Few with { Points = 20 });
        Portfolio least = comparison.LeastRisk.Portfolios[0].Solution;

        Assert.Null(least.Target);
        Assert.Equal(problem.Optimize(new ValueAtRisk()).LowerBound, least.LowerBound);
        Assert.All(comparison.Frontiers[0].Points, point => Assert.True(least.Risk <= point.Portfolio.Risk));
    }

    [Fact]
    public void TheFindingsQuoteTheFigures()
    {
        Market market = Market.Random(5, assets: 8);
        Comparison comparison = Comparison.Run(market.Problem(), Sample.Measures("es,var"), Few);
        static string Format(double x) => x.ToString("F6", CultureInfo.InvariantCulture);
        double[] es = Sample.Textbook(market.Mix(comparison.LeastRisk.Portfolios[0].Weights));
        double[] var = Sample.Textbook(market.Mix(comparison.LeastRisk.Portfolios[1].Weights));

        Assert.Contains(
            $"In its worst 5% of periods the VaR 5% portfolio loses {Format(var[1])} on average, "
                + $"the ES 5% portfolio {Format(es[1])}. "
                + FormattableString.Invariant($"Those losses lie {Format(var[1] - var[2])} and ")
                + FormattableString.Invariant($"{Format(es[1] - es[2])} beyond each one's VaR: ")
                + FormattableString.Invariant($"{(var[1] - var[2]) / (es[1] - es[2]):0.0} times as deep."),
            comparison.Findings(Format)
        );
        Assert.Contains(comparison.Findings(), sentence =>
            sentence.StartsWith(
                $"In this sample the {(var[1] / es[1] < es[2] / var[2] ? "VaR" : "ES")} 5% portfolio gives up least",
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void AnObjectiveWithoutAnAnswerLeavesTheOthers()
    {
        PortfolioProblem problem = Market.Random(1, mean: j => -0.001 * (5 - j)).Problem();
        Comparison comparison = Comparison.Run(problem, Sample.Measures("fh,es"), Few);

        Assert.Equal(
            (0, NoSolutionReason.Undefined),
            (comparison.Unanswered.Single().MeasureIndex, comparison.Unanswered[0].Failure.Reason)
        );
        Assert.Equal(1, comparison.Frontiers.Single().MeasureIndex);
        Assert.Equal(
            [double.NaN, 0],
            comparison.LeastRisk.RegretsOf(comparison.LeastRisk.Portfolios[0]).Select(regret => regret.Relative)
        );
        Assert.Throws<NoSolutionException>(() => Comparison.Run(problem, Sample.Measures("fh")));
        Assert.Throws<NoSolutionException>(() =>
            Comparison.Run(problem, Sample.Measures("es"), Few with { CommonMean = 0 })
        );
    }

    [Fact]
    public void ARisklessAssetHasNoRelativeRegret()
    {
        Market market = Market.Random(2);
        Comparison comparison = Comparison.Run(
            market.With("Cash", market.Columns[0].Select(_ => 0.001)).Problem(),
            Sample.Measures("volatility,es"),
            Few
        );
        Assert.All(comparison.LeastRisk.RegretsOf(comparison.EqualWeights), regret =>
            Assert.True(double.IsNaN(regret.Relative) && regret.Excess > 0)
        );
        Assert.Equal(double.NaN, comparison.LeastRisk.Portfolios[0].Concentration.DiversificationRatio);
        Assert.Equal(["All the objectives choose the same portfolio."], comparison.Findings());
    }

    [Fact]
    public void EqualMeansLeaveOnePoint()
    {
        Comparison comparison = Comparison.Run(
            Market.Random(3, mean: _ => 0.003).Problem(),
            Sample.Measures("volatility,es")
        );
        Assert.Equal([1, 1], comparison.Frontiers.Select(frontier => frontier.Points.Count));
        Assert.Null(comparison.CommonMean);
        Assert.Contains("one point", comparison.Notes.Single());
    }

    [Fact]
    public void ProgressRisesToOneAndCancellingStops()
    {
        var seen = new Recorder();
        PortfolioProblem problem = Market.Random(4).Problem();
        Comparison.Run(problem, Sample.Measures("es,var"), Few, seen);
        Assert.Equal(seen.Order(), seen);
        Assert.Equal(1, seen[^1]);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Comparison.Run(problem, Sample.Measures(), Few, null, new CancellationToken(canceled: true))
        );
    }

    private sealed class Recorder : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
