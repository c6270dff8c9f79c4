namespace PortfolioOpt.Analysis;

/// <summary>A sentence, given a way to write means and risks.</summary>
internal delegate string Finding(Func<double, string> format);

/// <summary>
/// Puts the figures of the least-risk portfolios into words. A sentence whose figures are missing is left out.
/// </summary>
internal sealed class Findings(Comparison comparison, ScenarioSet scenarios, string? benchmark)
{
    private readonly IReadOnlyList<PortfolioProfile> portfolios = comparison.LeastRisk.Portfolios;

    public IReadOnlyList<Finding> All() =>
        [.. new[] { LargestRegret(), LeastRegret(), BeyondValueAtRisk(), Holdings(), Yardstick() }.OfType<Finding>()];

    private static string Percent(double share) =>
        Math.Abs(share) < 0.1 ? Invariant($"{100 * share:0.0}%") : Invariant($"{100 * share:0}%");

    private IEnumerable<(PortfolioProfile Portfolio, RiskMeasure Measure, Regret Regret)> Regrets(
        PortfolioProfile portfolio
    ) =>
        comparison
            .Measures.Zip(comparison.LeastRisk.RegretsOf(portfolio), (measure, regret) => (portfolio, measure, regret))
            .Where(each => !double.IsNaN(each.regret.Relative));

    // A measure whose best is 0 or less has no relative regret, so no claim about all measures can be made.
    private bool CoversEveryMeasure() => Regrets(portfolios[0]).Count() == comparison.Measures.Count;

    private Finding? LargestRegret()
    {
        if (portfolios.Count < 2 || !portfolios.SelectMany(Regrets).Any())
        {
            return null;
        }

        (PortfolioProfile portfolio, RiskMeasure measure, Regret regret) = portfolios
            .SelectMany(Regrets)
            .MaxBy(each => each.Regret.Relative);
        if (regret.Relative < Rounding.Regret)
        {
            return CoversEveryMeasure()
                ? _ =>
                    "The choice of objective hardly matters here: "
                    + "each portfolio is about as good as the best under every measure."
                : null;
        }

        return format =>
            double.IsFinite(regret.Risk)
                ? $"The {portfolio.Name} portfolio has {Percent(regret.Relative)} "
                    + $"more {measure.TitleAgainst(benchmark)} risk than the best: "
                    + $"{format(regret.Risk)} against {format(regret.Best)}."
                : $"The {portfolio.Name} portfolio has infinite {measure.TitleAgainst(benchmark)} risk, "
                    + $"where the best has {format(regret.Best)}.";
    }

    private Finding? LeastRegret()
    {
        if (portfolios.Count < 2 || !CoversEveryMeasure())
        {
            return null;
        }

        (string Name, double Worst)[] ranked =
        [
            .. portfolios
                .Select(each => (each.Name, Worst: Regrets(each).Max(cell => cell.Regret.Relative)))
                .OrderBy(each => each.Worst),
        ];
        return ranked[^1].Worst >= Rounding.Regret && double.IsFinite(ranked[0].Worst)
            ? _ =>
                $"In this sample the {ranked[0].Name} portfolio gives up least under the other measures: "
                + $"{Percent(ranked[0].Worst)} at most."
            : null;
    }

    private Finding? BeyondValueAtRisk()
    {
        if (
            portfolios.FirstOrDefault(each => each.Solution!.Objective is ValueAtRisk)
                is not { Solution.Objective: ValueAtRisk quantile } byQuantile
            || portfolios
                .Where(each => each.Solution!.Objective is ExpectedShortfall)
                .MinBy(each => Math.Abs(((TailMeasure)each.Solution!.Objective).Alpha - quantile.Alpha))
                is not { } byShortfall
        )
        {
            return null;
        }

        (double Loss, double Beyond) TailOf(PortfolioProfile portfolio)
        {
            Outcomes outcomes = scenarios.OutcomesOf(portfolio.Weights);
            double loss = new ExpectedShortfall(quantile.Alpha).Evaluate(outcomes);
            return (loss, loss - quantile.Evaluate(outcomes));
        }

        (double loss, double beyond) = TailOf(byQuantile);
        (double otherLoss, double otherBeyond) = TailOf(byShortfall);
        string depth =
            otherBeyond > Rounding.Tie * Math.Abs(otherLoss)
                ? Invariant($": {beyond / otherBeyond:0.0} times as deep")
                : "";
        return format =>
            Invariant($"In its worst {100 * quantile.Alpha:G6}% of periods the ")
            + Invariant($"{byQuantile.Name} portfolio loses {format(loss)} on average, ")
            + Invariant($"the {byShortfall.Name} portfolio {format(otherLoss)}. ")
            + $"Those losses lie {format(beyond)} and {format(otherBeyond)} beyond each one's VaR{depth}.";
    }

    private Finding? Holdings()
    {
        if (portfolios.Count < 2)
        {
            return null;
        }

        (string first, string second, double overlap) = portfolios
            .SelectMany(
                (a, i) =>
                    portfolios
                        .Skip(i + 1)
                        .Select(b => (a.Name, b.Name, Overlap: Concentration.Overlap(a.Weights, b.Weights)))
            )
            .MinBy(pair => pair.Overlap);
        return 1 - overlap < Rounding.Regret
            ? _ => "All the objectives choose the same portfolio."
            : _ => $"The {first} and {second} portfolios differ most: they share {Percent(overlap)} of their weight.";
    }

    private Finding? Yardstick()
    {
        var regrets = Regrets(comparison.EqualWeights).OrderBy(each => each.Regret.Relative).ToArray();
        string Against(RiskMeasure measure, Regret regret) =>
            !double.IsFinite(regret.Risk)
                ? $"infinite {measure.TitleAgainst(benchmark)} risk"
                : $"{Percent(Math.Abs(regret.Relative))} "
                    + $"{(regret.Relative <= -Rounding.Regret ? "less" : "more")} "
                    + $"{measure.TitleAgainst(benchmark)} risk";
        return regrets switch
        {
            [] => null,
            [var only] => _ => $"Against the best portfolio, equal weights have {Against(only.Measure, only.Regret)}.",
            [var least, .., var most] => _ =>
                "Against the best, equal weights have from "
                + $"{Against(least.Measure, least.Regret)} to {Against(most.Measure, most.Regret)}.",
        };
    }
}
