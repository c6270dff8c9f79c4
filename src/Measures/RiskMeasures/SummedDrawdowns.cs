using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>
/// The drawdown measures add returns up, which keeps them convex but lets them pass 100%. People are told so, and are
/// shown the same figure for compounded wealth.
/// </summary>
internal static class SummedDrawdowns
{
    public static bool IsSummedDrawdown(this RiskMeasure measure) => measure is MaximumDrawdown or ConditionalDrawdown;

    /// <summary>The title, which for a drawdown says that it is summed.</summary>
    public static string LabelledTitle(this RiskMeasure measure) =>
        measure.IsSummedDrawdown() ? $"{measure.Title} (summed)" : measure.Title;

    /// <summary>The measure on the drawdowns of compounded wealth, from 0 to 1; NaN if it is no drawdown.</summary>
    public static double Compounded(this RiskMeasure measure, Outcomes returns) =>
        measure switch
        {
            MaximumDrawdown => Drawdowns.OfWealth(returns).WorstLoss,
            ConditionalDrawdown tail => ExpectedShortfall.At(tail.Alpha, Drawdowns.OfWealth(returns)),
            _ => double.NaN,
        };
}
