namespace PortfolioOpt.Analysis.Forecasts;

/// <summary>
/// Penalties whose expected value is least for the true risk, so that their means rank forecasts. Forecasts have losses
/// positive.
/// </summary>
public static class ConsistentScores
{
    /// <summary>The piecewise linear score (1{x &lt; q} - α)(q - x), where q is minus the VaR.</summary>
    public static double OfValueAtRisk(double valueAtRisk, double outcome, double alpha) =>
        ((outcome < -valueAtRisk ? 1 : 0) - alpha) * (-valueAtRisk - outcome);

    /// <summary>The asymmetric squared score |1{x &lt; e} - τ| (x - e)², where e is minus the expectile VaR.</summary>
    public static double OfExpectile(double expectile, double outcome, double tau) =>
        (outcome < -expectile ? 1 - tau : tau) * (outcome + expectile) * (outcome + expectile);

    /// <summary>
    /// The joint score (VaR + (loss - VaR)⁺ / α) / ES + log ES - 1, of the Fissler-Ziegel family; ES has no score of
    /// its own. Its differences do not depend on the unit. NaN unless the ES is positive.
    /// </summary>
    public static double OfExpectedShortfall(double valueAtRisk, double expectedShortfall, double outcome, double alpha)
    {
        double tailLoss = valueAtRisk + (Math.Max(-outcome - valueAtRisk, 0) / alpha);
        return expectedShortfall > 0 ? (tailLoss / expectedShortfall) + Math.Log(expectedShortfall) - 1 : double.NaN;
    }
}
