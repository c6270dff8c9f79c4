using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Checking;

/// <summary>By Cauchy-Schwarz, σ(w) ≥ vᵀΣw / σ(v) for the candidate v. Prices are those of half the variance.</summary>
internal sealed class VolatilityBound(CovarianceMatrix covariance) : IRiskBound
{
    public double Of(Candidate candidate, Lagrangian lagrangian)
    {
        double[] v = candidate.Weights, costs = new double[v.Length];
        for (int j = 0; j < v.Length; j++)
        {
            if (v[j] != 0)
            {
                TensorPrimitives.MultiplyAdd(covariance.Row(j), v[j], costs, costs);
            }
        }

        // The variance is rounded upward, so that a mix whose variance is all rounding noise proves nothing.
        double gross = 0;
        for (int j = 0; j < v.Length; j++)
        {
            gross += v[j] == 0 ? 0 : Math.Abs(v[j]) * Math.Sqrt(covariance[j, j]);
        }

        double variance = TensorPrimitives.Dot<double>(costs, v), noise = Tolerance.Rounding * gross * gross;
        return variance > noise ? Math.Max(0, (lagrangian.Least(costs) - noise) / Math.Sqrt(variance)) : 0;
    }
}
