using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Reports.Backtesting;

/// <summary>Every rebalance of each objective, in tables that stay folded until they are wanted.</summary>
internal sealed class RebalanceTables(NamedBacktest run)
{
    private const int HoldingsNamed = 3;

    private readonly Backtest test = run.Test;

    public void Write(HtmlPage page)
    {
        page.Heading("Rebalances");
        page.Paragraph(
            "A rebalance is dated by the first return that it holds, and trades at the prices of the row before. "
                + "Turnover and cost are shares of the capital. The JSON has every weight."
        );
        foreach (StrategyRecord record in run.Objectives)
        {
            page.FoldedTable(Summary(record), Columns(record.Rebalances));
        }
    }

    private static string Summary(StrategyRecord record)
    {
        int count = record.Rebalances.Count;
        string unanswered =
            record.UnansweredWindows > 0 ? Invariant($", {record.UnansweredWindows} without an answer") : "";
        return Invariant($"{record.Strategy.Name}: {count} {(count == 1 ? "rebalance" : "rebalances")}{unanswered}");
    }

    // In one column: a phone would give a column of remarks, which are rare, a long table of its own.
    private static string Describe(Rebalance rebalance) =>
        string.Join("; ", Remarks(rebalance).Prepend(Largest(rebalance.Weights)));

    private static string Largest(AssetVector weights)
    {
        var largest = weights.Where(each => each.Value != 0).OrderByDescending(each => Math.Abs(each.Value));
        IEnumerable<string> named = largest
            .Take(HoldingsNamed)
            .Select(each => $"{each.Key} {Units.Percent(each.Value)}");
        return string.Join(", ", named.DefaultIfEmpty("cash"));
    }

    private static IEnumerable<string> Remarks(Rebalance rebalance)
    {
        if (rebalance.Failure is not null)
        {
            string reason = rebalance.Reason is { } kind ? EnumName.Of(kind) : "failed its check";
            yield return $"no answer ({reason}), holdings kept";
        }
        else if (rebalance.IsFromCash)
        {
            yield return "bought from cash";
        }

        if (rebalance.Frozen.Count > 0)
        {
            yield return $"cannot trade {Prose.ShortList(rebalance.Frozen)}";
        }

        if (rebalance.Breach is not null)
        {
            yield return $"breaks {rebalance.Breach}";
        }
    }

    private Column[] Columns(IReadOnlyList<Rebalance> rows)
    {
        string when = test.Records[0].Performance.Years.Count > 0 ? "Date" : "Row";
        return
        [
            Column.Text(when, rows.Select(row => test.History.LabelOf(row.Row))),
            Column.Figures("Turnover", rows.Select(row => Units.Percent(row.Turnover))),
            Column.Figures("Cost", rows.Select(row => row.Cost == 0 ? "-" : Units.Percent(row.Cost, 4))),
            Column.Figures("Holdings", rows.Select(row => row.Weights.Count(weight => weight.Value != 0))),
            Column.Text("Largest holdings, and remarks", rows.Select(Describe)),
        ];
    }
}
