using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>What the optimizers know of one convex measure: the linear functions that lie below it.</summary>
internal abstract class Formulation : IRiskBound
{
    /// <summary>Whether the measure is a riskiness: 0 without losses, infinite without a positive mean.</summary>
    public virtual bool IsRiskiness => false;

    /// <summary>Whether the measure is at least the worst loss, and can come as close to it as rounding.</summary>
    public virtual bool BoundsWorstLoss => false;

    /// <summary>Valid for any certificate, however wrong: this is what the checker relies on.</summary>
    public abstract Minorant Below(Candidate candidate);

    public virtual Minorant[] Below(Candidate[] candidates, int threads) => Array.ConvertAll(candidates, Below);

    public virtual double? RiskFrom(Minorant below, double[] point) => null;

    /// <summary>The certificate whose linear function touches the measure at a point.</summary>
    /// <param name="point">The weights.</param>
    /// <param name="risk">
    /// Their risk or, where that is infinite, any level above their worst loss that the function should pass.
    /// </param>
    public abstract Certificate Touch(double[] point, double risk);
}
