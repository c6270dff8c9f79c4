namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>Volatility. The curvature Σ/σ is that of half the variance, and differs only across the tangent.</summary>
internal sealed class VolatilityModel(Term term) : CurvedModel(term)
{
    // The checker's prices are those of half the variance.
    public override double PriceUnit => Risk;

    public override void AddCurvature(double[][] hessian, int[] assets)
    {
        double factor = Risk > 0 ? Multiplier / (Risk * Term.Problem.ReturnScale) : 0;
        double[][] covariance = Term.Problem.Covariance.Rows;
        for (int i = 0; i < assets.Length; i++)
        {
            for (int k = 0; k < assets.Length; k++)
            {
                hessian[i][k] += factor * covariance[assets[i]][assets[k]];
            }
        }
    }
}
