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

    public void WriteText(IPage page)
    {
        Column[] names =
        [
            Column.Text("Name", rows.Select(row => row.Name)),
            Column.Text("Method", rows.Select(row => EnumName.Of(row.Check.Method))),
        ];
        Coverage[] coverages = [.. rows.Select(row => row.Check.Coverage)];
        page.Heading(Invariant($"Exceptions to VaR {100 * options.Alpha:G6}%"));
        page.Paragraph(
            Invariant($"Each row from {labelOf(firstRow + options.Window)} ")
                + Invariant($"on is forecast from the {options.Window} before it. ")
                + "The tests give p-values; a star marks a model rejected at 5%. "
                + Invariant($"The light is for the last {Coverage.LightRows} forecasts, with their exceptions.")
        );
        page.Table([
            .. names,
            Column.Figures("Exceptions", coverages.Select(each => each.Exceptions)),
            Column.Figures("Expected", coverages.Select(each => Units.Fixed(each.Expected, 1))),
            .. Tests.Select(test =>
                Column.Figures(
                    test.Title,
                    coverages.Select(test.Of).Select(each => Units.Fixed(each.PValue, 3, each.Rejects ? "*" : " "))
                )
            ),
            Column.Text(
                "Light",
                coverages.Select(each =>
                    each.Light is { } light ? Invariant($"{EnumName.Of(light)} ({each.RecentExceptions})") : "n/a"
                )
            ),
        ]);

        page.Heading("Scores");
        page.Paragraph(
            "Lower is better, and in brackets is the rank among the methods; a small gap may be noise. "
                + Invariant($"The expectile is at {100 * options.Tau:G6}%.")
        );
        page.Table([
            .. names,
            .. Scores.Select(score =>
                Column.Figures(score.Title, rows.Select(row => Ranked(row.Name, score.Of(row.Check), score.Of)))
            ),
        ]);

        page.Heading("Mean forecasts");
        page.Paragraph(units.Caption);
        Column Mean(string header, Func<RiskForecast, double> figure) =>
            units.Column(header, rows.Select(row => row.Check.Forecasts.Average(figure)));
        page.Table([
            .. names,
            Mean("VaR", each => each.ValueAtRisk),
            Mean("ES", each => each.ExpectedShortfall),
            Mean("Expectile", each => each.Expectile),
        ]);
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("name", "method", "period", "return", "var", "es", "expectile", "exception").EndRow();
        foreach ((string name, ForecastCheck check) in rows)
        {
            foreach (RiskForecast each in check.Forecasts)
            {
                csv.Text(name, EnumName.Of(check.Method), labelOf(firstRow + each.Row))
                    .Numbers(
                        each.Return,
                        each.ValueAtRisk,
                        each.ExpectedShortfall,
                        each.Expectile,
                        each.IsException ? 1 : 0
                    )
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
            foreach ((string key, _, Func<Coverage, LikelihoodRatio> of) in Tests)
            {
                json.WriteFigures(key, [new("statistic", of(coverage).Statistic), new("pValue", of(coverage).PValue)]);
            }

            json.WriteFigure("recentExceptions", coverage.RecentExceptions);
            json.WriteString("light", coverage.Light is { } light ? EnumName.Of(light) : null);
            json.WriteFigures("scores", Scores.Select(score => KeyValuePair.Create(score.Key, score.Of(row.Check))));
        });
    }

    private string Ranked(string name, double score, Func<ForecastCheck, double> of) =>
        double.IsNaN(score)
            ? "n/a"
            : Invariant($"{score:0.0000e+0} ({1 + rows.Count(row => row.Name == name && of(row.Check) < score)})");
}
