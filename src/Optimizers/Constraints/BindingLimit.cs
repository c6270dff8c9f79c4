namespace PortfolioOpt.Optimizers;

/// <summary>A constraint that a portfolio meets with nothing to spare.</summary>
public sealed record BindingLimit
{
    internal BindingLimit(string name, double? cost)
    {
        Name = name;
        Cost = cost;
    }

    /// <summary>The constraint, as errors would name it.</summary>
    public string Name { get; }

    /// <summary>
    /// The fall in the least risk, at the same mean, per unit by which the limit is loosened: a marginal rate, from the
    /// dual solution. Where limits overlap, it is one of several ways to share their joint cost. Null where there is no
    /// such rate, as for VaR or a number of holdings.
    /// </summary>
    public double? Cost { get; }
}
