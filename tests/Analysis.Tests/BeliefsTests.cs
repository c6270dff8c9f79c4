using PortfolioOpt.Measures.Estimates;

namespace PortfolioOpt.Analysis.Tests;

public class BeliefsTests
{
    private static readonly Market Data = Market.Random(1, assets: 3);
    private static readonly ReturnBeliefs History = new(Data.Scenarios());
    private static readonly AssetVector Mix = new(["A1", "A2"], [0.25, 0.75]);
    private static readonly AssetVector Forecast = new(["A3", "A1", "A2"], [0.03, 0.01, 0.02]);

    private static readonly CovarianceMatrix Uncorrelated = Sample.Diagonal(["A2", "A3", "A1"], [16, 1, 256]);

    // √(0.25² · 256 + 0.75² · 16)
    private const double VolatilityOfMix = 5;

    [Fact]
    public void EachMeasureReadsItsOwnPartOfTheBeliefs()
    {
        var problem = new PortfolioProblem(History.WithMeans(Forecast).WithCovariance(Uncorrelated));
        Close.To(0.0175, problem.MeanOf(Mix), 1e-14);
        Close.To(VolatilityOfMix, problem.RiskOf(new Volatility(), Mix), 1e-14);
        Close.To(Sample.Textbook(Data.Mix(Mix))[1], problem.RiskOf(new ExpectedShortfall(), Mix), 1e-12);
        Assert.Equal(["scenarios", "given", "given"], SourcesOf(problem.Beliefs));

        Assert.Equal(["scenarios", "scenarios", "scenarios"], SourcesOf(History));
        Close.To(Market.Volatility(Data.Mix(Mix)), new PortfolioProblem(History).RiskOf(new Volatility(), Mix), 1e-12);
    }

    [Fact]
    public void AHalfLifeAndABenchmarkGiveWeightedExcessReturnsInEitherOrder()
    {
        double[] ages = [.. Enumerable.Range(0, 100).Select(t => Math.Pow(0.5, (99 - t) / 20.0))];
        double Expected(IEnumerable<double> values) => values.Zip(ages, (x, weight) => x * weight).Sum() / ages.Sum();
        double[] own = Data.Mix(Mix);
        double[] excess = [.. own.Zip(Data.Columns[2], (x, index) => x - index)];
        double trackingError = Math.Sqrt(Expected(excess.Select(x => x * x)) - Math.Pow(Expected(excess), 2));

        ReturnBeliefs[] orders =
        [
            History.WithHalfLife(20).WithBenchmark("A3"),
            History.WithBenchmark("A3").WithHalfLife(20),
        ];
        Assert.All(orders, beliefs =>
        {
            var problem = new PortfolioProblem(beliefs);
            Assert.Equal(["A1", "A2"], problem.Assets);
            Assert.Equal(Data.Columns[1], beliefs.Scenarios.ReturnsOf(1).ToArray());
            Close.To(Expected(own), problem.MeanOf(Mix), 1e-12);
            Close.To(trackingError, problem.RiskOf(new Volatility(), Mix), 1e-12);
            Assert.Equal(["weighted", "weighted", "weighted"], SourcesOf(beliefs));
            Assert.Equal((20, "A3"), (beliefs.ScenariosSource.Parameter, problem.Benchmark));
        });
    }

    [Fact]
    public void ShrinkageLeavesOutTheBenchmarkAndRecordsItsIntensity()
    {
        ReturnBeliefs beliefs = History.WithBenchmark("A3").WithShrunkMeans().WithShrunkCovariance();
        Assert.Equal(["scenarios", "bayes-stein", "ledoit-wolf"], SourcesOf(beliefs));

        // For two assets, (m - g)ᵀC⁻¹(m - g) is the squared gap of the means over the variance of the gap.
        double[] gaps = [.. Data.Columns[1].Zip(Data.Columns[0], (second, first) => second - first)];
        double variance = Market.Covariance(gaps, gaps) * 99 / 96;
        double intensity = 4 / (4 + (100 * 0.002 * 0.002 / variance));
        Close.To(intensity, beliefs.MeansSource.Parameter.Value, 1e-10);
        Close.To((1 - intensity) * 0.002, beliefs.Means["A2"] - beliefs.Means["A1"], 1e-8);

        double sample = Market.Covariance(Data.Columns[0], Data.Columns[1]) * 99 / 100;
        Assert.InRange(beliefs.CovarianceSource.Parameter.Value, 0.01, 0.99);
        Close.To((1 - beliefs.CovarianceSource.Parameter.Value) * sample, beliefs.Covariance[0, 1], 1e-10);
    }

    [Fact]
    public void ForecastsOutlastALaterHalfLifeAndBenchmark()
    {
        ReturnBeliefs given = History.WithMeans(Forecast).WithCovariance(Uncorrelated);
        ReturnBeliefs beliefs = given.WithHalfLife(20).WithBenchmark("A2");
        Assert.Equal(["weighted", "given", "given"], SourcesOf(beliefs));
        Assert.Equal([0.01, 0.03], beliefs.Means.Values.ToArray());
        Assert.Equal((256, 1), (beliefs.Covariance[0, 0], beliefs.Covariance[1, 1]));
    }

    [Fact]
    public void TheSettingsOfAProblemAreItsBeliefs()
    {
        // Here new(...) must mean scenarios, although beliefs have a constructor too.
        var plain = new PortfolioProblem(new(["A1"], new double[2, 1]));
        Assert.Same(plain.Scenarios, plain.Beliefs.Scenarios);

        var problem = new PortfolioProblem(History.WithCovariance(Uncorrelated))
        {
            Means = Forecast,
            Covariance = null,
        };
        Assert.Equal([0.01, 0.02, 0.03], problem.Beliefs.Means.Values.ToArray());
        Assert.Equal(["scenarios", "given", "given"], SourcesOf(problem.Beliefs));
        Close.To(VolatilityOfMix, problem.RiskOf(new Volatility(), Mix), 1e-14);

        var tracking = new PortfolioProblem(Data.Scenarios(), "A3");
        Assert.Equal(["scenarios", "scenarios", "scenarios"], SourcesOf(tracking.Beliefs));
    }

    [Fact]
    public void WhatCannotBeEstimatedIsRefused()
    {
        static void Refused(string words, Func<object> step) =>
            Assert.Contains(words, Assert.Throws<InputException>(step).Message);
        var forecasts = new ReturnBeliefs(Forecast, Uncorrelated);
        Assert.Equal([null, "given", "given"], SourcesOf(forecasts));
        Refused("A half-life needs scenarios", () => forecasts.WithHalfLife(20));
        Refused("A benchmark needs scenarios", () => forecasts.WithBenchmark("A1"));
        Refused("Shrinkage needs scenarios", forecasts.WithShrunkMeans);
        Refused("Shrinkage needs scenarios", forecasts.WithShrunkCovariance);
        Refused("ES 5% needs scenarios", () => new PortfolioProblem(forecasts).RiskOf(new ExpectedShortfall(), Mix));
        Refused("already measured in excess of 'A1'", () => History.WithBenchmark("A1").WithBenchmark("A2"));
        Refused("no value for 'A3'", () => History.WithMeans(Mix));
    }

    private static IEnumerable<string> SourcesOf(ReturnBeliefs beliefs) =>
        [beliefs.ScenariosSource?.Key, beliefs.MeansSource.Key, beliefs.CovarianceSource.Key];
}
