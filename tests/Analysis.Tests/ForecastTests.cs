using MathNet.Numerics.Distributions;
using PortfolioOpt.Analysis.Forecasts;

namespace PortfolioOpt.Analysis.Tests;

public class ForecastTests
{
    [Fact]
    public void EachMethodMatchesItsFormulaOnTheRowsBefore()
    {
        double[] x = Market.Random(1, rows: 230).Columns[0];
        IReadOnlyList<RiskForecast> By(ForecastMethod method) =>
            ForecastCheck.Run(new(x), method, new() { Window = 200 }).Forecasts;
        var rows = By(ForecastMethod.Historical).Zip(By(ForecastMethod.Normal), By(ForecastMethod.Exponential));
        foreach ((RiskForecast historical, RiskForecast normal, RiskForecast weighted) in rows)
        {
            double[] past = x[(historical.Row - 200)..historical.Row];
            double[] sorted = [.. past.Order()];
            Assert.Equal((x[historical.Row], -sorted[2]), (historical.Return, historical.ValueAtRisk));
            Close.To(-(sorted[0] + sorted[1]) / 2, historical.ExpectedShortfall, 1e-12);
            Close.To(
                0.01 * past.Sum(r => Math.Max(r + historical.Expectile, 0)),
                0.99 * past.Sum(r => Math.Max(-historical.Expectile - r, 0)),
                1e-9
            );
            Close.To((2.326348 * Market.Volatility(past)) - past.Average(), normal.ValueAtRisk, 1e-6);
            Close.To((2.665214 * Market.Volatility(past)) - past.Average(), normal.ExpectedShortfall, 1e-6);
            Close.To((1.717437 * Market.Volatility(past)) - past.Average(), normal.Expectile, 1e-6);
            double variance =
                past.Select((r, t) => 0.06 * Math.Pow(0.94, 199 - t) * r * r).Sum() / (1 - Math.Pow(0.94, 200));
            Close.To(2.326348 * Math.Sqrt(variance), weighted.ValueAtRisk, 1e-6);
        }

        Assert.Equal(Enumerable.Range(200, 30), By(ForecastMethod.Normal).Select(each => each.Row));
    }

    [Theory]
    [InlineData(0, TrafficLight.Green)]
    [InlineData(4, TrafficLight.Green)]
    [InlineData(5, TrafficLight.Yellow)]
    [InlineData(9, TrafficLight.Yellow)]
    [InlineData(10, TrafficLight.Red)]
    public void TheTrafficLightIsBasels(int exceptions, TrafficLight light)
    {
        Assert.Equal(light, new Coverage([.. Enumerable.Range(-20, 270).Select(t => t < exceptions)], 0.01).Light);
        Assert.Null(new Coverage(new bool[249], 0.01).Light);
    }

    [Fact]
    public void KupiecAndChristoffersenMatchTheirLikelihoods()
    {
        Coverage none = new(new bool[250], 0.01);
        Close.To(-500 * Math.Log(0.99), none.Kupiec.Statistic, 1e-12);
        Close.To(2 * Normal.CDF(0, 1, -Math.Sqrt(none.Kupiec.Statistic)), none.Kupiec.PValue, 1e-9);
        Assert.Equal(new LikelihoodRatio(0, 1), none.Independence);

        // Five in a row among 100: the right number, at the wrong times.
        Coverage bunched = new([.. Enumerable.Range(0, 100).Select(t => t is >= 50 and < 55)], 0.05);
        double chain = Math.Pow(93 / 94.0, 93) / 94 * Math.Pow(0.8, 4) * 0.2;
        double coin = Math.Pow(94 / 99.0, 94) * Math.Pow(5 / 99.0, 5);
        Close.To(2 * Math.Log(chain / coin), bunched.Independence.Statistic, 1e-12);
        Close.To(coin / chain, bunched.Conditional.PValue, 1e-9);
        Assert.Equal((false, true), (bunched.Kupiec.Rejects, bunched.Independence.Rejects));
    }

    [Fact]
    public void TheTrueValuesMinimiseTheirScores()
    {
        // The standard normal by 50,000 evenly spaced quantiles, and its published figures.
        double[] z = [.. Enumerable.Range(0, 50_000).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / 50_000))];
        double[] shifts = [-0.5, -0.02, 0, 0.02, 0.5];
        Assert.Equal(0, shifts.MinBy(d => z.Average(x => ConsistentScores.OfValueAtRisk(2.326348 + d, x, 0.01))));
        Assert.Equal(0, shifts.MinBy(d => z.Average(x => ConsistentScores.OfExpectile(1.140171 + d, x, 0.05))));
        Assert.Equal(
            (0, 0),
            shifts
                .SelectMany(_ => shifts, (v, e) => (v, e))
                .MinBy(d =>
                    z.Average(x => ConsistentScores.OfExpectedShortfall(1.959964 + d.v, 2.337803 + d.e, x, 0.025))
                )
        );
        Assert.True(double.IsNaN(ConsistentScores.OfExpectedShortfall(-1, 0, 1, 0.025)));
    }

    [Fact]
    public void TheNormalModelIsRejectedOnCrashesAndNotOnNormalReturns()
    {
        var random = new Random(1);
        double[] calm = [.. Enumerable.Range(0, 4000).Select(_ => Normal.Sample(random, 0, 0.01))];
        double[] crashing = [.. calm.Select(x => random.NextDouble() < 0.03 ? x - 0.1 : x)];
        ForecastCheck Check(double[] x, ForecastMethod method) =>
            ForecastCheck.Run(new(x), method, new() { Window = 1000 });
        Assert.False(Check(calm, ForecastMethod.Normal).Coverage.Conditional.Rejects);

        ForecastCheck wrong = Check(crashing, ForecastMethod.Normal);
        ForecastCheck right = Check(crashing, ForecastMethod.Historical);
        Assert.True(wrong.Coverage.Kupiec.PValue < 1e-6);
        Assert.False(right.Coverage.Kupiec.Rejects);
        Assert.True(
            right.ValueAtRiskScore < wrong.ValueAtRiskScore
                && right.ExpectileScore < wrong.ExpectileScore
                && right.JointScore < wrong.JointScore
        );
    }
}
