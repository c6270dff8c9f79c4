namespace PortfolioOpt.Optimizers.Checking;

/// <summary>An answer with its dual solution, from which each constraint reads what it costs where it binds.</summary>
/// <param name="problem">The problem that was solved.</param>
/// <param name="weights">Its answer.</param>
/// <param name="below">The checker's linear bound, whose costs the row prices have reduced.</param>
/// <param name="rowPrices">The price of each row of the region.</param>
internal sealed class PricedAnswer(ResolvedProblem problem, AssetVector weights, Minorant below, double[] rowPrices)
{
    /// <summary>A constraint binds if it is within this many of the checker's tolerances of its limit.</summary>
    public const double TightTolerances = 100;

    /// <summary>That distance, for a weight or a sum of weights.</summary>
    public const double Tight = TightTolerances * Tolerance.Constraint;

    private readonly ILookup<int, int> piecesOfAsset = Enumerable
        .Range(0, problem.Segments.Count)
        .ToLookup(problem.Segments.AssetOf);

    public ResolvedProblem Problem => problem;

    public AssetVector Weights => weights;

    /// <summary>The constraints that bind, with their costs.</summary>
    public IReadOnlyList<BindingLimit> Binding() =>
        [
            .. problem
                .Constraints.OrderBy(constraint => constraint.Scope)
                .Select(constraint => constraint.BindingAt(this))
                .OfType<BindingLimit>(),
        ];

    /// <summary>A constraint that binds, at the cost of all the rows that it owns.</summary>
    public BindingLimit BindingRows(PortfolioConstraint owner)
    {
        double price = problem
            .Region.Rows.Zip(rowPrices, (row, price) => owner.Equals(row.Owner) ? Math.Abs(price) / row.Size : 0)
            .Sum();
        return new BindingLimit(owner.Name, below.Costs is null ? null : price / below.Divisor);
    }

    /// <summary>A bound on every weight, at its cost summed over the assets on it; null if none is.</summary>
    /// <param name="name">The bound.</param>
    /// <param name="binds">Whether a weight is on it.</param>
    /// <param name="isUpper">Whether it holds such a weight down.</param>
    public BindingLimit? BindingOnEach(string name, Func<double, bool> binds, Func<double, bool> isUpper)
    {
        int count = 0;
        double? cost = 0;
        for (int j = 0; j < weights.Count; j++)
        {
            double weight = weights.Values[j];
            if (binds(weight))
            {
                count++;
                cost += CostOfBound(j, isUpper(weight));
            }
        }

        return count == 0 ? null : new BindingLimit(Invariant($"{name} on {count} of {weights.Count} assets"), cost);
    }

    /// <summary>The cost of one asset's bound; null where the answer has no prices.</summary>
    public double? CostOfBound(int asset, bool isUpper)
    {
        if (below.Costs is not { } costs)
        {
            return null;
        }

        // A lower bound is that of an asset's first piece, an upper bound that of its last.
        double reducedCost = isUpper ? -costs[piecesOfAsset[asset].Last()] : costs[piecesOfAsset[asset].First()];
        return Math.Max(0, reducedCost) / below.Divisor;
    }
}
