using BenchmarkDotNet.Attributes;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Benchmarks.Scale;

/// <summary>
/// The volatility frontier of 2,000 assets, from the bare figures of their covariance, beside one Math.NET
/// factorisation of it.
/// </summary>
public class AgainstCholesky
{
    private const int Assets = 2000;

    private AssetVector means = null!;
    private double[,] covariance = null!;
    private Matrix<double> matrix = null!;

    [GlobalSetup]
    public void Draw()
    {
        (means, covariance) = FactorScenarios.WidelyHeld(Assets);
        matrix = Matrix<double>.Build.DenseOfArray(covariance);
    }

    [Benchmark(Baseline = true)]
    public Cholesky<double> Cholesky() => matrix.Cholesky();

    [Benchmark]
    public Frontier EveryCorner()
    {
        Frontier corners = Work.Proven(Problem().CornerPortfolios());
        bool isWidelyHeld = corners.Points.Count > 9 * Assets / 10;
        return isWidelyHeld ? corners : throw new InvalidOperationException("Too few assets are held.");
    }

    [Benchmark]
    public Frontier FiftyPoints() => Work.Proven(Problem().Frontier(new Volatility()));

    private PortfolioProblem Problem() => new(means, new CovarianceMatrix(means.Assets, covariance));
}
