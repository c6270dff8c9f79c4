namespace PortfolioOpt.Analysis;

/// <summary>How widely a portfolio is spread.</summary>
public sealed record Concentration
{
    internal Concentration(int holdings, double effectiveNumber, double largestWeight, double diversificationRatio)
    {
        Holdings = holdings;
        EffectiveNumber = effectiveNumber;
        LargestWeight = largestWeight;
        DiversificationRatio = diversificationRatio;
    }

    /// <summary>The number of assets with a weight other than 0.</summary>
    public int Holdings { get; }

    /// <summary>1 / Σ w²: the number of equal holdings that would be as concentrated.</summary>
    public double EffectiveNumber { get; }

    /// <summary>The largest weight.</summary>
    public double LargestWeight { get; }

    /// <summary>
    /// Σ |w| σ over the portfolio's volatility: 1 where mixing gains nothing. NaN for a riskless portfolio.
    /// </summary>
    public double DiversificationRatio { get; }

    /// <summary>Measures any portfolio. Weights are joined by name.</summary>
    /// <exception cref="InputException">A weight names an unknown asset.</exception>
    public static Concentration Of(PortfolioProblem problem, AssetVector weights)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(weights);
        weights = weights.AlignTo(problem.Assets, "Weights", missing: 0);
        double[] values = weights.Values.ToArray();
        int holdings = values.Count(weight => weight != 0);
        double effectiveNumber = 1 / values.Sum(weight => weight * weight);
        return new Concentration(holdings, effectiveNumber, values.Max(), DiversificationRatioOf(problem, weights));
    }

    /// <summary>
    /// The share of the capital that two portfolios hold alike: Σ min(a, b), from 0 to 1. With short positions,
    /// only weights of the same sign count, as a share of the larger sum of absolute weights.
    /// </summary>
    /// <exception cref="InputException">The two do not name the same assets.</exception>
    public static double Overlap(AssetVector first, AssetVector second)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        double[] a = first.Values.ToArray();
        double[] b = second.AlignTo(first.Assets, "Weights").Values.ToArray();
        double shared = a.Zip(b, (x, y) => x * y > 0 ? Math.Min(Math.Abs(x), Math.Abs(y)) : 0).Sum();
        return shared / Math.Max(a.Sum(Math.Abs), b.Sum(Math.Abs));
    }

    private static double DiversificationRatioOf(PortfolioProblem problem, AssetVector weights)
    {
        if (!problem.Beliefs.HasVolatility)
        {
            return double.NaN;
        }

        var volatility = new Volatility();
        double Alone(double weight, int j) =>
            weight == 0 ? 0 : Math.Abs(weight) * problem.Beliefs.RiskOf(volatility, j);
        double parts = weights.Values.ToArray().Select(Alone).Sum();
        double whole = problem.RiskOf(volatility, weights);
        double noise = Rounding.Tie * Math.Max(parts, Math.Abs(problem.MeanOf(weights)));
        return whole > noise ? parts / whole : double.NaN;
    }
}
