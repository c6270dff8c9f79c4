using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Objectives;

/// <summary>
/// VaR is monotone, so it is at least the VaR of the best return that the bounds and the budget allow in each
/// scenario alone. That is weak unless the bounds leave one portfolio; a solver's bound replaces it where higher.
/// </summary>
internal sealed class QuantileFormulation(
    ResolvedProblem problem,
    ValueAtRisk measure,
    CancellationToken token = default
) : IRiskBound
{
    private double? hindsight;

    public Minorant Below(Candidate candidate) => new(null, Floor: hindsight ??= Hindsight());

    private double Hindsight()
    {
        ScenarioSet scenarios = problem.Scenarios;
        double[] ReturnsIn(int scenario) => Array.ConvertAll(scenarios.Columns, column => column[scenario]);
        double[] best = [.. Enumerable.Range(0, scenarios.Count).Select(s => BestReturn(ReturnsIn(s)))];
        return measure.Evaluate(Outcomes.Wrap(best, scenarios.IsSample ? null : scenarios.Probabilities.ToArray()));
    }

    // For any price y of the budget B, r·w = y B + Σ (r - y) w, and each term is largest at a bound. The best y
    // is the return of the asset at which the budget runs out, when it is spent on the highest returns first.
    private double BestReturn(double[] returns)
    {
        token.ThrowIfCancellationRequested();
        (double[] lower, double[] upper, _) = problem.Region;
        int[] order = [.. Enumerable.Range(0, returns.Length)];
        Array.Sort([.. returns], order);
        double[] below = new double[order.Length];
        for (int k = 1; k < order.Length; k++)
        {
            below[k] = below[k - 1] + lower[order[k - 1]];
        }

        double budget = problem.Budget.Total;
        int marginal = order.Length - 1;
        double above = upper[order[marginal]];
        while (marginal > 0 && above + below[marginal] < budget)
        {
            marginal--;
            above += upper[order[marginal]];
        }

        double price = returns[order[marginal]];
        double AtBestBound(double excess, int j) => excess * (excess > 0 ? upper[j] : lower[j]);
        return (price * budget) + returns.Select((r, j) => r == price ? 0 : AtBestBound(r - price, j)).Sum();
    }
}
