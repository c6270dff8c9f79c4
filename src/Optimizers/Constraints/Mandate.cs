namespace PortfolioOpt.Optimizers;

/// <summary>
/// The linear part of some constraints: bounds, rules, leverage and turnover, as a region over pieces of weights.
/// </summary>
internal sealed class Mandate
{
    /// <summary>The owner of the leverage row.</summary>
    public static readonly object Leverage = new();

    /// <summary>The owner of the turnover row.</summary>
    public static readonly object Turnover = new();

    /// <param name="assets">The assets.</param>
    /// <param name="constraints">The constraints.</param>
    /// <param name="current">The current weights where turnover is limited or paid for; otherwise null.</param>
    public Mandate(AssetList assets, Constraints constraints, double[]? current)
    {
        Whole = Region.Of(assets, constraints);
        Segments = new Segments(Whole, constraints, current);
        Region = Segments.Split(Whole);
        foreach (
            (double[]? origins, double limit, object owner) in new[]
            {
                (new double[assets.Count], constraints.MaxLeverage, Leverage),
                (current, constraints.MaxTurnover, Turnover),
            }
        )
        {
            if (double.IsFinite(limit) && origins is not null)
            {
                (double[] slopes, double constant) = Segments.Distance(origins, Whole);
                Region = Region.With(new Row(slopes, double.NegativeInfinity, limit - constant) { Owner = owner });
            }
        }
    }

    /// <summary>The bounds and rules on whole weights.</summary>
    public Region Whole { get; }

    public Segments Segments { get; }

    public Region Region { get; }

    /// <exception cref="InputException">A setting is out of range, or lacks another that it needs.</exception>
    public static void Validate(PortfolioProblem problem)
    {
        Constraints limits = problem.Constraints;
        string? fault =
            !(limits.MinWeight < double.PositiveInfinity && limits.MaxWeight > double.NegativeInfinity)
                ? "The least and largest weight must be numbers, or infinite on their own side."
            : !(limits.MaxLeverage >= 0 && limits.MaxTurnover >= 0)
                ? "The largest leverage and turnover must be 0 or more."
            : !(problem.CostRate >= 0 && double.IsFinite(problem.CostRate)) ? "The cost rate must be 0 or more."
            : !(limits.MinHolding >= 0 && double.IsFinite(limits.MinHolding)) ? "The least holding must be 0 or more."
            : limits.MaxAssets < 1 ? "The largest number of holdings must be 1 or more."
            : limits.RiskLimits.Any(limit => !double.IsFinite(limit.Max)) ? "A risk limit must be a finite number."
            : problem.Current is null && (double.IsFinite(limits.MaxTurnover) || problem.CostRate > 0)
                ? "Turnover and costs count from the current holdings. Give those too."
            : problem.Benchmark is not null && problem.Covariance is not null
                ? "A benchmark and a given covariance cannot be combined, "
                    + "as risk is then measured on excess returns. Leave one out."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
