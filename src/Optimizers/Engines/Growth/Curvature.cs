using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>The second moments of some assets' returns, where each scenario is weighted by its curvature.</summary>
/// <param name="Total">The sum of the curvatures.</param>
/// <param name="Centres">The weighted mean return of each asset.</param>
/// <param name="Hessian">The weighted sums of the products of returns, less their centres.</param>
internal sealed record Curvature(double Total, double[] Centres, double[][] Hessian)
{
    /// <param name="columns">The returns of each asset.</param>
    /// <param name="curvatures">One per scenario.</param>
    /// <param name="scratch">As long as the curvatures, and overwritten.</param>
    /// <param name="threads">The threads for the products.</param>
    public static Curvature Of(double[][] columns, double[] curvatures, double[] scratch, int threads)
    {
        double total = TensorPrimitives.Sum<double>(curvatures);
        double[] centres = new double[columns.Length];
        Products.AddRows(columns, curvatures, centres, threads);
        TensorPrimitives.Divide(centres, total, centres);
        TensorPrimitives.Sqrt<double>(curvatures, scratch);
        return new(total, centres, Gram.Of(columns, centres, scratch, threads));
    }

    /// <summary>The moments of these scenarios and others together. They overwrite this Hessian.</summary>
    public Curvature Join(Curvature other)
    {
        double total = Total + other.Total;
        double[] apart = [.. other.Centres.Zip(Centres, (theirs, ours) => theirs - ours)];
        for (int i = 0; i < apart.Length; i++)
        {
            Kernels.AddScaled(1, other.Hessian[i], Hessian[i]);
            Kernels.AddScaled(Total / total * other.Total * apart[i], apart, Hessian[i]);
        }

        return new(total, Kernels.Mix(Centres, other.Centres, other.Total / total), Hessian);
    }
}
