using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis;

/// <summary>A problem with what it was made from, so that it can be made anew on other rows.</summary>
/// <param name="Problem">The problem on all rows.</param>
/// <param name="Recipe">Its estimates and mandate.</param>
/// <param name="History">The returns before any estimate, with any benchmark; null for forecasts alone.</param>
internal sealed record StatedProblem(PortfolioProblem Problem, ProblemRecipe Recipe, ScenarioSet? History)
{
    /// <exception cref="InputException">There are forecasts alone.</exception>
    public ScenarioSet RequireHistory() =>
        History
        ?? throw new InputException(
            "A comparison needs scenarios: means and a covariance alone give only volatility, and have no rows to "
                + "hold out. Give a history of prices or returns, or trace their frontier."
        );

    /// <summary>The problem on some rows of the history, with every estimate made from those alone.</summary>
    /// <exception cref="InputException">The rows do not allow an estimate.</exception>
    public PortfolioProblem OnRows(int[] rows, SolveOptions options)
    {
        ScenarioSet history = RequireHistory();
        double[] Keep(double[] column) => Array.ConvertAll(rows, row => column[row]);
        var part = ScenarioSet.WrapColumns(history.Assets, history.Columns.Select(Keep), history.ProbabilitiesOf(rows));
        ProblemRecipe recipe = Recipe with { Options = options };
        return recipe.Complete(recipe.Estimate(part), Problem.Current, Problem.OtherHoldings);
    }
}
