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
        double[] best =
        [
            .. Enumerable
                .Range(0, scenarios.Count)
                .Select(s => BestReturn(Array.ConvertAll(scenarios.Columns, column => column[s]))),
        ];
        return measure.Evaluate(Outcomes.Wrap(best, scenarios.IsSample ? null : scenarios.Probabilities.ToArray()));
    }

    // For any price y of the budget, r·w = y + Σ (r - y) w, and each term is largest at a bound. The best y is
    // the return of the asset at which the budget runs out, when it is spent on the highest returns first.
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

        int marginal = order.Length - 1;
        for (
            double above = upper[order[marginal]];
            marginal > 0 && above + below[marginal] < 1;
            above += upper[order[marginal]]
        )
        {
            marginal--;
        }

        double price = returns[order[marginal]];
        return price + returns.Select((r, j) => r == price ? 0 : (r - price) * (r > price ? upper[j] : lower[j])).Sum();
    }
}
