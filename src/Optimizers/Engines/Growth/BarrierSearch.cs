namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>The length of a step on the barrier <c>R - λ Σ p log z</c> that is too long to take in full.</summary>
internal static class BarrierSearch
{
    private const int MostHalvings = 30;

    // The share of the way to z = 0 that one step may go.
    private const double ShareToBoundary = 0.9;

    /// <summary>
    /// The longest step that keeps z positive, halved until the barrier falls by a fair share of what its slope
    /// promises.
    /// </summary>
    /// <param name="z">The wealth after each scenario.</param>
    /// <param name="xChange">The change in each return in the full step.</param>
    /// <param name="wealthChange">The change in R in the full step.</param>
    /// <param name="pull">p / z for each scenario.</param>
    /// <param name="lambda">λ.</param>
    public static double Length(double[] z, double[] xChange, double wealthChange, double[] pull, double lambda)
    {
        double largestFall = ShareToBoundary;
        double slope = wealthChange;
        for (int s = 0; s < z.Length; s++)
        {
            double change = xChange[s] + wealthChange;
            slope -= lambda * pull[s] * change;
            largestFall = double.MaxNative(largestFall, -change / z[s]);
        }

        double length = ShareToBoundary / largestFall;
        for (int halvings = 0; halvings < MostHalvings && slope < 0; halvings++, length /= 2)
        {
            double rise = length * wealthChange;
            for (int s = 0; s < z.Length; s++)
            {
                rise -= lambda * pull[s] * z[s] * Math.Log(1 + (length * (xChange[s] + wealthChange) / z[s]));
            }

            if (rise <= Tolerance.SufficientDecrease * length * slope)
            {
                break;
            }
        }

        return length;
    }
}
