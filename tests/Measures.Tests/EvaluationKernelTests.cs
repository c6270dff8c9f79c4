using System.Numerics;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures.Tests;

/// <summary>The fast paths of the measures against sorting, bisection and the logarithm of .NET.</summary>
public class EvaluationKernelTests
{
    public static TheoryData<string, int> Shapes
    {
        get
        {
            TheoryData<string, int> shapes = [];
            foreach (string shape in new[] { "random", "rising", "falling", "ties", "periodic", "constant" })
            {
                Array.ForEach([1, 5, 63, 64, 65, 260, 1001, 4099], count => shapes.Add(shape, count));
            }

            return shapes;
        }
    }

    [Fact]
    public void TheLogarithmOfOnePlusIsRightToItsLastDigits()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 40_000; trial++)
        {
            double u = (trial % 4) switch
            {
                0 => (2 * random.NextDouble()) - 0.999,
                1 => Math.Pow(10, -15 * random.NextDouble()) - 1,
                2 => Math.Pow(10, 300 * random.NextDouble()),
                _ => Math.Pow(10, -30 * random.NextDouble()) * (random.NextDouble() - 0.5),
            };
            double gross = 1 + u;
            double expected = Math.Log(gross) + ((u - (gross - 1)) / gross);

            double log = VectorLog.OfOnePlus(new Vector<double>(u), out Vector<double> inverse)[0];

            Assert.Equal(expected, log, 7e-16 * Math.Abs(expected));
            Assert.Equal(1, inverse[0] * gross, 7e-16);
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheExtremesAreThoseOfAPlainLoop(string shape, int count)
    {
        double[] values = ValuesOf(shape, count);
        Assert.Equal((values.Min(), values.Max()), Extremes.Of(values));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheTailIsThatOfASort(string shape, int count)
    {
        double[] values = ValuesOf(shape, count);
        double[] sorted = [.. values.Order()];
        foreach (double budget in new[] { 0.0001, 0.0101, 0.0503, 0.1107, 0.4001 })
        {
            double boundary = sorted[(int)(budget * count)];
            LowerTail tail = LowerTail.Of(values, default, budget);
            Assert.Equal(boundary, tail.Boundary);
            Assert.Equal(values.Average(x => Math.Max(boundary - x, 0)), tail.Shortfall, 1e-15);
        }
    }

    // A positive tilt makes the losses unlikely, so that the tail holds many more of them than its share.
    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheTailUnderProbabilitiesIsThatOfASort(string shape, int count)
    {
        double[] values = ValuesOf(shape, count);
        int[] order = [.. Enumerable.Range(0, count).OrderBy(s => values[s])];
        var random = new Random(count);
        foreach (double tilt in new[] { -50, 0, 10, 100 })
        {
            double[] weights = Array.ConvertAll(values, x => random.NextDouble() * Math.Exp(tilt * x));
            double total = weights.Sum();
            double[] probabilities = Array.ConvertAll(weights, weight => weight / total);
            double through = 0;
            double boundary = values[order.First(s => (through += probabilities[s]) > 0.05)];

            LowerTail tail = LowerTail.Of(values, probabilities, 0.05);

            Assert.Equal(boundary, tail.Boundary);
            Assert.Equal(
                values.Zip(probabilities, (x, p) => p * Math.Max(boundary - x, 0)).Sum(),
                tail.Shortfall,
                1e-15
            );
        }
    }

    // At the least wealth, some outcomes are too large to be compounded with their neighbours.
    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheGrowthIsThatOfAPlainLoop(string shape, int count)
    {
        double[] values = ValuesOf(shape, count);
        foreach (double multiple in new[] { 1.001, 1.4, 50 })
        {
            double wealth = multiple * Math.Max(values.Max(Math.Abs), 0.01);
            double[] shares = Array.ConvertAll(values, x => x / (wealth + x));
            LogGrowth growth = LogGrowth.Of(values, default, wealth);
            Assert.Equal(values.Average(x => Math.Log(1 + (x / wealth))), growth.Rate, 1e-12);
            Assert.Equal(shares.Average(), growth.Share, 1e-11 * shares.Max(Math.Abs));
            double squared = shares.Average(share => share * share);
            Assert.Equal(squared, growth.SquaredShare, 1e-11 * squared);
        }
    }

    // From a riskiness far above the worst loss to one that is the worst loss but for rounding.
    [Theory]
    [InlineData(0.0002)]
    [InlineData(0.002)]
    [InlineData(0.006)]
    [InlineData(0.008)]
    [InlineData(0.012)]
    [InlineData(0.03)]
    public void RiskinessIsTheRootThatBisectionFinds(double mean)
    {
        foreach (int count in new[] { 7, 50, 261, 1003 })
        {
            double[] draws = ValuesOf("random", count);
            double shift = mean - draws.Average();
            double[] values = [.. draws.Select(x => x + shift), -0.08, 0.09];
            double low = -values.Min();
            double high = 1000;
            for (int step = 0; step < 100; step++)
            {
                double middle = (low + high) / 2;
                bool grows = values.Sum(x => Math.Log(1 + (x / middle))) >= 0;
                high = grows ? middle : high;
                low = grows ? low : middle;
            }

            Assert.Equal(high, new FosterHart().Evaluate(new Outcomes(values)), 1e-11 * high);
        }
    }

    private static double[] ValuesOf(string shape, int count)
    {
        var random = new Random(count);
        double[] draws = [.. Enumerable.Range(0, count).Select(_ => 0.1 * (random.NextDouble() - random.NextDouble()))];
        return shape switch
        {
            "rising" => [.. draws.Order()],
            "falling" => [.. draws.OrderDescending()],
            "ties" => Array.ConvertAll(draws, x => Math.Round(x * 30) / 30),
            "periodic" => [.. draws.Select((x, s) => s % 4 == 0 ? x - 0.2 : x)],
            "constant" => Array.ConvertAll(draws, _ => -0.01),
            _ => draws,
        };
    }
}
