namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>What a backtest's figures do not say by themselves.</summary>
internal static class BacktestNotes
{
    public static IEnumerable<string> Of(Backtest test, Windows windows) =>
        [
            .. new GapNotes(test, windows).All(),
            .. windows.Benchmark?.Notes() ?? [],
            .. OfSampleSizes(test, windows),
            .. test.Records.SelectMany(record => OfStrategy(test, record)),
        ];

    private static IEnumerable<string> OfSampleSizes(Backtest test, Windows windows)
    {
        ScenarioSet first = windows.Rows.Select(row => windows.Before(row)).OfType<ScenarioSet>().First();
        StrategyRecord longest = test.Records.MaxBy(record => record.Excess.Length)!;
        var outOfSample = ScenarioSet.WrapColumns(["held"], [longest.Excess]);
        foreach (RiskMeasure measure in test.Measures)
        {
            if (measure.WarnAbout(first) is { } inWindow)
            {
                yield return $"In the first window: {inWindow}";
            }

            if (measure.WarnAbout(outOfSample) is { } afterwards)
            {
                yield return $"Out of sample: {afterwards}";
            }
        }

        if (first.Assets.Count >= first.Count)
        {
            yield return Invariant($"The first window has {first.Assets.Count} assets and only {first.Count} rows, ")
                + "so a fit can look far safer than it is. Give a longer window.";
        }
    }

    private static IEnumerable<string> OfStrategy(Backtest test, StrategyRecord record) =>
        OfRebalances(test, record).Concat(OfUndefinedRisks(test, record));

    private static IEnumerable<string> OfRebalances(Backtest test, StrategyRecord record)
    {
        string name = record.Strategy.Name;
        int windows = record.Rebalances.Count;
        IEnumerable<Rebalance> unanswered = record.Rebalances.Where(each => each.Failure is not null);
        foreach (IGrouping<NoSolutionReason?, Rebalance> alike in unanswered.GroupBy(each => each.Reason))
        {
            Rebalance first = alike.First();
            yield return Invariant($"{name}: no answer in {alike.Count()} of {windows} windows, ")
                + "where the holdings were kept (cash at the start). "
                + $"The first is at row {test.History.LabelOf(first.Row)}: {first.Failure}";
        }

        Rebalance[] breaches = [.. record.Rebalances.Where(each => each.Breach is not null)];
        if (breaches.Length > 0)
        {
            Rebalance first = breaches[0];
            string cause =
                first.Frozen.Count > 0 ? $", while {Spelling.Quote([.. first.Frozen])} cannot be traded" : "";
            yield return Invariant($"{name}: the weights of {breaches.Length} of {windows} windows break the mandate, ")
                + "and were held all the same. "
                + $"The first, at row {test.History.LabelOf(first.Row)}, break {first.Breach}{cause}.";
        }

        int unproven = record.Rebalances.Count(each => each.Status == SolveStatus.Feasible);
        if (unproven > 0)
        {
            yield return Invariant($"{name}: the weights of {unproven} of {windows} windows ")
                + "meet the constraints but are not proven optimal.";
        }

        if (record.IsRuined)
        {
            string lastRow = test.History.LabelOf(test.FirstRow + record.Returns.Count - 1);
            yield return $"{name}: all the capital is lost in row {lastRow}. "
                + "Its returns end there, and it is compared with no other.";
        }
    }

    private static IEnumerable<string> OfUndefinedRisks(Backtest test, StrategyRecord record)
    {
        string name = record.Strategy.Name;
        foreach ((int m, RiskMeasure measure) in test.Measures.Index())
        {
            if (double.IsNaN(record.RealizedRisks[m]))
            {
                yield return $"{name}, realised: {measure.Title} needs two returns.";
            }
            else if (double.IsInfinity(record.RealizedRisks[m]))
            {
                string reason = measure.Explain(new Outcomes(record.Excess)) ?? $"{measure.Title} is infinite.";
                yield return $"{name}, realised: {reason}";
            }

            bool PredictsInfinity(Rebalance each) => each.Failure is null && double.IsInfinity(each.PredictedRisks[m]);
            int infinite = record.Rebalances.Count(PredictsInfinity);
            if (infinite > 0)
            {
                yield return $"{name}, predicted: {measure.Title} is infinite in "
                    + Invariant($"{infinite} of {record.Rebalances.Count} windows.");
            }
        }
    }
}
