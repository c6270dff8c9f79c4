using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// A change in the outcomes along which a measure has no curvature. An asset's returns r hold
/// <c>Weights · r / Divisor</c> times this change.
/// </summary>
internal sealed record FreeMove(double[] Change, double[] Weights, double Divisor)
{
    /// <summary>For a homogeneous measure with the tangent q: more of the outcomes themselves only scales it.</summary>
    public static FreeMove Scaling(Outcomes outcomes, double[] q, double risk) =>
        new(outcomes.Values.ToArray(), q, -risk);

    public double ShareOf(double[] returns) => TensorPrimitives.Dot<double>(Weights, returns) / Divisor;
}

/// <summary>
/// A measure near one point. Its gradient is the loss weighted by <paramref name="Weights"/>, and its Hessian is
/// Σ Curvatures · r rᵀ, where r is the <see cref="Residual"/> of each asset's returns.
/// </summary>
internal sealed record Expansion(double[] Weights, double[] Curvatures)
{
    /// <summary>The probabilities under which a residual has a mean of 0; null if it is not centred.</summary>
    public double[]? CentreWeights { get; init; }

    /// <summary>What is taken out of a residual besides; null for nothing.</summary>
    public FreeMove? FreeMove { get; init; }

    /// <summary>The part of some returns that the measure curves in.</summary>
    public double[] Residual(double[] returns)
    {
        if (CentreWeights is null && FreeMove is null)
        {
            return returns;
        }

        double[] residual = new double[returns.Length];
        if (FreeMove is not null)
        {
            TensorPrimitives.Multiply(FreeMove.Change, -FreeMove.ShareOf(returns), residual);
        }

        TensorPrimitives.Subtract(residual, CentreOf(returns), residual);
        TensorPrimitives.Add<double>(residual, returns, residual);
        return residual;
    }

    /// <summary>
    /// Adds a multiple of the Hessian in some assets, without a copy of their returns. The free move is taken out of
    /// the sums and not of their terms, and the diagonal is raised by the rounding that this can leave.
    /// </summary>
    public void AddHessian(double factor, double[][] columns, double[][] hessian, int threads)
    {
        double[] scales = new double[Curvatures.Length];
        TensorPrimitives.Sqrt<double>(Curvatures, scales);
        double[] centres = [.. Array.ConvertAll(columns, CentreOf), 0];
        double[] shares = Array.ConvertAll(columns, column => FreeMove?.ShareOf(column) ?? 0);
        double[][] gram = Gram.Of([.. columns, FreeMove?.Change ?? scales], centres, scales, threads);
        double[] withMove = gram[^1];
        for (int i = 0; i < columns.Length; i++)
        {
            hessian[i][i] += factor * Tolerance.Curvature * gram[i][i];
            Kernels.AddScaled(factor, gram[i].AsSpan(0, columns.Length), hessian[i]);
            Kernels.AddScaled(-factor * shares[i], withMove.AsSpan(0, columns.Length), hessian[i]);
            Kernels.AddScaled(factor * ((shares[i] * withMove[^1]) - withMove[i]), shares, hessian[i]);
        }
    }

    private double CentreOf(double[] returns) =>
        CentreWeights is null ? 0 : TensorPrimitives.Dot<double>(CentreWeights, returns);
}
