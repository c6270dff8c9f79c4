using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Formulations;

/// <summary>By Cauchy-Schwarz, σ(w) ≥ vᵀΣw / σ(v) for the candidate v. Prices are those of half the variance.</summary>
internal sealed class VolatilityFormulation(CovarianceMatrix covariance) : Formulation
{
    public override Minorant Below(Candidate candidate)
    {
        double[] v = candidate.Weights, costs = new double[v.Length];
        double gross = 0;
        for (int j = 0; j < v.Length; j++)
        {
            if (v[j] != 0)
            {
                TensorPrimitives.MultiplyAdd(covariance.Row(j), v[j], costs, costs);
                gross += Math.Abs(v[j]) * Math.Sqrt(covariance[j, j]);
            }
        }

        // The rounding in the variance is taken off, so that a mix whose variance is all noise proves nothing.
        double variance = TensorPrimitives.Dot<double>(costs, v), noise = Tolerance.Rounding * gross * gross;
        return variance > noise ? new Minorant(costs, Math.Sqrt(variance), -noise, Floor: 0) : new Minorant(null, Floor: 0);
    }

    public override Certificate Touch(double[] point, double risk) => new();
}
