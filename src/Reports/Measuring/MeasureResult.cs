using System.Text.Json;
using PortfolioOpt.Measures.Gambles;

namespace PortfolioOpt.Reports.Measuring;

/// <summary>
/// One asset or portfolio. Its windows are empty without a capital, and otherwise end with the whole history.
/// </summary>
internal sealed record MeasureRow(string Name, double Mean, Scores Scores, CapitalWindow[] Windows)
{
    /// <summary>Why any of its figures is not finite.</summary>
    public IEnumerable<string> Notes =>
        Scores
            .Notes.Concat(
                Windows
                    .Where(window => double.IsInfinity(window.Risk.FosterHart.Value))
                    .Select(window =>
                        window == Windows[^1]
                            ? window.Risk.FosterHart.Reason
                            : $"In some windows, {window.Risk.FosterHart.Reason}"
                    )
            )
            .Distinct();
}

/// <summary>What <c>measure</c> found.</summary>
internal sealed class MeasureResult(MeasureRow[] rows, NamedMeasure[] measures, Units units, CapitalPlan? capital)
    : IResult
{
    public void WriteText(IPage page)
    {
        page.Paragraph(units.Caption);
        page.Table([
            Column.Text("Name", rows.Select(row => row.Name)),
            .. units.MeanColumns(rows.Select(row => row.Mean)),
            .. Scores.Columns(measures, rows.Select(row => row.Scores), units),
        ]);
        if (capital is null)
        {
            return;
        }

        (string Name, CapitalWindow Window)[] lines =
        [
            .. rows.SelectMany(row => row.Windows, (row, window) => (row.Name, window)),
        ];
        var money = new Units(IsMoney: true, PeriodsPerYear: null);
        page.Heading(Invariant($"In money, on a capital of {capital.Amount:#,0.##}"));
        page.Paragraph(
            Invariant($"{capital.ValueAtRisk.Title} looks {capital.Horizon} period(s) ahead, ")
                + "scaled from one period by the square root of time. "
                + "Foster-Hart is the wealth needed to hold the capital period after period."
                + (capital.Windows.Length > 0 ? " Each window is the last rows of the history." : "")
        );
        page.Table(
            Column.Text("Name", lines.Select(line => line.Name)),
            Column.Figures("Rows", lines.Select(line => line.Window.Rows)),
            units.Column("Mean", lines.Select(line => line.Window.Mean)),
            money.Column("Normal VaR", lines.Select(line => line.Window.Risk.NormalValueAtRisk)),
            money.Column("Historical VaR", lines.Select(line => line.Window.Risk.HistoricalValueAtRisk)),
            Column.Figures(
                "Foster-Hart",
                money
                    .Format(lines.Select(line => line.Window.Risk.FosterHart.Value))
                    .Zip(lines, (figure, line) =>
                        line.Window.Risk.FosterHart.Case == RiskinessCase.MeanNotPositive
                            ? "infinite: mean <= 0"
                            : figure
                    )
            )
        );
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("name", "mean")
            .Text(measures.Select(each => each.Key))
            .Text(capital is null ? [] : ["window_rows", "window_mean", "normal_var", "historical_var", "foster_hart"])
            .EndRow();
        foreach (MeasureRow row in rows)
        {
            foreach (CapitalWindow? window in row.Windows.DefaultIfEmpty())
            {
                csv.Text(row.Name)
                    .Numbers(row.Mean)
                    .Numbers(row.Scores.Values)
                    .Numbers(
                        window is null
                            ? []
                            :
                            [
                                window.Rows,
                                window.Mean,
                                window.Risk.NormalValueAtRisk,
                                window.Risk.HistoricalValueAtRisk,
                                window.Risk.FosterHart.Value,
                            ]
                    )
                    .EndRow();
            }
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        if (capital is not null)
        {
            json.WriteFigures(
                "capital",
                [
                    new("amount", capital.Amount),
                    new("horizon", capital.Horizon),
                    new("tailProbability", capital.ValueAtRisk.Alpha),
                ]
            );
        }

        json.WriteObjects("rows", rows, row =>
        {
            json.WriteString("name", row.Name);
            json.WriteFigure("mean", row.Mean);
            json.WriteFigures("measures", measures, row.Scores.Values);
            if (capital is not null)
            {
                json.WriteObjects("windows", row.Windows, window => WriteWindow(json, window));
            }

            json.WriteStrings("notes", row.Notes);
        });
    }

    private static void WriteWindow(Utf8JsonWriter json, CapitalWindow window)
    {
        json.WriteNumber("rows", window.Rows);
        json.WriteFigure("mean", window.Mean);
        json.WriteFigure("normalVaR", window.Risk.NormalValueAtRisk);
        json.WriteFigure("historicalVaR", window.Risk.HistoricalValueAtRisk);
        json.WriteFigure("fosterHart", window.Risk.FosterHart.Value);
    }
}
