using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using PortfolioOpt.Optimizers.Engines.Quadratic;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Volatility on the bundled sample, against closed forms on a covariance from plain loops.</summary>
public class SampleClosedFormTests
{
    private static readonly Matrix<double> Covariance = CreateMatrix.DenseOfArray(PlainLoops.Covariance(Sample.Whole));
    private static readonly Vector<double> Means = CreateVector.Dense(PlainLoops.Means(Sample.Whole));
    private static readonly Vector<double> Ones = CreateVector.Dense(Means.Count, 1.0);

    private static readonly PortfolioProblem WithShorts = new(Sample.Whole) { Constraints = Constraints.AllowShort };

    [Fact]
    public void TheLeastVarianceIsMertons()
    {
        var direction = Covariance.Solve(Ones);

        var least = WithShorts.Optimize(new Volatility());

        Close.To(1 / Math.Sqrt(direction.Sum()), least.Risk, 1e-10);
        AssertWeights(direction / direction.Sum(), [.. least.Weights.Values], 1e-10);
    }

    [Theory]
    [InlineData(-0.002)]
    [InlineData(0.003)]
    [InlineData(0.02)]
    public void TheCriticalLineAndItsFallbackTraceMertonsFrontier(double mean)
    {
        // w = Σ⁻¹ ((c - b m) 1 + (a m - b) μ) / (a c - b²), with a = 1ᵀΣ⁻¹1, b = 1ᵀΣ⁻¹μ and c = μᵀΣ⁻¹μ.
        var perOne = Covariance.Solve(Ones);
        var perMean = Covariance.Solve(Means);
        double a = Ones * perOne;
        double b = Ones * perMean;
        double c = Means * perMean;
        double determinant = (a * c) - (b * b);
        var weights = (((c - (b * mean)) * perOne) + (((a * mean) - b) * perMean)) / determinant;

        var traced = WithShorts.Optimize(new Volatility(), ReturnTarget.Exactly(mean));
        var fallback = new SinglePointEngine(WithShorts.Resolved, default).Solve(mean);

        Assert.Equal((Engine.CriticalLine, Engine.ActiveSet), (traced.Engine, fallback.Engine));
        Close.To(((a * mean * mean) - (2 * b * mean) + c) / determinant, traced.Risk * traced.Risk, 1e-10);
        AssertWeights(weights, [.. traced.Weights.Values], 1e-10);
        AssertWeights(weights, fallback.Weights, 1e-10);
    }

    [Fact]
    public void TheBestRatioIsTheTangencyPortfolio()
    {
        const double RiskFree = 0.0002;
        var direction = Covariance.Solve(Means - RiskFree);

        var best = WithShorts.Optimize(new Volatility(), Goal.BestRatio(RiskFree));

        Close.To(Math.Sqrt(direction * (Means - RiskFree)), (best.Mean - RiskFree) / best.Risk, 1e-10);
        AssertWeights(direction / direction.Sum(), [.. best.Weights.Values], 1e-5);
    }

    [Fact]
    public void FewHoldingsAreTheBestOfAllSubsets()
    {
        const int Assets = 20;
        const int Held = 3;
        var problem = new PortfolioProblem(Sample.Part(Assets, Sample.Whole.Count))
        {
            Constraints = new() { MaxAssets = Held },
            Options = new() { Exact = true, TimeLimit = TimeSpan.FromMinutes(10) },
        };

        var portfolio = problem.Optimize(new Volatility());

        Close.To(ClosedForms.LeastLongOnlyVolatility(Covariance, Assets, Held), portfolio.Risk, 1e-10);
        Assert.Equal((Engine.BranchAndBound, SolveStatus.Optimal), (portfolio.Engine, portfolio.Status));
    }

    private static void AssertWeights(Vector<double> expected, double[] actual, double tolerance) =>
        Assert.InRange(Distance.Chebyshev([.. expected], actual), 0, tolerance);
}
