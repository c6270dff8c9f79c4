using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Checking;

/// <summary>Lists the constraints that bind, with the cost of each read from the dual solution.</summary>
internal static class BindingLimits
{
    private const double Tight = 100 * Tolerance.Constraint;

    /// <param name="problem">The problem that was solved.</param>
    /// <param name="weights">Its answer.</param>
    /// <param name="below">The checker's linear bound, whose costs the row prices have reduced.</param>
    /// <param name="rowPrices">The price of each row of the region.</param>
    public static IReadOnlyList<BindingLimit> Of(
        ResolvedProblem problem,
        AssetVector weights,
        Minorant below,
        double[] rowPrices
    )
    {
        PortfolioProblem source = problem.Source;
        Constraints limits = source.Constraints;
        double[] w = weights.Values.ToArray();
        double? Priced(Func<double[], double> price) => below.Costs is null ? null : price(below.Costs) / below.Divisor;
        double? RowCost(object owner) =>
            Priced(_ =>
                problem
                    .Region.Rows.Zip(rowPrices, (row, price) =>
                        Equals(row.Owner, owner) ? Math.Abs(price) / row.Size : 0
                    )
                    .Sum()
            );

        // A lower bound is that of an asset's first piece, an upper bound that of its last.
        ILookup<int, int> pieces = Enumerable.Range(0, problem.Segments.Count).ToLookup(problem.Segments.AssetOf);
        double? BoundCost(int j, bool upper) =>
            Priced(costs => Math.Max(0, upper ? -costs[pieces[j].Last()] : costs[pieces[j].First()]));

        List<BindingLimit> binding = [];
        void Each(string flag, double limit, Func<int, bool> binds, Func<int, double?> cost)
        {
            int[] assets = [.. Enumerable.Range(0, w.Length).Where(binds)];
            if (assets.Length > 0)
            {
                binding.Add(
                    new(
                        Invariant($"{flag} {limit} on {assets.Length} of {w.Length} assets"),
                        assets.Aggregate((double?)0, (sum, j) => sum + cost(j))
                    )
                );
            }
        }

        // Under limits on holdings, an asset that is not held stays out whatever its bound is.
        bool Counts(int j) => w[j] != 0 || !limits.LimitHoldings;
        Each(
            "min-weight",
            limits.MinWeight,
            j => Counts(j) && w[j] <= limits.MinWeight + Tight,
            j => BoundCost(j, upper: false)
        );
        Each("max-weight", limits.MaxWeight, j => w[j] >= limits.MaxWeight - Tight, j => BoundCost(j, upper: true));
        Each(
            "min-holding",
            limits.MinHolding,
            j => limits.MinHolding > 0 && w[j] != 0 && Math.Abs(w[j]) <= limits.MinHolding + Tight,
            j => BoundCost(j, upper: w[j] < 0)
        );
        foreach (LinearRule rule in limits.Rules)
        {
            double value = Compliance.ValueOf(rule, weights);
            double tight = Tight * Compliance.SizeOf(rule);
            bool atMin = value <= rule.Min + tight;
            bool atMax = value >= rule.Max - tight;
            if (atMin || atMax)
            {
                binding.Add(
                    new(
                        rule.Name,
                        rule.Coefficients.Where(term => term.Value != 0).ToArray() is [var (name, a)]
                        && source.Assets.IndexOf(name) is int j
                            ? ((atMin ? BoundCost(j, upper: a < 0) : 0) + (atMax ? BoundCost(j, upper: a > 0) : 0))
                                / Math.Abs(a)
                            : RowCost(rule)
                    )
                );
            }
        }

        (bool Binds, string Name, object? Owner)[] others =
        [
            (
                TensorPrimitives.SumOfMagnitudes<double>(w) >= limits.MaxLeverage - Tight,
                Invariant($"max-leverage {limits.MaxLeverage}"),
                Mandate.Leverage
            ),
            (
                source.TurnoverOf(weights) >= limits.MaxTurnover - Tight,
                Invariant($"max-turnover {limits.MaxTurnover}"),
                Mandate.Turnover
            ),
            (w.Count(weight => weight != 0) == limits.MaxAssets, Invariant($"max-assets {limits.MaxAssets}"), null),
            .. limits.RiskLimits.Select(limit =>
                (
                    source.RiskOf(limit.Measure, weights) >= limit.Max - (100 * Compliance.Allowance(problem, limit)),
                    limit.ToString(),
                    (object?)limit
                )
            ),
        ];
        return
        [
            .. binding,
            .. others
                .Where(other => other.Binds)
                .Select(other => new BindingLimit(other.Name, other.Owner is null ? null : RowCost(other.Owner))),
        ];
    }
}
