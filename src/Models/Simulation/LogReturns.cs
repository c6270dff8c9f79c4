using MathNet.Numerics;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Models.Simulation;

/// <summary>Converts between simple returns and log returns.</summary>
internal static class LogReturns
{
    public static double[] Of(ScenarioSet history, int asset)
    {
        int ruin = Array.FindIndex(history.Columns[asset], value => value <= -1);
        if (ruin >= 0)
        {
            throw new InputException(
                $"{MessageText.Quote(history.Assets[asset])} loses 100% or more in scenario "
                    + $"{history.LabelOf(ruin)}, which has no log return. Correct the value, or leave the asset out."
            );
        }

        return Array.ConvertAll(history.Columns[asset], SpecialFunctions.Log1p);
    }

    public static ScenarioSet Of(ScenarioSet history) =>
        ScenarioSet.WrapColumns(
            history.Assets,
            Enumerable.Range(0, history.Assets.Count).Select(asset => Of(history, asset)),
            history.Probabilities
        );

    /// <summary>The simple return of a log return, to full precision near 0.</summary>
    public static double ToSimple(double logReturn) => Measures.Numerics.Logarithms.ExpM1(logReturn);
}
