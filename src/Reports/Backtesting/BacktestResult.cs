using System.Text.Json;
using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Reports.Backtesting;

/// <summary>A backtest in each format.</summary>
/// <param name="run">The backtest.</param>
/// <param name="differences">The bootstrap of the differences between strategies; null with too few returns.</param>
/// <param name="pairs">Its intervals for every pair of strategies.</param>
/// <param name="units">The unit of means and risks.</param>
internal sealed class BacktestResult(NamedBacktest run, Differences? differences, PairDifference[] pairs, Units units)
    : IResult,
        IReport
{
    private readonly Backtest test = run.Test;
    private readonly DrawdownFormats drawdowns = new(run.Measures, units);
    private readonly PerformanceFormats performance = new(run, units);
    private readonly IReadOnlyList<string> findings = differences?.Findings() ?? [];

    public string Title => "Risk objectives out of sample";

    private Column Names => Column.Text("Strategy", test.Records.Select(record => record.Strategy.Name));

    public void WriteText(IPage page)
    {
        WriteSummary(page);
        performance.WriteYears(page);
        WriteRisks(page);
        WriteDifferences(page);
    }

    public void WriteReport(HtmlPage page)
    {
        var charts = new BacktestCharts(run);
        WriteSummary(page);
        page.Charts(charts.Wealth(), charts.Drawdown());
        performance.WriteYears(page);
        WriteRisks(page);
        WriteDifferences(page);
        page.Heading("Weights over time");
        page.Paragraph("The weights after each rebalance. What is missing to 100% is cash.");
        page.Charts(run.Objectives.Select(charts.Weights));
        new RebalanceTables(run).Write(page);
    }

    public void WriteCsv(CsvRows csv)
    {
        List<(string Key, IReadOnlyList<double> Returns)> columns =
        [
            .. test.Records.Select(record => (run.KeyOf(record), record.Returns)),
        ];
        if (test.Benchmark is { } benchmark)
        {
            columns.Add(("benchmark", benchmark.Returns));
        }

        csv.Text("period").Text(columns.Select(column => column.Key)).EndRow();
        for (int t = 0; t < run.RowsHeld; t++)
        {
            csv.Text(run.LabelOf(t))
                .Numbers([.. columns.Select(column => t < column.Returns.Count ? column.Returns[t] : double.NaN)])
                .EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("window", test.Options.Window);
        json.WriteNumber("step", test.Options.Step);
        json.WriteBoolean("expanding", test.Options.Expanding);
        json.WriteFigure("riskFree", run.RiskFree);
        json.WriteStrings("labels", Enumerable.Range(0, run.RowsHeld).Select(run.LabelOf));
        json.WriteObjects("strategies", run.Objectives, record => WriteStrategy(json, record));
        json.WriteObjects("yardsticks", run.Yardsticks, record => WriteStrategy(json, record));
        performance.WriteBenchmark(json);
        json.WriteObjects("differences", pairs, pair =>
        {
            json.WriteString("first", run.KeyOf(pair.First));
            json.WriteString("second", run.KeyOf(pair.Second));
            WriteInterval(json, "mean", pair.Mean);
            json.WriteStartObject("measures");
            foreach ((NamedMeasure measure, Interval interval) in run.Measures.Zip(pair.Risks))
            {
                WriteInterval(json, measure.Key, interval);
            }

            json.WriteEndObject();
        });
        json.WriteStrings("findings", findings);
    }

    private static void WriteInterval(Utf8JsonWriter json, string name, Interval interval)
    {
        json.WriteStartObject(name);
        json.WriteFigure("estimate", interval.Estimate);
        json.WriteFigure("low", interval.Low);
        json.WriteFigure("high", interval.High);
        json.WriteEndObject();
    }

    private static string StatusOf(Rebalance rebalance) =>
        rebalance switch
        {
            { Failure: not null } => "kept",
            { Status: { } status } => EnumName.Of(status),
            _ => "yardstick",
        };

    private void WriteStrategy(Utf8JsonWriter json, StrategyRecord record)
    {
        json.WriteString("objective", run.KeyOf(record));
        json.WriteFigure("mean", record.Mean);
        json.WriteFigure("predictedMean", record.PredictedMean);
        json.WriteFigure("growth", record.Growth);
        json.WriteFigure("wealth", record.Wealth[^1]);
        json.WriteFigure("maxDrawdown", record.MaxDrawdown);
        performance.WriteJson(json, record);
        json.WriteFigure("turnover", record.MeanTurnover);
        json.WriteFigure("holdings", record.MeanHoldings);
        json.WriteNumber("unanswered", record.UnansweredWindows);
        json.WriteFigures("measures", run.Measures, record.RealizedRisks);
        drawdowns.WriteJson(json, run.ScoresOf(record));
        json.WriteFigures("predicted", run.Measures, record.PredictedRisks);
        json.WriteNumbers("returns", [.. record.Returns]);
        json.WriteObjects("rebalances", record.Rebalances, each =>
        {
            json.WriteNumber("row", each.Row);
            json.WriteString("status", StatusOf(each));
            if (each.Failure is not null)
            {
                json.WriteString("reason", each.Failure);
            }

            if (each.Frozen.Count > 0)
            {
                json.WriteStrings("frozen", each.Frozen);
            }

            if (each.Breach is not null)
            {
                json.WriteString("breach", each.Breach);
            }

            json.WriteFigure("turnover", each.Turnover);
            json.WriteFigure("cost", each.Cost);
            json.WriteFigures("predicted", run.Measures, each.PredictedRisks);
            json.WriteFigures("weights", each.Weights);
        });
    }

    private void WriteSummary(IPage page)
    {
        BacktestOptions walk = test.Options;
        string atLeast = walk.Expanding ? "at least " : "";
        string costs =
            walk.CostRate > 0 ? $"after costs of {Units.StatedPercent(walk.CostRate)} of turnover" : "without costs";
        string benchmark = walk.Benchmark is { } name ? $" The benchmark, {name}, pays no costs." : "";
        page.Heading("Out of sample");
        page.Paragraph(
            Invariant($"{run.RowsHeld} returns, from {run.LabelOf(0)} to {run.LabelOf(run.RowsHeld - 1)}, ")
                + Invariant($"fitted on {atLeast}{walk.Window} rows and rebalanced every {walk.Step}, {costs}. ")
                + $"{units.Caption} Turnover and holdings are means per rebalance. "
                + $"Equal weights and inverse volatility are yardsticks, which need not meet the mandate.{benchmark}"
        );
        performance.WriteTable(page);
    }

    private void WriteRisks(IPage page)
    {
        Column Beside(string header, Func<StrategyRecord, double[]> realisedAndPredicted)
        {
            // Formatted together, so that all have the same decimals.
            string[] figures = units.Format(test.Records.SelectMany(realisedAndPredicted));
            return Column.Figures(header, figures.Chunk(2).Select(cells => $"{cells[0]} ({cells[1]})"));
        }

        Column Under(NamedMeasure measure, int m) =>
            Beside(measure.Title, record => [record.RealizedRisks[m], record.PredictedRisks[m]]);

        page.Heading("Realised and predicted");
        page.Paragraph("In brackets is the prediction: the median of the values in sample.");
        page.Table([
            Names,
            Beside("Mean", record => [record.Mean, record.PredictedMean]),
            .. drawdowns.Beside(Under, test.Records.Select(run.ScoresOf)),
        ]);
    }

    private void WriteDifferences(IPage page)
    {
        if (differences is null)
        {
            return;
        }

        page.Heading("Is the difference more than noise?");
        page.Paragraph(
            Invariant($"95% intervals from {differences.Resamples} resamples ")
                + Invariant($"in blocks of {differences.BlockLength} rows. ")
                + "One in twenty misses the true difference by chance."
        );
        PairDifference[] shown = Array.FindAll(pairs, pair => pair.Second.Strategy == Strategy.EqualWeights);
        if (shown.Length > 0)
        {
            page.Paragraph("Each strategy less equal weights; a star marks an interval that leaves out 0.");
            page.Table([
                Column.Text("Strategy", shown.Select(pair => pair.First.Strategy.Name)),
                IntervalColumn("Mean", [.. shown.Select(pair => pair.Mean)]),
                .. run.Measures.Select(
                    (each, m) => IntervalColumn(each.Title, [.. shown.Select(pair => pair.Risks[m])])
                ),
            ]);
        }

        page.List(findings);
    }

    private Column IntervalColumn(string header, Interval[] intervals)
    {
        static string Cell(Interval interval, string[] ends) =>
            $"{ends[0]} to {ends[1]}{(interval.ExcludesZero ? "*" : " ")}";

        double[] ends = [.. intervals.SelectMany(interval => new[] { interval.Low, interval.High })];
        IEnumerable<string> shown = units.Format(ends).Select(end => end.Any(char.IsAsciiDigit) ? end : "no limit");
        return Column.Figures(header, intervals.Zip(shown.Chunk(2), Cell));
    }
}
