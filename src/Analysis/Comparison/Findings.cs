using static PortfolioOpt.Analysis.Wording;

namespace PortfolioOpt.Analysis;

/// <summary>A sentence, given a way to write means and risks.</summary>
internal delegate string Finding(Func<double, string> format);

/// <summary>
/// Puts the figures of the least-risk portfolios into words. A sentence whose figures are missing is left out.
/// </summary>
internal sealed class Findings(Comparison comparison, ScenarioSet scenarios, string? benchmark)
{
    private readonly IReadOnlyList<PortfolioProfile> portfolios = comparison.LeastRisk.Portfolios;

    /// <summary>Gives the comparison its sentences.</summary>
    public void Write()
    {
        Finding? leastRegret = LeastRegret();
        Finding?[] all = [LargestRegret(), leastRegret, BeyondValueAtRisk(), LeastOverlap(), EqualWeightsRegret()];
        comparison.Sentences = [.. all.OfType<Finding>()];
        comparison.Recommendation = leastRegret;
    }

    // The regrets of a portfolio that have a relative value.
    private IEnumerable<RegretCell> Regrets(PortfolioProfile portfolio)
    {
        RegretCell Cell(RiskMeasure measure, Regret regret) => new(portfolio, measure.TitleAgainst(benchmark), regret);
        IEnumerable<RegretCell> cells = comparison.Measures.Zip(comparison.LeastRisk.RegretsOf(portfolio), Cell);
        return cells.Where(cell => !double.IsNaN(cell.Regret.Relative));
    }

    // A measure whose best is 0 or less has no relative regret, so no claim about all measures can be made.
    private bool CoversEveryMeasure() => Regrets(portfolios[0]).Count() == comparison.Measures.Count;

    private Finding? LargestRegret()
    {
        RegretCell? largest = portfolios.SelectMany(Regrets).MaxBy(cell => cell.Regret.Relative);
        if (portfolios.Count < 2 || largest is null)
        {
            return null;
        }

        (PortfolioProfile portfolio, string measure, Regret regret) = largest;
        if (regret.Relative < Rounding.Regret)
        {
            const string Alike =
                "The choice of objective hardly matters here: "
                + "each portfolio is about as good as the best under every measure.";
            return CoversEveryMeasure() ? _ => Alike : null;
        }

        if (!double.IsFinite(regret.Risk))
        {
            return format =>
                $"The {portfolio.Name} portfolio has infinite {measure} risk, "
                + $"where the best has {format(regret.Best)}.";
        }

        return format =>
            $"The {portfolio.Name} portfolio has {Percent(regret.Relative)} more {measure} risk than the best: "
            + $"{format(regret.Risk)} against {format(regret.Best)}.";
    }

    private Finding? LeastRegret()
    {
        if (portfolios.Count < 2 || !CoversEveryMeasure())
        {
            return null;
        }

        double WorstRegret(PortfolioProfile portfolio) => Regrets(portfolio).Max(cell => cell.Regret.Relative);
        PortfolioProfile safest = portfolios.MinBy(WorstRegret)!;
        double regret = WorstRegret(safest);
        if (portfolios.Max(WorstRegret) < Rounding.Regret || !double.IsFinite(regret))
        {
            return null;
        }

        return _ =>
            $"In this sample the {safest.Name} portfolio gives up least under the other measures: "
            + $"{Percent(regret)} at most.";
    }

    // How deep the losses beyond VaR are, for the least-VaR portfolio and the least-ES one of the nearest tail.
    private Finding? BeyondValueAtRisk()
    {
        PortfolioProfile? byQuantile = portfolios.FirstOrDefault(each => each.Solution!.Objective is ValueAtRisk);
        if (byQuantile?.Solution!.Objective is not ValueAtRisk quantile)
        {
            return null;
        }

        PortfolioProfile? byShortfall = portfolios
            .Where(each => each.Solution!.Objective is ExpectedShortfall)
            .MinBy(each => Math.Abs(((TailMeasure)each.Solution!.Objective).Alpha - quantile.Alpha));
        if (byShortfall is null)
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
        bool hasRatio = otherBeyond > Rounding.Tie * Math.Abs(otherLoss);
        string depth = hasRatio ? Invariant($": {beyond / otherBeyond:0.0} times as deep") : "";
        return format =>
            Invariant($"In its worst {100 * quantile.Alpha:G6}% of periods the ")
            + $"{byQuantile.Name} portfolio loses {format(loss)} on average, "
            + $"the {byShortfall.Name} portfolio {format(otherLoss)}. "
            + $"Those losses lie {format(beyond)} and {format(otherBeyond)} beyond each one's VaR{depth}.";
    }

    private Finding? LeastOverlap()
    {
        if (portfolios.Count < 2)
        {
            return null;
        }

        (string first, string second, double overlap) = Overlaps().MinBy(pair => pair.Overlap);
        return 1 - overlap < Rounding.Regret
            ? _ => "All the objectives choose the same portfolio."
            : _ => $"The {first} and {second} portfolios differ most: they share {Percent(overlap)} of their weight.";
    }

    private IEnumerable<(string First, string Second, double Overlap)> Overlaps()
    {
        foreach ((int i, PortfolioProfile first) in portfolios.Index())
        {
            foreach (PortfolioProfile second in portfolios.Skip(i + 1))
            {
                yield return (first.Name, second.Name, Concentration.Overlap(first.Weights, second.Weights));
            }
        }
    }

    private Finding? EqualWeightsRegret()
    {
        static string InWords(RegretCell cell)
        {
            double relative = cell.Regret.Relative;
            string direction = relative <= -Rounding.Regret ? "less" : "more";
            return double.IsFinite(cell.Regret.Risk)
                ? $"{Percent(Math.Abs(relative))} {direction} {cell.Measure} risk"
                : $"infinite {cell.Measure} risk";
        }

        string[] regrets = [.. Regrets(comparison.EqualWeights).OrderBy(cell => cell.Regret.Relative).Select(InWords)];
        return regrets switch
        {
            [] => null,
            [var only] => _ => $"Against the best portfolio, equal weights have {only}.",
            [var least, .., var most] => _ => $"Against the best, equal weights have from {least} to {most}.",
        };
    }

    /// <summary>The regret of one portfolio under the measure of this title.</summary>
    private sealed record RegretCell(PortfolioProfile Portfolio, string Measure, Regret Regret);
}
