using System.Text.Json;
using PortfolioOpt.Analysis.Forecasts;

namespace PortfolioOpt.Reports.Forecasts;

/// <summary>
/// Checks of forecasts in each format. The returns that were checked start at <paramref name="firstRow"/> of the input.
/// </summary>
internal sealed class ForecastResult(
    IReadOnlyList<(string Name, ForecastCheck Check)> rows,
    ForecastOptions options,
    Units units,
    int firstRow,
    Func<int, string> labelOf
) : IResult
{
    private static readonly (string Key, string Title, Func<Coverage, LikelihoodRatio> Of)[] Tests =
    [
        ("kupiec", "Kupiec", each => each.Kupiec),
        ("independence", "Independence", each => each.Independence),
        ("conditional", "Both", each => each.Conditional),
    ];

    private static readonly (string Key, string Title, Func<ForecastCheck, double> Of)[] Scores =
    [
        ("var", "VaR", each => each.ValueAtRiskScore),
        ("expectile", "Expectile", each => each.ExpectileScore),
        ("joint", "VaR with ES", each => each.JointScore),
    ];

    private Column[] Names =>
        [
            Column.Text("Name", rows.Select(row => row.Name)),
            Column.Text("Method", rows.Select(row => EnumName.Of(row.Check.Method))),
        ];

    public void WriteText(IPage page)
    {
        WriteExceptions(page);
        WriteScores(page);
        WriteMeanForecasts(page);
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("name", "method", "period", "return", "var", "es", "expectile", "exception").EndRow();
        foreach ((string name, ForecastCheck check) in rows)
        {
            foreach (RiskForecast each in check.Forecasts)
            {
                csv.Text(name, EnumName.Of(check.Method), labelOf(firstRow + each.Row))
                    .Numbers(each.Return, each.ValueAtRisk, each.ExpectedShortfall, each.Expectile)
                    .Numbers(each.IsException ? 1 : 0)
                    .EndRow();
            }
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("window", options.Window);
        json.WriteFigure("alpha", options.Alpha);
        json.WriteFigure("tau", options.Tau);
        json.WriteFigure("decay", options.Decay);
        json.WriteObjects("rows", rows, row =>
        {
            Coverage coverage = row.Check.Coverage;
            json.WriteString("name", row.Name);
            json.WriteString("method", EnumName.Of(row.Check.Method));
            json.WriteNumber("forecasts", row.Check.Forecasts.Count);
            json.WriteNumber("exceptions", coverage.Exceptions);
            json.WriteFigure("expected", coverage.Expected);
            foreach (var test in Tests)
            {
                LikelihoodRatio ratio = test.Of(coverage);
                json.WriteFigures(test.Key, [new("statistic", ratio.Statistic), new("pValue", ratio.PValue)]);
            }

            json.WriteFigure("recentExceptions", coverage.RecentExceptions);
            json.WriteString("light", coverage.Light is { } light ? EnumName.Of(light) : null);
            json.WriteFigures("scores", Scores.Select(score => KeyValuePair.Create(score.Key, score.Of(row.Check))));
        });
    }

    private static string ShowPValue(LikelihoodRatio test) => Units.Fixed(test.PValue, 3, test.Rejects ? "*" : " ");

    private static string ShowLight(Coverage coverage) =>
        coverage.Light is { } light ? Invariant($"{EnumName.Of(light)} ({coverage.RecentExceptions})") : "n/a";

    private void WriteExceptions(IPage page)
    {
        Coverage[] coverages = [.. rows.Select(row => row.Check.Coverage)];
        page.Heading($"Exceptions to VaR {Units.StatedPercent(options.Alpha)}");
        page.Paragraph(
            Invariant($"Each row from {labelOf(firstRow + options.Window)} ")
                + Invariant($"on is forecast from the {options.Window} before it. ")
                + "The tests give p-values; a star marks a model rejected at 5%. "
                + Invariant($"The light is for the last {Coverage.LightRows} forecasts, with their exceptions.")
        );
        page.Table([
            .. Names,
            Column.Figures("Exceptions", coverages.Select(each => each.Exceptions)),
            Column.Figures("Expected", coverages.Select(each => Units.Fixed(each.Expected, 1))),
            .. Tests.Select(test => Column.Figures(test.Title, coverages.Select(test.Of).Select(ShowPValue))),
            Column.Text("Light", coverages.Select(ShowLight)),
        ]);
    }

    private void WriteScores(IPage page)
    {
        page.Heading("Scores");
        page.Paragraph(
            "Lower is better, and in brackets is the rank among the methods; a small gap may be noise. "
                + $"The expectile is at {Units.StatedPercent(options.Tau)}."
        );
        page.Table([.. Names, .. Scores.Select(score => RankedColumn(score.Title, score.Of))]);
    }

    // Each score, with its rank among the methods for the same position.
    private Column RankedColumn(string header, Func<ForecastCheck, double> scoreOf)
    {
        string Cell(string name, double score)
        {
            int rank = 1 + rows.Count(row => row.Name == name && scoreOf(row.Check) < score);
            return double.IsNaN(score) ? "n/a" : Invariant($"{score:0.0000e+0} ({rank})");
        }

        return Column.Figures(header, rows.Select(row => Cell(row.Name, scoreOf(row.Check))));
    }

    private void WriteMeanForecasts(IPage page)
    {
        Column Mean(string header, Func<RiskForecast, double> figure) =>
            units.Column(header, rows.Select(row => row.Check.Forecasts.Average(figure)));

        page.Heading("Mean forecasts");
        page.Paragraph(units.Caption);
        page.Table([
            .. Names,
            Mean("VaR", each => each.ValueAtRisk),
            Mean("ES", each => each.ExpectedShortfall),
            Mean("Expectile", each => each.Expectile),
        ]);
        if (!units.IsMoney && rows.Any(row => row.Check.Forecasts.Average(each => each.ExpectedShortfall) > 1))
        {
            page.Paragraph(Units.BeyondCapital("the normal distribution"));
        }
    }
}
