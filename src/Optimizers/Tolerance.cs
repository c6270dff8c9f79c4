namespace PortfolioOpt.Optimizers;

/// <summary>
/// The tolerances that the engines and the checker share. Engines work on returns divided by their typical size and on
/// rows whose largest coefficient is 1, so these are all free of units.
/// </summary>
internal static class Tolerance
{
    /// <summary>The checker calls an answer optimal if its risk is within this relative gap of the bound.</summary>
    public const double Gap = 1e-7;

    /// <summary>The gap that always counts as closed, for risks near 0, as a share of the typical return.</summary>
    public const double GapFloor = 1e-10;

    /// <summary>
    /// The same for a volatility known only through a covariance: the root of a rounding error in the variance.
    /// </summary>
    public const double CovarianceFloor = 1e-7;

    /// <summary>How far the checker lets a weight, a rule or the mean pass its limit.</summary>
    public const double Constraint = 1e-9;

    /// <summary>How far an engine lets a row pass its limit.</summary>
    public const double Feasibility = 1e-11;

    /// <summary>A weight this close to a bound is on it.</summary>
    public const double Snap = 1e-13;

    /// <summary>The least fall in the objective, per unit step, that is worth a pivot.</summary>
    public const double Pricing = 1e-12;

    /// <summary>The relative rounding error of a sum of products.</summary>
    public const double Rounding = 4e-15;

    /// <summary>A component this much smaller than its direction is rounding noise and cannot stop a step.</summary>
    public const double Pivot = 1e-11;

    /// <summary>The largest shift of a scenario's loss that keeps tied scenarios apart in the simplex.</summary>
    public const double Perturbation = 5e-10;

    /// <summary>The reward per unit of mean that picks the best among portfolios of equal risk.</summary>
    public const double TieBreak = 1e-7;

    /// <summary>Two corners of a frontier whose means differ by less than this are one.</summary>
    public const double SameCorner = 1e-12;

    /// <summary>Two pieces of a frontier whose slopes differ by less than this have no corner between them.</summary>
    public const double SameSlope = 1e-11;

    /// <summary>A direction with less curvature than this, relative to its length, is flat.</summary>
    public const double Curvature = 1e-13;

    /// <summary>The relative gap at which Newton's method stops, well inside <see cref="Gap"/>.</summary>
    public const double NewtonGap = 1e-8;

    /// <summary>
    /// The relative size of a last Newton step. The gap that it leaves is of the fourth power of this.
    /// </summary>
    public const double NewtonStep = 1e-3;

    /// <summary>The share of the fall that its slope promises which a step must achieve (Armijo's rule).</summary>
    public const double SufficientDecrease = 1e-4;

    /// <summary>A weight that an iteration drives beyond this is taken to have no limit.</summary>
    public const double LargestWeight = 1e6;

    /// <summary>
    /// The same for a box around the weights within which risk limits must hold to <see cref="Constraint"/>, which
    /// takes more digits.
    /// </summary>
    public const double LargestBox = 2e4;

    /// <summary>
    /// Scaled means that differ by less than this make a target at the end of their range ill-conditioned.
    /// </summary>
    public const double NearTie = 1e-5;

    /// <summary>The least fall in VaR that counts as progress in its search.</summary>
    public const double Improvement = 1e-9;
}
