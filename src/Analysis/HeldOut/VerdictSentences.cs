namespace PortfolioOpt.Analysis;

/// <summary>
/// Puts a held-out comparison into at most five sentences: the choice, what to expect of it, how sure it is, the
/// yardsticks, and the common mean.
/// </summary>
internal sealed class VerdictSentences(HeldOutComparison result, StatedProblem stated, string? obstacle)
{
    private const string Flattery = "The figures in sample flatter the objective that overfits most.";

    private readonly IReadOnlyList<RiskMeasure> measures = result.InSample.Measures;

    private IEnumerable<int> AllMeasures => Enumerable.Range(0, measures.Count);

    // The measure in which a risk is quoted: the first ES, which reads as a loss, or else the first of all.
    private int Quoted => AllMeasures.FirstOrDefault(m => measures[m] is ExpectedShortfall);

    public IReadOnlyList<Finding> All()
    {
        if (result.LeastRisk is not { } table)
        {
            return [_ => $"There is no verdict, as nothing can be held out: {obstacle}.", _ => Flattery];
        }

        if (table.Choice is not { } choice)
        {
            return [_ => "There is no verdict, as no objective has an answer in every held-out block.", _ => Flattery];
        }

        Finding?[] all =
        [
            _ => WhatToChoose(table, choice),
            format => WhatItCosts(table, choice, format),
            HowSure(table, choice),
            format => AgainstYardsticks(table, choice, format),
            AtCommonMean(choice),
        ];
        return [.. all.OfType<Finding>()];
    }

    private static bool CannotTell(HeldOutTable table) =>
        table.Ranked.Count > 1 && !table.Verdicts.Any(verdict => table.Ranked.Any(verdict.Rejects));

    private string TitleOf(int measure) => measures[measure].TitleAgainst(stated.Problem.Benchmark);

    private string TitlesOf(IEnumerable<int> positions) => Wording.Listed(positions.Select(TitleOf));

    // The measures under which a record is beaten beyond noise, and its table's choice is not.
    private int[] LostToChoice(HeldOutTable table, HeldOutRecord record) =>
        [.. AllMeasures.Where(m => table.Verdicts[m].Rejects(record) && !table.Verdicts[m].Rejects(table.Choice!))];

    private string WhatToChoose(HeldOutTable table, HeldOutRecord choice)
    {
        string portfolio = $"the {choice.Name} portfolio";
        string aim = result.CommonMean is not null && result.CommonMeanMatters ? " for the least risk" : "";
        if (IsOutdoneByEqualWeights(table, choice))
        {
            return "Choose equal weights if your limits allow them: "
                + $"on rows that it was not fitted to, even {portfolio} has more risk by every measure.";
        }

        if (table.Ranked.Count == 1)
        {
            return $"Only {portfolio} is ranked, so there is no choice to make between objectives.";
        }

        if (WinnerOfWalk(choice) is { } other)
        {
            return $"The evidence is split: {portfolio} holds up best on held-out blocks, "
                + $"and the {other.Name} portfolio in a walk forward.";
        }

        if (CannotTell(table))
        {
            return "The data cannot tell the objectives apart; "
                + $"if you must choose{aim}, {portfolio} does best on rows that it was not fitted to.";
        }

        int[] won = [.. AllMeasures.Where(m => table.Verdicts[m].Best == choice)];
        string wins = won.Length == measures.Count ? "every measure" : TitlesOf(won);
        string detail = won.Length == 0 ? "" : $", and leads the objectives on {wins}";
        return $"Choose {portfolio}{aim}: it holds up best on rows that it was not fitted to{detail}.";
    }

    // The strategy that beats the choice beyond noise in the walk forward; null for none.
    private HeldOutRecord? WinnerOfWalk(HeldOutRecord choice) =>
        result.WalkForward is { } walk
        && walk.Counterpart(choice) is { IsRanked: true } same
        && LostToChoice(walk, same).Length > 0
            ? walk.Choice
            : null;

    private bool IsOutdoneByEqualWeights(HeldOutTable table, HeldOutRecord choice)
    {
        HeldOutRecord equal = table.Yardsticks[0];
        return AllMeasures.All(m => equal.Risks[m] < choice.Risks[m])
            && AllMeasures.Any(m => table.Beats(equal, choice, m));
    }

    private string WhatItCosts(HeldOutTable table, HeldOutRecord choice, Func<double, string> format)
    {
        string expected =
            $"Held out, the {choice.Name} portfolio has a mean of {format(choice.Mean)} "
            + $"and {TitleOf(Quoted)} of {format(choice.Risks[Quoted])} "
            + $"({format(choice.InSample.Risks[Quoted])} in sample)";

        double rounding = Rounding.Tie * Rounding.Largest(table.Yardsticks[0].Excess!.Values);

        // Where the best risk is 0 or less, any more is infinitely more, unless it is rounding.
        double RegretOn(int m) =>
            table.Verdicts[m].Best is { } best && choice.Risks[m] - best.Risks[m] > rounding
                ? (choice.Risks[m] - best.Risks[m]) / Math.Max(best.Risks[m], 0)
                : 0;
        int worst = AllMeasures.MaxBy(RegretOn);
        if (RegretOn(worst) < Rounding.Regret)
        {
            return $"{expected}.";
        }

        HeldOutRecord leader = table.Verdicts[worst].Best!;
        string margin = table.Verdicts[worst].Rejects(choice) ? "beyond" : "within";
        return $"{expected}; it gives up most on {TitleOf(worst)}, {format(choice.Risks[worst])} against the "
            + $"{leader.Name} portfolio's {format(leader.Risks[worst])}, {margin} noise.";
    }

    private Finding? HowSure(HeldOutTable table, HeldOutRecord choice)
    {
        HeldOutRecord[] unranked = [.. table.Strategies.Except(table.Ranked)];
        string?[] clauses =
        [
            table.Ranked.Count > 1 ? Margin(table, choice) : null,
            table.Ranked.Count > 1 ? InWalkForward(choice) : null,
            unranked.Length > 0 ? $"{Wording.Names(unranked)} could not be ranked (see the notes)" : null,
            choice.WorstRows is { AreDecisive: true } ? "its weights rest on one or two rows" : null,
            stated.Recipe.Covariance is null ? null : "the given covariance may have seen the held-out rows",
        ];
        string sentence = string.Join("; ", clauses.OfType<string>());
        return sentence.Length == 0 ? null : _ => $"{char.ToUpperInvariant(sentence[0])}{sentence[1..]}.";
    }

    private string Margin(HeldOutTable table, HeldOutRecord choice)
    {
        HeldOutRecord[] rivals =
        [
            .. table.Ranked.Where(other => other != choice && LostToChoice(table, other).Length == 0),
        ];
        HeldOutRecord[] beaten = [.. table.Ranked.Except([choice, .. rivals])];
        string wins = $"it beats the {Portfolios(beaten)} beyond noise on at least one measure";
        return (beaten.Length, rivals.Length) switch
        {
            (0, _) => "its lead over the other objectives is within noise on every measure",
            (_, 0) => wins,
            _ => $"{wins}, but the data cannot tell it from the {Portfolios(rivals)}",
        };
    }

    private static string Portfolios(HeldOutRecord[] records) =>
        $"{Wording.Names(records)} {(records.Length == 1 ? "portfolio" : "portfolios")}";

    private string? InWalkForward(HeldOutRecord choice)
    {
        if (result.WalkForward is not { Choice: { } first } walk)
        {
            return null;
        }

        if (walk.Counterpart(choice) is not { IsRanked: true } same)
        {
            return "in a walk forward it did not always have an answer";
        }

        return first == same
            ? "a walk forward puts it first too"
            : $"a walk forward prefers the {first.Name} portfolio, {LeadOver(walk, same)}";
    }

    // How far a table's choice is ahead of one of its other ranked strategies.
    private string LeadOver(HeldOutTable table, HeldOutRecord other)
    {
        int[] lost = LostToChoice(table, other);
        return lost.Length == 0 ? "though within noise" : $"beyond noise on {TitlesOf(lost)}";
    }

    private string AgainstYardsticks(HeldOutTable table, HeldOutRecord choice, Func<double, string> format)
    {
        string Figures(HeldOutRecord yardstick)
        {
            string margin = (table.Beats(choice, yardstick, Quoted), table.Beats(yardstick, choice, Quoted)) switch
            {
                (true, _) => "which is riskier beyond noise",
                (_, true) when yardstick.InSample.IsCurrent => "which is safer unless it was chosen on these rows",
                (_, true) => "which is safer beyond noise",
                _ => "which is within noise",
            };
            string risk = $"{TitleOf(Quoted)} of {format(yardstick.Risks[Quoted])}";
            return $"a mean of {format(yardstick.Mean)} and {risk}, {margin}";
        }

        string equal = $"Equal weights have {Figures(table.Yardsticks[0])}";

        // Holdings that the data lack are missing from the current portfolio's figures.
        bool hasCurrent = table.Yardsticks.Count > 1 && stated.Problem.ForcedTurnover == 0;
        return hasCurrent ? $"{equal}; your current portfolio has {Figures(table.Yardsticks[1])}." : $"{equal}.";
    }

    private Finding? AtCommonMean(HeldOutRecord choice)
    {
        if (result.CommonMean is not { Target: double target } table || table.Strategies.Count < 2)
        {
            return null;
        }

        return format => $"Aiming at a mean of {format(target)}, {Outcome(format)}.";

        string Outcome(Func<double, string> format)
        {
            if (table.Choice is not { } first)
            {
                return "no objective has an answer in every block";
            }

            string earned = $"earns {format(first.Mean)} held out";
            return table.Counterpart(choice) switch
            {
                var same when same == first => $"the {first.Name} portfolio still comes first, and {earned}",
                { IsRanked: true } same => $"the ranking reverses: the {first.Name} portfolio comes first, "
                    + $"{LeadOver(table, same)}, and {earned}",
                _ => $"the {choice.Name} portfolio is not ranked; {first.Name} comes first, and {earned}",
            };
        }
    }
}
