using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>By Cauchy-Schwarz, σ(w) ≥ vᵀΣw / σ(v) for the candidate v. Prices are those of half the variance.</summary>
internal sealed class VolatilityFormulation(CovarianceMatrix covariance) : Formulation
{
    public override Minorant Below(Candidate candidate) => Below([candidate], threads: 1)[0];

    public override Minorant[] Below(Candidate[] candidates, int threads)
    {
        double[][] weights = Array.ConvertAll(candidates, candidate => candidate.Weights);
        return [.. weights.Zip(covariance.Times(weights, threads), Below)];
    }

    // The costs are the covariance times the candidate's own weights.
    public override double? RiskFrom(Minorant below, double[] point) =>
        below.Costs is { } product ? Math.Sqrt(Kernels.Dot(product, point)) : null;

    public override Certificate Touch(double[] point, double risk) => new();

    private Minorant Below(double[] v, double[] costs)
    {
        // The rounding in the variance is taken off, so that a mix whose variance is all noise proves nothing.
        double variance = Kernels.Dot(costs, v);
        double gross = covariance.GrossVolatilityOf(v);
        double noise = Tolerance.Rounding * gross * gross;
        return variance > noise
            ? new Minorant(costs, Math.Sqrt(variance), -noise, Floor: 0)
            : new Minorant(null, Floor: 0);
    }
}
