using MathNet.Numerics.Statistics;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// B always returns 0.5% less than A, so a position long in one and short in the other has no risk. A branch of the
/// critical line ends with that ray.
/// </summary>
public class RisklessRayTests
{
    private static readonly double[] A = [0.01, -0.02, 0.03, 0.02];
    private static readonly double[] B = [.. A.Select(value => value - 0.005)];
    private static readonly double[] C = [0.02, 0.01, -0.02, 0.03];
    private static readonly ScenarioSet Scenarios = ScenarioSet.WrapColumns(["A", "B", "C"], [A, B, C]);

    [Fact]
    public void ASureLossLowersTheMeanAtTheLeastVariance()
    {
        var onlyLongInB = Constraints.AllowShort with { Rules = [LinearRule.Bound("B", min: 0)] };
        var problem = new PortfolioProblem(Scenarios) { Constraints = onlyLongInB };
        double covariance = A.Covariance(C);
        double determinant = (A.Variance() * C.Variance()) - (covariance * covariance);
        double leastVariance = determinant / (A.Variance() + C.Variance() - (2 * covariance));

        var points = problem.Frontier(new Volatility(), ReturnTarget.Range(-0.03, 0.009, 5, exact: true)).Points;

        Assert.Equal(5, points.Count);
        Assert.All(points, point =>
        {
            Assert.Equal(SolveStatus.Optimal, point.Status);
            Assert.Equal(point.Target!.Value.Mean, point.Mean, 1e-12);
            Close.To(leastVariance, point.Risk * point.Risk, 1e-9);
        });
    }

    [Fact]
    public void ASureGainIsRefusedAsAnArbitrage()
    {
        var problem = new PortfolioProblem(Scenarios) { Constraints = Constraints.AllowShort };

        var refusal = Assert.Throws<NoSolutionException>(() => problem.Optimize(new Volatility()));

        Assert.Equal(NoSolutionReason.Unbounded, refusal.Reason);
        Assert.Contains("a riskless mix", refusal.Message);
    }
}
