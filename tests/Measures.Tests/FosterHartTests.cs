namespace PortfolioOpt.Measures.Tests;

public class FosterHartTests
{
    private static double Riskiness(double[] values, double[] probabilities = null) =>
        new FosterHart().Evaluate(new Outcomes(values, probabilities));

    [Fact]
    public void GamblesMeetTheWorkedValues()
    {
        Assert.Equal(600, Riskiness([120, -100]), 1e-9);
        Assert.Equal(601.659289, new Outcomes([120, -100]).Risk("aumann-serrano"), 5e-7);
        Assert.Equal(200, Riskiness([200, -100]), 1e-9);
        Assert.Equal(360, Riskiness([180, -120]), 1e-9);
        Assert.Equal(1503.799430, Riskiness([-1500, -50, 100], [0.01, 0.04, 0.95]), 1e-6);
        Assert.Equal(219.426258, Riskiness([600, -100, 1000, -200]), 1e-6);
        Assert.Equal(1.00099424, Riskiness([0.05, -1], [0.993, 0.007]), 1e-8);
    }

    [Fact]
    public void AFairCoinMeetsItsClosedFormAtEveryScaleAndMean()
    {
        // Gain g or loss l with equal chances: R = g l / (g - l).
        foreach (double loss in new[] { Math.ScaleB(1, -500), 1, Math.ScaleB(1, 500) })
        {
            for (int power = -40; power <= 60; power++)
            {
                double edge = Math.ScaleB(1, power);
                Close.To(
                    loss * (1 + edge) / edge,
                    Riskiness([loss * (1 + edge), -loss]),
                    1e-9,
                    context: $"edge 2^{power}"
                );
            }
        }
    }

    [Fact]
    public void NoLossIsZeroAndNoPositiveMeanIsInfinite()
    {
        Assert.Equal(0, Riskiness([0, 1]));
        Assert.Equal(double.PositiveInfinity, Riskiness([150, -150]));
        Assert.Equal(double.PositiveInfinity, Riskiness([0.1, 0.2, -0.3]));
        Assert.Contains("mean", new FosterHart().Explain(new Outcomes([1, -2])));
    }

    [Fact]
    public void AGapThatUnderflowsGivesTheWorstLoss() => Assert.Equal(1, Riskiness([0.05, -1], [1, 1e-300]));

    [Fact]
    public void TheRootAgreesWithBisection()
    {
        var random = new Random(2);
        int compared = 0;
        for (int trial = 0; trial < 500; trial++)
        {
            var values = Enumerable
                .Range(0, random.Next(2, 200))
                .Select(_ => Math.Tan(3 * (random.NextDouble() - 0.5)) + (0.2 * (trial % 7)))
                .ToArray();
            var weights = values.Select(_ => Math.Exp(-(trial % 4) * 10 * random.NextDouble())).ToArray();
            double total = weights.Sum();
            var probabilities = weights.Select(w => w / total).ToArray();
            if (values.Min() >= 0 || values.Zip(probabilities).Sum(x => x.First * x.Second) <= 1e-3)
            {
                continue;
            }

            double low = -values.Min();
            double high = 1e7;
            for (int step = 0; step < 100; step++)
            {
                double middle = (low + high) / 2;
                (low, high) =
                    values.Zip(probabilities).Sum(x => x.Second * Math.Log(1 + (x.First / middle))) < 0
                        ? (middle, high)
                        : (low, middle);
            }

            Close.To(high, Riskiness(values, probabilities), 1e-9, context: $"trial {trial}");
            compared++;
        }

        Assert.InRange(compared, 300, 500);
    }
}
