using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace PortfolioOpt.Measures.Tests;

public class CovarianceTests
{
    private static string[] Names(int count) => [.. Enumerable.Range(1, count).Select(i => $"S{i}")];

    [Theory]
    [InlineData(1, 2)]
    [InlineData(5, 3)]
    [InlineData(7, 256)]
    [InlineData(10, 601)]
    public void TheSampleCovarianceAgreesWithMathNet(int assets, int count)
    {
        var returns = Matrix<double>.Build.Random(count, assets, seed: count) + 100;
        var scenarios = new ScenarioSet(Names(assets), returns.ToArray());
        var covariance = scenarios.Covariance();

        for (int i = 0; i < assets; i++)
        {
            Close.To(returns.Column(i).StandardDeviation(), new Volatility().Evaluate(scenarios.OutcomesOf(i)), 1e-12);
            for (int j = 0; j < assets; j++)
            {
                Assert.Equal(returns.Column(i).Covariance(returns.Column(j)), covariance[i, j], 1e-12);
            }
        }
    }

    [Fact]
    public void ProbabilitiesWeighTheCovariance()
    {
        var scenarios = new ScenarioSet(
            ["A", "B"],
            new double[,]
            {
                { 1, 0 },
                { 0, 2 },
            },
            [0.25, 0.75]
        );

        Assert.Equal(-2 * 0.25 * 0.75, scenarios.Covariance()[0, 1], 1e-15);
        Assert.Equal(Math.Sqrt(0.25 * 0.75), scenarios.Covariance().VolatilityOf([1, 0]), 1e-15);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void RoundingNoiseIsMendedWithANotice(int seed)
    {
        var factors = Matrix<double>.Build.Random(12, 5, seed);
        var rounded = factors.TransposeAndMultiply(factors).Map(x => Math.Round(x, 4));
        rounded[0, 1] += 1e-4;

        var covariance = new CovarianceMatrix(Names(12), rounded.ToArray());

        var mended = Matrix<double>.Build.Dense(12, 12, (i, j) => covariance[i, j]);
        Assert.Equal(2, covariance.Notices.Count);
        Assert.True(mended.Evd(Symmetricity.Symmetric).D.Diagonal().Minimum() > -1e-13);
        Assert.True((mended - rounded).Enumerate().Max(Math.Abs) < 1e-3);
    }

    [Fact]
    public void ASoundMatrixIsLeftAlone()
    {
        double[,] singular =
        {
            { 4, 2, 0 },
            { 2, 1, 0 },
            { 0, 0, 0 },
        };

        var covariance = new CovarianceMatrix(Names(3), singular);

        Assert.Empty(covariance.Notices);
        Assert.Equal(singular, Matrix<double>.Build.Dense(3, 3, (i, j) => covariance[i, j]).ToArray());
    }

    [Fact]
    public void MoreThanRoundingIsRefused()
    {
        static string Refusal(params double[][] rows)
        {
            double[,] values = Matrix<double>.Build.DenseOfRowArrays(rows).ToArray();
            return Assert.Throws<InputException>(() => new CovarianceMatrix(Names(rows.Length), values)).Message;
        }

        Assert.Contains("not symmetric", Refusal([1, 0.5], [0.4, 1]));
        Assert.Contains("outside -1 to 1", Refusal([1, 1.5], [1.5, 1]));
        Assert.Contains("'S2' the variance", Refusal([1, 0], [0, -1]));
        Assert.Contains("negative variance", Refusal([1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]));
    }
}
