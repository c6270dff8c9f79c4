using System.Numerics;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>Solves E log(1 + X/R) = 0 for the Foster-Hart riskiness R of discrete outcomes.</summary>
internal static class DiscreteRiskiness
{
    // The relative size of the rounding in a sum of outcomes, and so of the least gap between R and the worst loss.
    private const double Resolution = Probability.SumResolution;

    // From this multiple of the largest outcome, three terms of the logarithm's series give R to 1e-12.
    private const double SeriesRange = 1e6;

    // The search starts with R at least this share above the worst loss.
    private const double LeastFirstGap = 0.1;

    // The most by which one step lowers or raises the logarithm of the gap.
    private const double LongestFall = 40;
    private const double LongestRise = 10;

    // Halley's correction is trusted up to this share of Newton's step.
    private const double LargestCorrection = 0.5;

    // A step leaves an error of about its cube, so one as short as this leaves only rounding.
    private const double LastStep = 3e-6;

    private const int MostSteps = 200;

    /// <summary>The riskiness of outcomes that all have a positive probability.</summary>
    public static double Of(Outcomes outcomes)
    {
        (double least, double most) = Extremes.Of(outcomes.Values);
        double worst = 0 - least;
        if (worst <= 0)
        {
            return 0;
        }

        double mean = outcomes.Mean;
        double largest = Math.Max(worst, most);
        (double absolute, double second, double third) = PowerSums(outcomes, largest);
        double unit = outcomes.IsSample ? largest / outcomes.Count : largest;
        if (mean <= Resolution * absolute * unit)
        {
            return double.PositiveInfinity;
        }

        // E log(1 + X/R) = E X / R - E X² / 2R² + E X³ / 3R³ - ..., whose first two terms give R = E X² / 2 E X.
        double estimate = second * unit / (2 * mean) * largest;
        if (estimate > SeriesRange * largest)
        {
            return estimate - (2 * third / (3 * second) * largest);
        }

        return Root(outcomes, worst, firstGap: Math.Max((estimate / worst) - 1, LeastFirstGap));
    }

    // Σ p|u|, Σ pu² and Σ pu³ for u = X / largest, which cannot overflow. In a sample, each p counts as 1.
    private static (double Absolute, double Second, double Third) PowerSums(Outcomes outcomes, double largest)
    {
        ReadOnlySpan<double> x = outcomes.Values;
        ReadOnlySpan<double> p = outcomes.Probabilities;
        Vector<double> absolutes = default;
        Vector<double> seconds = default;
        Vector<double> thirds = default;
        int s = 0;
        for (; s <= x.Length - Vector<double>.Count; s += Vector<double>.Count)
        {
            Vector<double> u = new Vector<double>(x[s..]) / largest;
            Vector<double> term = p.IsEmpty ? u : new Vector<double>(p[s..]) * u;
            absolutes += Vector.Abs(term);
            seconds += term * u;
            thirds += term * u * u;
        }

        double absolute = Vector.Sum(absolutes);
        double second = Vector.Sum(seconds);
        double third = Vector.Sum(thirds);
        for (; s < x.Length; s++)
        {
            double u = x[s] / largest;
            double term = p.IsEmpty ? u : p[s] * u;
            absolute += Math.Abs(term);
            second += term * u;
            third += term * u * u;
        }

        return (absolute, second, third);
    }

    // Halley's method on R E log(1 + X/R), which rises with R, in t = log(R / worst - 1) and inside a bracket.
    // The gap to the worst loss can be below 1e-300; in t the function is close to a straight line there.
    private static double Root(Outcomes outcomes, double worst, double firstGap)
    {
        double least = Math.Log(Resolution);
        double low = double.NegativeInfinity;
        double high = double.PositiveInfinity;
        double t = Math.Log(firstGap);
        for (int step = 0; step < MostSteps; step++)
        {
            double gap = Math.Exp(t);
            LogGrowth growth = LogGrowth.Of(outcomes.Values, outcomes.Probabilities, worst + (worst * gap));
            if (growth.Rate >= 0 && t <= least)
            {
                return worst;
            }

            if (growth.Rate < 0)
            {
                low = t;
            }
            else
            {
                high = t;
            }

            // The relative change in R per unit of t.
            double elasticity = gap / (1 + gap);
            double change = Math.Clamp(StepFrom(growth, elasticity), -LongestFall, LongestRise);

            // Near the worst loss even a long step hardly moves R.
            double lastStep = Math.Clamp(Resolution / elasticity, LastStep, 0.1);
            if (Math.Abs(change) <= lastStep || (high - low) * elasticity <= Resolution)
            {
                return worst + (worst * Math.Exp(Math.Clamp(t + change, low, high)));
            }

            t = Math.Max(t + change, least);
            bool isInBracket = t > low && t < high;
            if (!isInBracket)
            {
                double bottom = Math.Max(low, least);
                t = (bottom + Math.Min(high, bottom + LongestFall)) / 2;
            }
        }

        throw new ArithmeticException("The Foster-Hart equation did not converge.");
    }

    // The step in t. For h = R E log(1 + X/R), h' = R slope and h'' / h' = 1 - elasticity² E[X² / (R + X)²] / slope.
    private static double StepFrom(LogGrowth growth, double elasticity)
    {
        double slope = (growth.Rate - growth.Share) * elasticity;
        double newtonStep = -growth.Rate / slope;
        double correction = newtonStep * (1 - (elasticity * elasticity * growth.SquaredShare / slope)) / 2;
        return Math.Abs(correction) <= LargestCorrection ? newtonStep / (1 + correction) : newtonStep;
    }
}
