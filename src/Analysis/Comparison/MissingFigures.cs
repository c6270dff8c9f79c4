namespace PortfolioOpt.Analysis;

/// <summary>Says why a figure of a comparison is missing.</summary>
internal static class MissingFigures
{
    /// <summary>The reasons. An infinite risk and an objective without an answer have notes of their own.</summary>
    public static IEnumerable<string> Explain(Comparison comparison)
    {
        RegretTable[] tables = comparison.CommonMean is { } common
            ? [comparison.LeastRisk, common]
            : [comparison.LeastRisk];
        PortfolioProfile?[] yardsticks = [comparison.EqualWeights, comparison.Current];
        PortfolioProfile[] profiles =
        [
            .. tables.SelectMany(table => table.Portfolios),
            .. yardsticks.OfType<PortfolioProfile>(),
        ];
        if (comparison.Current?.Name == ComparisonRun.PartOfCurrent)
        {
            yield return $"{ComparisonRun.PartOfCurrent} leaves out the holdings that the data lack, "
                + "so its mean and risks are not those of your whole portfolio.";
        }

        foreach ((int m, RiskMeasure measure) in comparison.Measures.Index())
        {
            IEnumerable<Regret> regrets = tables.Select(table => table.RegretsOf(comparison.EqualWeights)[m]);
            if (regrets.Any(regret => double.IsNaN(regret.Relative) && !double.IsNaN(regret.Best)))
            {
                yield return $"Where the least {measure.Title} is 0 or negative, "
                    + "regret is not a share of it, and only the difference is given.";
            }

            if (profiles.Any(each => each.Contributions[m] is { ByAsset: not null, SumToRisk: false }))
            {
                yield return $"{measure.Title} does not grow in proportion to the position, "
                    + "so its risk contributions do not sum to the risk.";
            }

            if (profiles.Any(each => each.Contributions[m].ByAsset is null && double.IsFinite(each.Risks[m])))
            {
                yield return $"{measure.Title} has no usable derivative at some of the portfolios, "
                    + "so they have no risk contributions under it.";
            }
        }

        IEnumerable<Concentration> concentrations = comparison
            .Frontiers.SelectMany(frontier => frontier.Points)
            .Select(point => point.Concentration)
            .Concat(profiles.Select(profile => profile.Concentration));
        if (concentrations.Any(each => double.IsNaN(each.DiversificationRatio)))
        {
            yield return "A portfolio without volatility has no diversification ratio.";
        }
    }
}
