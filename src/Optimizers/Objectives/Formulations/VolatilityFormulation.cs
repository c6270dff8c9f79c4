using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>By Cauchy-Schwarz, σ(w) ≥ vᵀΣw / σ(v) for the candidate v. Prices are those of half the variance.</summary>
internal sealed class VolatilityFormulation(CovarianceMatrix covariance) : Formulation
{
    private readonly double[] deviations = [.. covariance.Rows.Select((row, j) => Math.Sqrt(row[j]))];

    public override Minorant Below(Candidate candidate) => Below([candidate], threads: 1)[0];

    public override Minorant[] Below(Candidate[] candidates, int threads)
    {
        double[][] weights = Array.ConvertAll(candidates, candidate => candidate.Weights);
        return [.. weights.Zip(covariance.Times(weights, threads), Below)];
    }

    public override Certificate Touch(double[] point, double risk) => new();

    private Minorant Below(double[] v, double[] costs)
    {
        double gross = 0;
        for (int j = 0; j < v.Length; j++)
        {
            gross += Math.Abs(v[j]) * deviations[j];
        }

        // The rounding in the variance is taken off, so that a mix whose variance is all noise proves nothing.
        double variance = Kernels.Dot(costs, v);
        double noise = Tolerance.Rounding * gross * gross;
        return variance > noise
            ? new Minorant(costs, Math.Sqrt(variance), -noise, Floor: 0)
            : new Minorant(null, Floor: 0);
    }
}
