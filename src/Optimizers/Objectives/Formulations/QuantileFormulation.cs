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
        (double[] lower, double[] upper, _) = problem.Region;
        double[] floors = Array.ConvertAll(lower, bound => Math.Max(bound, -Tolerance.LargestWeight));
        double[] room = [.. upper.Select((bound, j) => Math.Min(bound, Tolerance.LargestWeight) - floors[j])];
        double spare = Math.Max(problem.Budget.Total - floors.Sum(), 0);
        double[] losses = new double[room.Length];
        double[] sizes = new double[room.Length];
        double[] best = new double[scenarios.Count];
        for (int s = 0; s < best.Length; s++)
        {
            token.ThrowIfCancellationRequested();
            for (int j = 0; j < losses.Length; j++)
            {
                losses[j] = -scenarios.Columns[j][s];
            }

            // The best price is the return of the asset at which the budget runs out, when what the floors leave of it
            // is spent on the highest returns first.
            room.CopyTo(sizes, 0);
            best[s] = BestReturn(s, price: -losses[Selection.Select(losses, sizes, spare)]);
        }

        return measure.Evaluate(Outcomes.Wrap(best, scenarios.IsSample ? null : scenarios.Probabilities.ToArray()));
    }

    // For any price y of the budget B, r·w = y B + Σ (r - y) w, and each term is largest at a bound.
    private double BestReturn(int scenario, double price)
    {
        (double[] lower, double[] upper, _) = problem.Region;
        double[][] returns = problem.Scenarios.Columns;
        double best = problem.Budget.Times(price);
        for (int j = 0; j < returns.Length; j++)
        {
            double excess = returns[j][scenario] - price;
            double bound = excess > 0 ? upper[j] : lower[j];
            best += excess == 0 ? 0 : excess * bound;
        }

        return best;
    }
}
