using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis;

/// <summary>
/// Each asset's part in a portfolio's risk: its weight times the change in risk per unit of that weight (Euler's rule).
/// </summary>
/// <remarks>
/// An optimizer leaves several scenarios tied at the edge of the tail, where the derivative depends on the side. Tied
/// scenarios count in proportion to their probabilities, so that an asset's part in VaR is its mean loss over them.
/// </remarks>
public sealed record RiskContributions
{
    internal RiskContributions(RiskMeasure measure, AssetVector? byAsset, bool sumToRisk)
    {
        Measure = measure;
        ByAsset = byAsset;
        SumToRisk = sumToRisk;
    }

    /// <summary>The measure.</summary>
    public RiskMeasure Measure { get; }

    /// <summary>
    /// The part of each asset, in the unit of the risk; null where the risk is infinite or has no usable derivative.
    /// </summary>
    public AssetVector? ByAsset { get; }

    /// <summary>Whether the parts sum to the risk, as they do where doubling the position doubles the risk.</summary>
    public bool SumToRisk { get; }

    /// <summary>Splits the risk of any portfolio under any measure. Weights are joined by name.</summary>
    /// <exception cref="InputException">
    /// A weight names an unknown asset, or the measure needs scenarios that the problem lacks.
    /// </exception>
    public static RiskContributions Of(PortfolioProblem problem, RiskMeasure measure, AssetVector weights)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(weights);
        double risk = problem.RiskOf(measure, weights);
        double[] held = weights.AlignTo(problem.Assets, "Weights", missing: 0).Values.ToArray();
        RiskContributions Found(double[]? parts, bool sumToRisk) =>
            new(measure, parts is null ? null : new AssetVector(problem.Assets, parts), sumToRisk);
        if (!double.IsFinite(risk))
        {
            return Found(null, sumToRisk: false);
        }

        if (problem.Beliefs.CovarianceFor(measure) is { } covariance)
        {
            // w (Σ w) / σ, asset by asset.
            double Part(double weight, int j) =>
                risk > 0 ? weight * TensorPrimitives.Dot(covariance.Row(j), held) / risk : 0;
            return Found([.. held.Select(Part)], sumToRisk: true);
        }

        var slopes = new RiskSlopes(problem.RequireScenarios(), measure, held);
        double[] parts = slopes.AcrossTies();
        if (!slopes.IsHomogeneous)
        {
            return Found(parts.All(double.IsFinite) ? parts : null, sumToRisk: false);
        }

        double[]? whole = SummingTo(risk, parts, slopes.Scale) ?? SummingTo(risk, slopes.BesideKinks(), slopes.Scale);
        return Found(whole, sumToRisk: whole is not null);
    }

    // Spreads the error of the numerical derivatives over the parts; null if it is more than rounding explains.
    private static double[]? SummingTo(double risk, double[] parts, double scale)
    {
        double size = parts.Sum(Math.Abs);
        double error = risk - parts.Sum();
        double allowed = (Rounding.Sum * size) + (Rounding.Tie * scale);
        if (!(double.IsFinite(size) && Math.Abs(error) <= allowed))
        {
            return null;
        }

        return Array.ConvertAll(parts, part => size > 0 ? part + (error * Math.Abs(part) / size) : 0);
    }
}
