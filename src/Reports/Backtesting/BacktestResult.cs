using System.Text.Json;
using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Reports.Backtesting;

/// <summary>A backtest in each format.</summary>
internal sealed class BacktestResult(NamedBacktest run, Differences? differences, Units units) : IResult, IReport
{
    private readonly Backtest test = run.Test;
    private readonly IReadOnlyList<string> findings = differences?.Findings() ?? [];
    private readonly (StrategyRecord First, StrategyRecord Second, Interval[] Intervals)[] pairs = differences is null
        ? []
        : [.. PairsOf(differences, run.Measures)];

    public string Title => "Risk objectives out of sample";

    public bool HasOpenInterval =>
        pairs.SelectMany(pair => pair.Intervals).Any(each => !double.IsFinite(each.Estimate + each.Low + each.High));

    private int Held => test.History.Count - test.FirstRow;

    private Column Names => Column.Text("Strategy", test.Records.Select(record => record.Strategy.Name));

    public void WriteText(IPage page)
    {
        WriteSummary(page);
        WriteRisks(page);
    }

    public void WriteReport(HtmlPage page)
    {
        var charts = new BacktestCharts(run);
        WriteSummary(page);
        page.Charts(charts.Wealth(), charts.Drawdown());
        WriteRisks(page);
        page.Heading("Weights over time");
        page.Paragraph("The weights after each rebalance. What is missing to 100% is cash.");
        page.Charts(test.Records.Take(run.Measures.Count).Select(charts.Weights));
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("period").Text(test.Records.Select(run.KeyOf)).EndRow();
        for (int t = 0; t < Held; t++)
        {
            csv.Text(run.LabelOf(t))
                .Numbers([.. test.Records.Select(record => t < record.Returns.Count ? record.Returns[t] : double.NaN)])
                .EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("window", test.Options.Window);
        json.WriteNumber("step", test.Options.Step);
        json.WriteBoolean("expanding", test.Options.Expanding);
        json.WriteStrings("labels", Enumerable.Range(0, Held).Select(run.LabelOf));
        json.WriteObjects("strategies", test.Records.Take(run.Measures.Count), record => Write(json, record));
        json.WriteObjects("yardsticks", test.Records.Skip(run.Measures.Count), record => Write(json, record));
        json.WriteObjects("differences", pairs, pair =>
        {
            json.WriteString("first", run.KeyOf(pair.First));
            json.WriteString("second", run.KeyOf(pair.Second));
            Write(json, "mean", pair.Intervals[0]);
            json.WriteStartObject("measures");
            foreach ((NamedMeasure measure, Interval interval) in run.Measures.Zip(pair.Intervals.Skip(1)))
            {
                Write(json, measure.Key, interval);
            }

            json.WriteEndObject();
        });
        json.WriteStrings("findings", findings);
    }

    // Every pair once, with the difference in the mean and then in each measure.
    private static IEnumerable<(StrategyRecord, StrategyRecord, Interval[])> PairsOf(
        Differences all,
        IReadOnlyList<NamedMeasure> measures
    ) =>
        all.Records.SelectMany(
            (_, i) => all.Records.Skip(i + 1),
            (first, second) =>
                (
                    first,
                    second,
                    (Interval[])[all.OfMean(first, second), .. measures.Select((_, m) => all.OfRisk(first, second, m))]
                )
        );

    private static void Write(Utf8JsonWriter json, string name, Interval interval) =>
        json.WriteFigures(
            name,
            [new("estimate", interval.Estimate), new("low", interval.Low), new("high", interval.High)]
        );

    private void Write(Utf8JsonWriter json, StrategyRecord record)
    {
        json.WriteString("objective", run.KeyOf(record));
        json.WriteFigure("mean", record.Mean);
        json.WriteFigure("predictedMean", record.PredictedMean);
        json.WriteFigure("growth", record.Growth);
        json.WriteFigure("wealth", record.Wealth[^1]);
        json.WriteFigure("maxDrawdown", record.MaxDrawdown);
        json.WriteFigure("turnover", record.MeanTurnover);
        json.WriteFigure("holdings", record.MeanHoldings);
        json.WriteNumber("unanswered", record.UnansweredWindows);
        json.WriteFigures("measures", run.Measures, record.RealizedRisks);
        json.WriteFigures("predicted", run.Measures, record.PredictedRisks);
        json.WriteStartArray("returns");
        foreach (double value in record.Returns)
        {
            json.WriteNumberValue(value + 0.0);
        }

        json.WriteEndArray();
        json.WriteObjects("rebalances", record.Rebalances, each =>
        {
            json.WriteNumber("row", each.Row);
            json.WriteString(
                "status",
                each.Failure is not null ? "kept"
                    : each.Status is { } status ? EnumName.Of(status)
                    : "yardstick"
            );
            if (each.Failure is not null)
            {
                json.WriteString("reason", each.Failure);
            }

            json.WriteFigure("turnover", each.Turnover);
            json.WriteFigures("predicted", run.Measures, each.PredictedRisks);
            json.WriteFigures("weights", each.Weights);
        });
    }

    private void WriteSummary(IPage page)
    {
        BacktestOptions walk = test.Options;
        Column Each(string header, Func<StrategyRecord, string> cell) =>
            Column.Figures(header, test.Records.Select(cell));
        page.Heading("Out of sample");
        page.Paragraph(
            Invariant($"{Held} returns, from {run.LabelOf(0)} to {run.LabelOf(Held - 1)}, ")
                + Invariant($"fitted on {(walk.Expanding ? "at least " : "")}{walk.Window} ")
                + Invariant($"rows and rebalanced every {walk.Step}, ")
                + (
                    walk.CostRate > 0
                        ? Invariant($"after costs of {100 * walk.CostRate:G6}% of turnover. ")
                        : "without costs. "
                )
                + $"{units.Caption} Turnover and holdings are means per rebalance. "
                + "The last two rows are yardsticks, which need not meet the mandate."
        );
        page.Table(
            Names,
            units.PeriodsPerYear is int periods and > 1
                ? units.Column("Annual growth", test.Records.Select(record => record.GrowthOver(periods)))
                : units.Column("Growth", test.Records.Select(record => record.Growth)),
            Each("1 became", record => Units.Fixed(record.Wealth[^1], 3)),
            Each("Drawdown", record => Units.Percent(record.MaxDrawdown)),
            Each("Turnover", record => Units.Percent(record.MeanTurnover)),
            Each("Holdings", record => Units.Fixed(record.MeanHoldings, 1)),
            Each("No answer", record => Invariant($"{record.UnansweredWindows} of {record.Rebalances.Count}"))
        );
    }

    private void WriteRisks(IPage page)
    {
        Column Beside(string header, Func<StrategyRecord, double[]> figures) =>
            Column.Figures(
                header,
                units.Format(test.Records.SelectMany(figures)).Chunk(2).Select(cells => $"{cells[0]} ({cells[1]})")
            );
        page.Heading("Realised and predicted");
        page.Paragraph("In brackets is the prediction: the median of the values in sample.");
        page.Table([
            Names,
            Beside("Mean", record => [record.Mean, record.PredictedMean]),
            .. run.Measures.Select(
                (each, m) => Beside(each.Title, record => [record.RealizedRisks[m], record.PredictedRisks[m]])
            ),
        ]);
        if (differences is null)
        {
            return;
        }

        var shown = Array.FindAll(pairs, pair => pair.Second.Strategy == Strategy.EqualWeights);
        Column Intervals(string header, int figure) =>
            Column.Figures(
                header,
                units
                    .Format(shown.SelectMany(pair => new[] { pair.Intervals[figure].Low, pair.Intervals[figure].High }))
                    .Select(end => end.Any(char.IsAsciiDigit) ? end : "no limit")
                    .Chunk(2)
                    .Zip(shown, (ends, pair) =>
                        $"{ends[0]} to {ends[1]}{(pair.Intervals[figure].ExcludesZero ? "*" : " ")}"
                    )
            );
        page.Heading("Is the difference more than noise?");
        page.Paragraph(
            Invariant($"95% intervals from {differences.Resamples} resamples ")
                + Invariant($"in blocks of {differences.BlockLength} rows. ")
                + "One in twenty misses the true difference by chance."
        );
        if (shown.Length > 0)
        {
            page.Paragraph("Each strategy less equal weights; a star marks an interval that leaves out 0.");
            page.Table([
                Column.Text("Strategy", shown.Select(pair => pair.First.Strategy.Name)),
                Intervals("Mean", 0),
                .. run.Measures.Select((each, m) => Intervals(each.Title, m + 1)),
            ]);
        }

        page.List(findings);
    }
}
