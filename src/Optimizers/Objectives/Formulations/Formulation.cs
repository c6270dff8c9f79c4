using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>What the optimizers know of one convex measure: the linear functions that lie below it.</summary>
internal abstract class Formulation : IRiskBound
{
    /// <summary>Valid for any certificate, however wrong: this is what the checker relies on.</summary>
    public abstract Minorant Below(Candidate candidate);

    public virtual Minorant[] Below(Candidate[] candidates, int threads) => Array.ConvertAll(candidates, Below);

    /// <summary>The certificate whose linear function touches the measure at a point.</summary>
    /// <param name="point">The weights.</param>
    /// <param name="risk">
    /// Their risk or, where that is infinite, any level above their worst loss that the function should pass.
    /// </param>
    public abstract Certificate Touch(double[] point, double risk);
}
