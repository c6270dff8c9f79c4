using MathNet.Numerics;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures.Distributions;

/// <summary>Foster-Hart riskiness extended to gambles with a continuous part.</summary>
internal static class ContinuousRiskiness
{
    // Below this ratio of the mean to the wealth, the terms of E log(1 + X/R) cancel to three digits or more.
    private const double SmallMean = 1e-3;

    public static Riskiness Of(Distribution gamble)
    {
        double worst = gamble.WorstLoss;
        Decomposition decomposition = gamble.Decomposition;
        if (worst <= 0)
        {
            return new Riskiness(0, RiskinessCase.NoLoss);
        }

        if (double.IsInfinity(worst))
        {
            return new Riskiness(double.PositiveInfinity, RiskinessCase.UnboundedLoss);
        }

        if (!decomposition.HasPositiveMean)
        {
            return new Riskiness(double.PositiveInfinity, RiskinessCase.MeanNotPositive);
        }

        // R E log(1 + X/R) at R = worst + gap. Outcomes measured from the worst keep their digits next to it.
        Decomposition fromWorst = gamble.Plus(worst).Decomposition;
        bool hasVariance = double.IsFinite(decomposition.Variance);
        double Growth(double gap)
        {
            double wealth = worst + gap;
            if (hasVariance && gap > worst && decomposition.Mean < SmallMean * wealth)
            {
                return decomposition.Mean + (wealth * decomposition.Expect(x => LogBeyondLinear(x / wealth)));
            }

            double LogGross(double aboveWorst) =>
                Math.Log(Math.Max(aboveWorst + gap, double.Epsilon)) - Math.Log(wealth);
            return wealth * fromWorst.Expect(LogGross);
        }

        // With an atom at the worst loss, the growth falls without limit next to it, so there is always a root.
        if (!decomposition.HasAtomAt(-worst) && Growth(0) >= 0)
        {
            return new Riskiness(worst, RiskinessCase.WorstLoss);
        }

        bool isGapTooSmallToShow = Growth(worst * Probability.SumResolution) >= 0;
        return new Riskiness(isGapTooSmallToShow ? worst : worst + Roots.Positive(Growth, worst), RiskinessCase.Root);
    }

    // log(1 + u) - u, by its series where the subtraction would cancel.
    private static double LogBeyondLinear(double u) =>
        Math.Abs(u) < 0.01
            ? -u * u * Polynomial.Evaluate(-u, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5, 1.0 / 6, 1.0 / 7, 1.0 / 8, 1.0 / 9)
            : SpecialFunctions.Log1p(u) - u;
}
