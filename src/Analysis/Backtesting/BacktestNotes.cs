namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>What a backtest's figures do not say by themselves.</summary>
internal static class BacktestNotes
{
    private const int NamesShown = 8;

    public static IEnumerable<string> Of(Backtest test, Windows windows) =>
        OfAssets(test, windows)
            .Concat(OfTails(test, windows))
            .Concat(test.Records.SelectMany(record => Of(test, record)));

    private static IEnumerable<string> OfAssets(Backtest test, Windows windows)
    {
        ReturnHistory history = test.History;
        List<string> late = [];
        List<string> ended = [];
        List<string> never = [];
        List<string> gappy = [];
        foreach (int j in windows.Columns)
        {
            string name = $"'{history.Assets[j]}'";
            int joins = Array.FindIndex(windows.Rows, row => windows.CanHold(j, row));
            if (joins < 0)
            {
                never.Add(name);
                continue;
            }

            ReadOnlySpan<double> returns = history.ReturnsOf(j);
            int last = returns.LastIndexOfAnyExcept(double.NaN);
            int gaps = returns[returns.IndexOfAnyExcept(double.NaN)..last].Count(double.NaN);
            late.AddRange(joins > 0 ? [$"{name} ({history.LabelOf(windows.Rows[joins])})"] : []);
            ended.AddRange(last < history.Count - 1 ? [$"{name} ({history.LabelOf(last)})"] : []);
            gappy.AddRange(gaps > 0 ? [Invariant($"{name} ({gaps})")] : []);
        }

        (List<string> Names, string Lead, string Rule)[] groups =
        [
            (late, "Joining once they have a full window", ""),
            (never, "Never held, for want of a full window", ""),
            (
                ended,
                "Leaving when their values end",
                " A holding keeps its last price and is sold at the next rebalance, "
                    + "so any loss on delisting is missing."
            ),
            (
                gappy,
                "Rows without a value",
                " They count as rows without a move. "
                    + "An asset is sold at its last price and left out if it lacks the row before a rebalance, "
                    + Invariant($"or over {100 * Windows.ToleratedGaps}% of the window.")
            ),
        ];
        string? shortened =
            test.Options.Expanding && late.Count > 0
                ? "An expanding window holds only the rows that its assets share, so it shortens when one joins."
                : null;
        return groups
            .Where(group => group.Names.Count > 0)
            .Select(group => $"{group.Lead}: {Some(group.Names)}.{group.Rule}")
            .Append(shortened)
            .OfType<string>();
    }

    private static IEnumerable<string> OfTails(Backtest test, Windows windows)
    {
        ScenarioSet first = windows.Rows.Select(windows.Before).OfType<ScenarioSet>().First();
        var held = ScenarioSet.WrapColumns(["held"], [test.Records.MaxBy(record => record.Excess.Length)!.Excess]);
        string? wide =
            first.Assets.Count >= first.Count
                ? Invariant($"The first window has {first.Assets.Count} assets and only {first.Count} rows, ")
                    + "so a fit can look far safer than it is. Give a longer window."
                : null;
        return test
            .Measures.SelectMany(measure =>
                new[] { ("In the first window", measure.WarnAbout(first)), ("Out of sample", measure.WarnAbout(held)) }
            )
            .Where(warning => warning.Item2 is not null)
            .Select(warning => $"{warning.Item1}: {warning.Item2}")
            .Append(wide)
            .OfType<string>();
    }

    private static IEnumerable<string> Of(Backtest test, StrategyRecord record)
    {
        string name = record.Strategy.Name;
        foreach (
            IGrouping<NoSolutionReason?, Rebalance> same in record
                .Rebalances.Where(each => each.Failure is not null)
                .GroupBy(each => each.Reason)
        )
        {
            yield return Invariant($"{name}: no answer in {same.Count()} of {record.Rebalances.Count} windows, ")
                + "where the holdings were kept (cash at the start). "
                + $"The first is at row {test.History.LabelOf(same.First().Row)}: {same.First().Failure}";
        }

        if (record.Rebalances.Count(each => each.Status == SolveStatus.Feasible) is int unproven and > 0)
        {
            yield return Invariant($"{name}: the weights of {unproven} of {record.Rebalances.Count} ")
                + "windows meet the constraints but are not proven optimal.";
        }

        if (record.IsRuined)
        {
            yield return $"{name}: "
                + $"all the capital is lost in row {test.History.LabelOf(test.FirstRow + record.Returns.Count - 1)}. "
                + "Its returns end there, and it is compared with no other.";
        }

        foreach ((int m, RiskMeasure measure) in test.Measures.Index())
        {
            if (!double.IsFinite(record.RealizedRisks[m]))
            {
                yield return $"{name}, realised: "
                    + (
                        double.IsNaN(record.RealizedRisks[m])
                            ? $"{measure.Title} needs two returns."
                            : measure.Explain(new Outcomes(record.Excess)) ?? $"{measure.Title} is infinite."
                    );
            }

            if (
                record.Rebalances.Count(each => each.Failure is null && double.IsInfinity(each.PredictedRisks[m]))
                is int infinite
                    and > 0
            )
            {
                yield return Invariant($"{name}, predicted: {measure.Title} is infinite in ")
                    + Invariant($"{infinite} of {record.Rebalances.Count} windows.");
            }
        }
    }

    private static string Some(List<string> names) =>
        string.Join(", ", names.Take(NamesShown))
        + (names.Count > NamesShown ? Invariant($" and {names.Count - NamesShown} more") : "");
}
