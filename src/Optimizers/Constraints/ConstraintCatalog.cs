namespace PortfolioOpt.Optimizers;

/// <summary>Turns the settings of <see cref="Constraints"/> into one object per constraint.</summary>
internal static class ConstraintCatalog
{
    /// <summary>The constraints that are set, in the order of their rows and of their names in a conflict.</summary>
    /// <param name="problem">Gives the assets and the current holdings.</param>
    /// <param name="settings">The problem's constraints, or some of them.</param>
    /// <exception cref="InputException">A setting is out of range, or lacks another that it needs.</exception>
    public static PortfolioConstraint[] Of(PortfolioProblem problem, Constraints settings)
    {
        int assets = problem.Assets.Count;
        PortfolioConstraint[] all =
        [
            settings.Budget,
            new MinWeightConstraint(settings.MinWeight, assets),
            new MaxWeightConstraint(settings.MaxWeight, assets),
            new LeverageConstraint(settings.MaxLeverage, assets),
            new TurnoverConstraint(settings.MaxTurnover, problem.Current, problem.ForcedTurnover),
            new MaxAssetsConstraint(settings.MaxAssets),
            new MinHoldingConstraint(settings.MinHolding),
            .. settings.Rules.Select(rule => new RuleConstraint(rule)),
            .. settings.RiskLimits.Select(limit => new RiskLimitConstraint(limit)),
        ];
        foreach (PortfolioConstraint constraint in all)
        {
            if (constraint.Fault is { } fault)
            {
                throw new InputException(fault);
            }
        }

        return Array.FindAll(all, constraint => constraint.IsSet);
    }
}
