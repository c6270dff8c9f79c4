using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data.Simulation;

/// <summary>A multivariate Student t, fitted by maximum likelihood.</summary>
public sealed record StudentFit
{
    /// <summary>The most degrees of freedom that are tried.</summary>
    internal const double MostFreedom = 200;

    private const int MostSteps = 1000;

    // The relative change in every row's weight at which the fit has settled.
    private const double SettledChange = 1e-7;

    // The share of an asset's variance that the others must leave unexplained, and the least such variance.
    private const double LeastOwnShare = 1e-12;
    private const double LeastOwnVariance = 1e-30;

    internal StudentFit(AssetVector location, CovarianceMatrix scatter, double degreesOfFreedom)
    {
        Location = location;
        Scatter = scatter;
        DegreesOfFreedom = degreesOfFreedom;
    }

    /// <summary>The mean of each asset.</summary>
    public AssetVector Location { get; }

    /// <summary>The scatter matrix. The covariance is ν / (ν - 2) times it.</summary>
    public CovarianceMatrix Scatter { get; }

    /// <summary>ν, above 1 and at most 200.</summary>
    public double DegreesOfFreedom { get; }

    /// <summary>
    /// Fits equally likely rows by the ECME algorithm: reweight the rows, take their moments, then find the
    /// likeliest ν.
    /// </summary>
    /// <exception cref="InputException">
    /// The rows have probabilities, their covariance is singular, or the likeliest t has no mean.
    /// </exception>
    public static StudentFit Of(ScenarioSet history, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(history);
        int assets = history.Assets.Count;
        if (!history.IsSample || history.Count < assets + 2)
        {
            throw new InputException(
                $"Student's t for {MessageText.Count(assets, "asset")} is fitted to at least {assets + 2} "
                    + "rows without probabilities. Give such a history, or use the normal model."
            );
        }

        double[] weights = [.. Enumerable.Repeat(1.0, history.Count)];
        for (int step = 0; step < MostSteps; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            (double[] location, double[][] scatter) = WeightedMoments(history.Columns, weights);
            double[] distances = SquaredDistances(history, location, scatter);
            double freedom = LikeliestFreedom(distances, assets);
            double[] next = Array.ConvertAll(distances, distance => (freedom + assets) / (freedom + distance));
            if (next.Zip(weights).All(pair => Math.Abs(pair.First - pair.Second) <= SettledChange * pair.Second))
            {
                return Settled(history.Assets, location, scatter, freedom);
            }

            weights = next;
        }

        throw new InputException(
            "The fit of Student's t does not settle, as happens when most returns of an asset are equal. "
                + "Leave such assets out, or use the bootstrap."
        );
    }

    // The weights average 1 at the maximum. Dividing by their sum, not their count, gets there in fewer steps.
    private static (double[] Location, double[][] Scatter) WeightedMoments(double[][] columns, double[] weights)
    {
        double total = TensorPrimitives.Sum<double>(weights);
        double[] location = Array.ConvertAll(columns, column => TensorPrimitives.Dot<double>(column, weights) / total);
        double[] rowScales = Array.ConvertAll(weights, weight => Math.Sqrt(weight / total));
        return (location, Gram.Of(columns, location, rowScales));
    }

    private static StudentFit Settled(AssetList assets, double[] location, double[][] scatter, double freedom) =>
        freedom > 1
            ? new(new AssetVector(assets, location), CovarianceMatrix.Wrap(assets, scatter), freedom)
            : throw new InputException(
                "The likeliest t has 1 degree of freedom or fewer, and so no mean. "
                    + "Check the history for errors, or use the bootstrap."
            );

    // (x - μ)' Σ⁻¹ (x - μ) for each row, as the squared length of L⁻¹ (x - μ).
    private static double[] SquaredDistances(ScenarioSet history, double[] location, double[][] scatter)
    {
        Matrix<double> factor = CholeskyFactor(scatter)
            ?? throw new InputException(
                "Student's t cannot be fitted: an asset is constant or nearly always the same, "
                    + "or is a mix of the others. Leave it out, or use the normal model or the bootstrap."
            );
        double[] distances = new double[history.Count];
        double[][] solved = new double[location.Length][];
        for (int i = 0; i < solved.Length; i++)
        {
            double[] row = new double[history.Count];
            solved[i] = row;
            TensorPrimitives.Subtract<double>(history.Columns[i], location[i], row);
            for (int j = 0; j < i; j++)
            {
                TensorPrimitives.MultiplyAdd<double>(solved[j], -factor[i, j], row, row);
            }

            TensorPrimitives.Divide<double>(row, factor[i, i], row);
            TensorPrimitives.MultiplyAdd<double>(row, row, distances, distances);
        }

        return distances;
    }

    // Null if the scatter is singular, or nearly so.
    private static Matrix<double>? CholeskyFactor(double[][] scatter)
    {
        try
        {
            Matrix<double> factor = Matrix<double>.Build.DenseOfRowArrays(scatter).Cholesky().Factor;
            bool HasOwnVariance(int i) =>
                factor[i, i] * factor[i, i] > Math.Max(LeastOwnShare * scatter[i][i], LeastOwnVariance);
            return Enumerable.Range(0, scatter.Length).All(HasOwnVariance) ? factor : null;
        }
        catch (ArgumentException)
        {
            // Math.NET has no other way to report that the factorisation does not exist.
            return null;
        }
    }

    private static double LikeliestFreedom(double[] distances, int assets)
    {
        // Twice the slope in ν of the mean log-likelihood, scaled by ν² so that it does not vanish as ν grows.
        double Slope(double nu)
        {
            double RowTerm(double distance) => ((distance - assets) / (nu + distance)) - Math.Log(1 + (distance / nu));
            double gammaTerm = SpecialFunctions.DiGamma((nu + assets) / 2) - SpecialFunctions.DiGamma(nu / 2);
            return nu * nu * (gammaTerm + distances.Average(RowTerm));
        }

        if (Slope(MostFreedom) >= 0)
        {
            return MostFreedom;
        }

        return Slope(1) <= 0 ? 1 : Brent.FindRoot(Slope, 1, MostFreedom, accuracy: 1e-8, maxIterations: 200);
    }
}
