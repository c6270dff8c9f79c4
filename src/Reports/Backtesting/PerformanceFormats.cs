using System.Text.Json;
using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Reports.Backtesting;

/// <summary>How the strategies and the benchmark fared: growth, ratios and calendar years, in each format.</summary>
/// <param name="run">The backtest.</param>
/// <param name="units">The unit of means and risks.</param>
internal sealed class PerformanceFormats(NamedBacktest run, Units units)
{
    public const string BenchmarkTitle = "Benchmark";

    private const string NoDates = "There are no calendar years, because the rows have no dates.";
    private const string Nothing = "-";
    private const int RatioDecimals = 2;

    private readonly Backtest test = run.Test;
    private readonly Row[] rows =
    [
        .. run.Test.Records.Select(record => new Row(record.Strategy.Name, record.Performance, record)),
        .. run.Test.Benchmark is { } benchmark ? [new Row(BenchmarkTitle, benchmark, Record: null)] : (Row[])[],
    ];

    // Those of the longest record. A ruined one ends before.
    private IReadOnlyList<CalendarYear> Years => rows.Select(row => row.Performance.Years).MaxBy(each => each.Count)!;

    private bool HasBenchmark => test.Benchmark is not null;

    // Ratios are shown per year where that is known, and otherwise per period.
    private int RatioPeriods => units.PeriodsPerYear ?? 1;

    /// <summary>The reason for each figure that is missing.</summary>
    public IEnumerable<string> Notes()
    {
        foreach (Row row in rows)
        {
            string[] missing = [.. MissingRatios(row)];
            if (missing.Length > 0)
            {
                string reason = row.Performance.IsRuined
                    ? "all the capital is lost"
                    : "there is no variation to divide by";
                yield return $"{row.Name}: no {string.Join(" or ", missing)} ratio, because {reason}.";
            }
        }

        if (Years.Count == 0)
        {
            yield return NoDates;
        }
    }

    /// <summary>A row per strategy and for the benchmark, and what the ratios mean.</summary>
    public void WriteTable(IPage page)
    {
        Column Each(string header, Func<Performance, string> cell) =>
            Column.Figures(header, rows.Select(row => cell(row.Performance)));
        Column OfStrategies(string header, Func<StrategyRecord, string> cell) =>
            Column.Figures(header, rows.Select(row => row.Record is null ? Nothing : cell(row.Record)));

        int periods = units.PeriodsPerYear ?? 1;
        IEnumerable<double> growth = rows.Select(row => row.Performance.GrowthOver(periods));
        List<Column> columns =
        [
            Column.Text("Strategy", rows.Select(row => row.Name)),
            units.Column(periods > 1 ? "Annual growth" : "Growth", growth),
            Each("1 became", each => Units.Fixed(each.Wealth[^1], 3)),
            Each("Drawdown", each => Units.Percent(each.MaxDrawdown)),
            Each("Sharpe", each => ShowRatio(each.SharpeRatio(run.RiskFree))),
        ];
        if (HasBenchmark)
        {
            columns.Add(OfStrategies("Information", record => ShowRatio(record.InformationRatio)));
        }

        columns.Add(OfStrategies("Turnover", record => Units.Percent(record.MeanTurnover)));
        columns.Add(OfStrategies("Holdings", record => Units.Fixed(record.MeanHoldings, 1)));
        if (test.Records.Any(record => record.UnansweredWindows > 0))
        {
            columns.Add(
                OfStrategies("No answer", each => Invariant($"{each.UnansweredWindows} of {each.Rebalances.Count}"))
            );
        }

        page.Table(columns);
        page.Paragraph(RatioKey());
        if (run.RowsHeld < units.PeriodsPerYear)
        {
            page.Paragraph("These returns cover less than a year. Annual figures suppose that they go on alike.");
        }
    }

    /// <summary>A row per calendar year, and a column per strategy and for the benchmark.</summary>
    public void WriteYears(IPage page)
    {
        page.Heading("Calendar years");
        IReadOnlyList<CalendarYear> years = Years;
        if (years.Count == 0)
        {
            page.Paragraph($"{NoDates} Give the file a column of dates to see them.");
            return;
        }

        Column Returns(Row row)
        {
            IEnumerable<string> returns = row.Performance.Years.Select(year => Units.Percent(year.Return));
            return Column.Figures(row.Name, returns.Concat(Enumerable.Repeat(Nothing, years.Count)).Take(years.Count));
        }

        IEnumerable<string> labels = years.Select(year => Invariant($"{year.Year}{(year.IsPartial ? "*" : "")}"));
        page.Paragraph("The returns dated in each year, compounded.");
        page.Table([Column.Text("Year", labels), .. rows.Select(Returns)]);
        string[] parts =
        [
            .. years.Where(year => year.IsPartial).Select(year => Invariant($"{year.First:O} to {year.Last:O}")),
        ];
        if (parts.Length > 0)
        {
            page.Paragraph($"* Part of a year, not scaled up: {string.Join(", and ", parts)}.");
        }
    }

    /// <summary>Writes the ratios and the years into a strategy's open object.</summary>
    public void WriteJson(Utf8JsonWriter json, StrategyRecord record)
    {
        json.WriteFigure("sharpeRatio", record.Performance.SharpeRatio(run.RiskFree));
        if (HasBenchmark)
        {
            json.WriteFigure("informationRatio", record.InformationRatio);
        }

        WriteYears(json, record.Performance);
    }

    /// <summary>Writes the benchmark's own figures, if there is one, into the open root object.</summary>
    public void WriteBenchmark(Utf8JsonWriter json)
    {
        if (test.Benchmark is not { } benchmark)
        {
            return;
        }

        json.WriteStartObject("benchmarkPerformance");
        json.WriteString("name", test.Options.Benchmark);
        json.WriteFigure("mean", benchmark.Mean);
        json.WriteFigure("growth", benchmark.GrowthOver(1));
        json.WriteFigure("wealth", benchmark.Wealth[^1]);
        json.WriteFigure("maxDrawdown", benchmark.MaxDrawdown);
        json.WriteFigure("sharpeRatio", benchmark.SharpeRatio(run.RiskFree));
        WriteYears(json, benchmark);
        json.WriteNumbers("returns", [.. benchmark.Returns]);
        json.WriteEndObject();
    }

    private static void WriteYears(Utf8JsonWriter json, Performance performance) =>
        json.WriteObjects("years", performance.Years, year =>
        {
            json.WriteNumber("year", year.Year);
            json.WriteFigure("return", year.Return);
            json.WriteBoolean("partial", year.IsPartial);
        });

    private IEnumerable<string> MissingRatios(Row row)
    {
        if (double.IsNaN(row.Performance.SharpeRatio(run.RiskFree)))
        {
            yield return "Sharpe";
        }

        if (HasBenchmark && row.Record is { InformationRatio: double.NaN })
        {
            yield return "information";
        }
    }

    // A ratio per period is small, and needs a digit more.
    private string ShowRatio(double ratio) =>
        Units.Fixed(ratio * Math.Sqrt(RatioPeriods), RatioDecimals + (RatioPeriods > 1 ? 0 : 1));

    private string RatioKey()
    {
        string sharpe =
            $"The Sharpe ratio is the mean return, less --risk-free ({Units.StatedPercent(run.RiskFree)} a period), "
            + "over the volatility.";
        string information = HasBenchmark
            ? " The information ratio is the mean return beyond the benchmark's, over the tracking error."
            : "";
        string subject = HasBenchmark ? "Both are" : "It is";
        string scale = RatioPeriods > 1 ? Invariant($"annual: times the square root of {RatioPeriods}") : "per period";
        return $"{sharpe}{information} {subject} {scale}.";
    }

    /// <summary>A row of the tables. The benchmark's has no record.</summary>
    private sealed record Row(string Name, Performance Performance, StrategyRecord? Record);
}
