using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PortfolioOpt.Data;
using PortfolioOpt.Data.Simulation;

namespace PortfolioOpt.Models.Tests;

/// <summary>Tolerances on sampled figures are about four standard errors.</summary>
public class HistoryModelTests
{
    private static readonly DrawOptions Many = new() { Count = 40_000, Seed = 1 };

    [Fact]
    public void TheBootstrapCompoundsWholeRows()
    {
        ScenarioSet drawn = new HistoryModels(Set([0.1, -0.2], [-0.5, 0.3]), horizon: 2).Bootstrap().Draw(Many);
        static (double, double) Rounded(double a, double b) => (Math.Round(a, 12), Math.Round(b, 12));
        IEnumerable<(double, double)> rows = Column(drawn, 0).Zip(Column(drawn, 1), Rounded);
        Assert.Equal([(-0.36, 0.69), (-0.12, -0.35), (0.21, -0.75)], rows.Distinct().Order());
        Close.To(0.5, Share(drawn, -0.12), 0, 0.01);
    }

    [Fact]
    public void TheBootstrapSumsProfitsAndRespectsProbabilities()
    {
        ScenarioSet history = Weighted([-100, 30, 7], [0.1, 0.9, 0]);
        ScenarioModel model = new HistoryModels(history, horizon: 2, DataKind.Pnl).Bootstrap();
        ScenarioSet drawn = model.Draw(Many);
        Assert.Equal(DataKind.Pnl, model.Kind);
        Assert.Equal([-200, -70, 60], Column(drawn, 0).Distinct().Order());
        Close.To(0.18, Share(drawn, -70), 0, 0.008);
    }

    [Fact]
    public void TwoLossesOfMoreThanEverythingAreNoGain()
    {
        ScenarioSet drawn = new HistoryModels(Set([-3, -3.5]), horizon: 2).Bootstrap().Draw();
        Assert.All(Column(drawn, 0), value => Assert.True(value <= -3));
    }

    [Fact]
    public void BlocksAreConsecutiveRowsAndWrap()
    {
        ScenarioSet history = Set([1, 10, 100, 1000]);
        ScenarioSet drawn = new HistoryModels(history, horizon: 3, DataKind.Pnl).BlockBootstrap(3).Draw(Many);
        Assert.Equal([111, 1011, 1101, 1110], Column(drawn, 0).Distinct().Order());
        Close.To(0.25, Share(drawn, 1011), 0, 0.009);
        ScenarioSet twoBlocks = new HistoryModels(history, horizon: 4, DataKind.Pnl).BlockBootstrap(2).Draw();
        Assert.Contains(22, Column(twoBlocks, 0));
    }

    [Fact]
    public void ScalingRaisesGrowthToTheRootOfTheHorizon() =>
        Same([0.21, -0.75, 0], Column(new HistoryModels(Set([0.1, -0.5, 0]), 4).Scaled(), 0));

    [Theory]
    [InlineData(3, 50)]
    [InlineData(11, 6)]
    public void TheNormalModelHasTheMomentsOfTheHistoryEvenIfTheyAreSingular(int assets, int rows)
    {
        ScenarioSet history = Market(assets, rows);
        ScenarioSet drawn = new HistoryModels(history).Normal().Draw(Many);
        SameMoments(history, drawn, 1);
    }

    [Fact]
    public void BrownianLogReturnsGrowInMeanAndCovarianceWithTime()
    {
        static double[] LogsOf(double[] returns) => Array.ConvertAll(returns, x => Math.Log(1 + x));
        static ScenarioSet Logs(ScenarioSet set) => Set([.. set.Assets.Select((_, j) => LogsOf(Column(set, j)))]);
        ScenarioSet history = Market(3, 50);
        SameMoments(Logs(history), Logs(new HistoryModels(history, 12).GeometricBrownian().Draw(Many)), 12);
    }

    [Fact]
    public void TheFitRecoversAKnownStudentTAndItsDrawsHaveThoseTails()
    {
        var random = new Random(3);
        double[][] columns = [new double[20_000], new double[20_000]];
        for (int t = 0; t < 20_000; t++)
        {
            double mixing = Math.Sqrt(5 / ChiSquared.Sample(random, 5));
            double a = Normal.Sample(random, 0, 1);
            double b = Normal.Sample(random, 0, 1);
            columns[0][t] = 0.01 + (0.02 * mixing * a);
            columns[1][t] = -0.002 + (0.01 * mixing * ((0.6 * a) + (0.8 * b)));
        }

        var fit = StudentFit.Of(Set(columns));
        Close.To(5, fit.DegreesOfFreedom, 0, 0.5);
        Close.To(0.01, fit.Location.Values[0], 0, 0.0007);
        Close.To(0.0004, fit.Scatter[0, 0], 0.06);
        Close.To(0.00012, fit.Scatter[0, 1], 0.08);

        // The 1% point of t with 5 degrees of freedom is 3.365.
        ScenarioSet drawn = new HistoryModels(Set(columns)).StudentT().Draw(Many);
        Close.To((0.02 * 3.365) - 0.01, new ValueAtRisk(0.01).Evaluate(drawn.OutcomesOf(0)), 0.08);
    }

    [Theory]
    [InlineData(0.08, 0.9)]
    [InlineData(0.25, 0.5)]
    public void TheFitRecoversAKnownGarch(double alpha, double beta)
    {
        var fit = Garch.Fit(GarchPath(alpha, beta, 20_000).Returns);
        Close.To(alpha, fit.Alpha, 0.2);
        Close.To(beta, fit.Beta, 0, (1 - beta) / 6);
        Close.To(1e-4, fit.Omega / (1 - fit.Alpha - fit.Beta), 0.2);
    }

    [Fact]
    public void FilteredScenariosStartFromTheLatestVarianceAndKeepRowsTogether()
    {
        // After a last shock of 5%, the variance is far above its usual 1e-4, and decays towards it at the rate α + β.
        (double[] path, double last) = GarchPath(0.1, 0.85, 10_000);
        double next = 5e-6 + (0.1 * 0.05 * 0.05) + (0.85 * last);
        double[] returns = [.. path.Append(-0.05).Select(x => Math.Exp(x) - 1)];
        ScenarioSet drawn = new HistoryModels(Set(returns, returns), 10).GarchFiltered().Draw(Many);
        double expected = Enumerable.Range(0, 10).Sum(k => 1e-4 + (Math.Pow(0.95, k) * (next - 1e-4)));
        Close.To(expected, Column(drawn, 0).Select(x => Math.Log(1 + x)).Variance(), 0.15);
        Assert.Equal(Column(drawn, 0), Column(drawn, 1));
    }

    [Fact]
    public void EveryModelDependsOnTheSeedAndNotOnThreadsOrCount()
    {
        var models = new HistoryModels(Market(3, 150), 3);
        ScenarioModel[] all =
        [
            models.Bootstrap(),
            models.BlockBootstrap(2),
            models.Normal(),
            models.StudentT(),
            models.GeometricBrownian(),
            models.GarchFiltered(),
        ];
        foreach (ScenarioModel model in all)
        {
            double[] one = Column(model.Draw(new() { Count = 3000, Threads = 1 }), 2);
            Assert.Equal(one, Column(model.Draw(new() { Count = 5000, Threads = 7 }), 2)[..3000]);
            Assert.NotEqual(one, Column(model.Draw(new() { Count = 3000, Seed = 1 }), 2));
        }
    }

    [Fact]
    public void WhatCannotBeModelledIsRefused()
    {
        Refused(() => new HistoryModels(Set([0.1, -1])).GeometricBrownian(), "'S0'", "scenario 2", "no log return");
        Refused(() => new HistoryModels(Set([5, -3]), 1, DataKind.Pnl).Scaled(), "money");
        Refused(() => new HistoryModels(Market(2, 99)).GarchFiltered(), "at least 100");
        Refused(() => new HistoryModels(Market(5, 6)).StudentT(), "at least 7 rows");
        Refused(
            () => new HistoryModels(Set([0.1, 0.2, -0.1, 0, 0.3], [0.2, 0.4, -0.2, 0, 0.6])).StudentT(),
            "mix of the others"
        );
        Refused(() => new HistoryModels(Market(2, 9), 20).BlockBootstrap(10), "from 1 to 9");
        Refused(() => new HistoryModels(Weighted([0.1, 0.2], [0.3, 0.7])).BlockBootstrap(), "probabilities");
    }

    private static ScenarioSet Set(params double[][] columns) =>
        ScenarioSet.WrapColumns(columns.Select((_, j) => $"S{j}"), columns);

    private static ScenarioSet Weighted(double[] values, double[] probabilities) =>
        ScenarioSet.WrapColumns(["A"], [values], probabilities);

    private static double[] Column(ScenarioSet set, int asset) => set.ReturnsOf(asset).ToArray();

    private static double Share(ScenarioSet set, double value) =>
        Column(set, 0).Average(x => Math.Abs(x - value) < 1e-12 ? 1 : 0);

    private static ScenarioSet Market(int assets, int rows)
    {
        var random = new Random(1);
        double[] common = [.. Normal.Samples(random, 0.01, 0.02).Take(rows)];
        double[] Asset(int j) => Array.ConvertAll(common, x => x + Normal.Sample(random, 0, 0.01 * j));
        return Set([.. Enumerable.Range(1, assets).Select(Asset)]);
    }

    private static void SameMoments(ScenarioSet history, ScenarioSet drawn, int periods)
    {
        for (int i = 0; i < history.Assets.Count; i++)
        {
            double[] past = Column(history, i);
            double[] draws = Column(drawn, i);
            double deviation = past.StandardDeviation();
            Close.To(periods * past.Mean(), draws.Mean(), 0, 0.02 * Math.Sqrt(periods) * deviation);
            for (int j = 0; j <= i; j++)
            {
                double[] other = Column(history, j);
                double tolerance = 0.03 * periods * deviation * other.StandardDeviation();
                Close.To(periods * past.Covariance(other), draws.Covariance(Column(drawn, j)), 0, tolerance);
            }
        }
    }

    private static (double[] Returns, double Variance) GarchPath(double alpha, double beta, int count)
    {
        var random = new Random(5);
        double[] returns = new double[count];
        double variance = 1e-4;
        for (int t = 0; t < count; t++)
        {
            returns[t] = Normal.Sample(random, 0, Math.Sqrt(variance));
            variance = (1e-4 * (1 - alpha - beta)) + (alpha * returns[t] * returns[t]) + (beta * variance);
        }

        return (returns, variance);
    }
}
