namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>The weights that cannot be traded at a rebalance, and the mandate that they leave for the others.</summary>
internal sealed class FrozenHoldings(AssetVector frozen)
{
    /// <summary>The share of the capital that can be allocated.</summary>
    public double FreeBudget { get; } = 1 - frozen.Sum(weight => weight.Value);

    /// <summary>
    /// The mandate with these weights fixed. A rule that they put out of reach gives way as far as it must, so that the
    /// other assets are still rebalanced.
    /// </summary>
    public Constraints FixedIn(Constraints mandate) =>
        mandate with
        {
            Frozen = frozen,
            Rules = [.. mandate.Rules.Select(rule => WithinReach(rule, mandate))],
        };

    /// <summary>The mandate for the other assets, as shares of <see cref="FreeBudget"/>. Caps on risk stay.</summary>
    public Constraints LeftOf(Constraints mandate, AssetList others)
    {
        int held = frozen.Count(weight => weight.Value != 0);
        double leverage = frozen.Sum(weight => Math.Abs(weight.Value));
        return mandate with
        {
            MinWeight = mandate.MinWeight / FreeBudget,
            MaxWeight = mandate.MaxWeight / FreeBudget,
            MinHolding = mandate.MinHolding / FreeBudget,
            MaxTurnover = mandate.MaxTurnover / FreeBudget,
            MaxLeverage = Math.Max(mandate.MaxLeverage - leverage, 0) / FreeBudget,
            MaxAssets = mandate.MaxAssets is int most ? Math.Max(most - held, 1) : null,
            Rules = [.. mandate.Rules.Select(rule => LeftOf(WithinReach(rule, mandate), others))],
        };
    }

    /// <summary>Weights of the other assets as shares of <see cref="FreeBudget"/>.</summary>
    public AssetVector AsSharesOfRest(AssetVector weights) =>
        new(weights.Assets, [.. weights.Select(weight => weight.Value / FreeBudget)]);

    /// <summary>The whole portfolio, from the other assets' shares of <see cref="FreeBudget"/>.</summary>
    public AssetVector WithRest(AssetVector shares) =>
        new(frozen.Assets.Concat(shares.Assets), [.. frozen.Values, .. shares.Select(each => each.Value * FreeBudget)]);

    private static double CoefficientOf(string asset, LinearRule rule) =>
        rule.Coefficients.Assets.IndexOf(asset) < 0 ? 0 : rule.Coefficients[asset];

    private double FrozenPartOf(LinearRule rule) => frozen.Sum(each => each.Value * CoefficientOf(each.Key, rule));

    private LinearRule LeftOf(LinearRule rule, AssetList others)
    {
        var coefficients = new AssetVector(others, [.. others.Select(asset => CoefficientOf(asset, rule))]);
        double taken = FrozenPartOf(rule);
        return new LinearRule(
            rule.Name,
            coefficients,
            (rule.Min - taken) / FreeBudget,
            (rule.Max - taken) / FreeBudget
        );
    }

    // The reach is that of the limits on each weight, and of the budget where no weight is negative.
    private LinearRule WithinReach(LinearRule rule, Constraints mandate)
    {
        if (frozen.Assets.All(asset => CoefficientOf(asset, rule) == 0))
        {
            return rule;
        }

        double largest = mandate.MinWeight >= 0 ? Math.Min(mandate.MaxWeight, FreeBudget) : mandate.MaxWeight;
        double lowest = FrozenPartOf(rule);
        double highest = lowest;
        foreach ((string asset, double coefficient) in rule.Coefficients)
        {
            if (coefficient != 0 && frozen.Assets.IndexOf(asset) < 0)
            {
                lowest += Math.Min(coefficient * mandate.MinWeight, coefficient * largest);
                highest += Math.Max(coefficient * mandate.MinWeight, coefficient * largest);
            }
        }

        return new LinearRule(rule.Name, rule.Coefficients, Math.Min(rule.Min, highest), Math.Max(rule.Max, lowest));
    }
}
