using System.Text.Json;
using PortfolioOpt.Analysis;
using PortfolioOpt.Measures.Gambles;

namespace PortfolioOpt.Reports.Measuring;

/// <summary>
/// One asset or portfolio. Its windows are empty without a capital, and otherwise end with the whole history.
/// </summary>
internal sealed record MeasureRow(string Name, double Mean, RiskScores Scores, CapitalWindow[] Windows)
{
    /// <summary>Why any of its figures is not finite.</summary>
    public IEnumerable<string> Notes
    {
        get
        {
            IEnumerable<CapitalWindow> infinite = Windows.Where(window =>
                double.IsInfinity(window.Risk.FosterHart.Value)
            );
            return Scores.Notes.Concat(infinite.Select(WhyInfinite)).Distinct();
        }
    }

    private string WhyInfinite(CapitalWindow window) =>
        window == Windows[^1] ? window.Risk.FosterHart.Reason : $"In some windows, {window.Risk.FosterHart.Reason}";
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
            .. units.RiskColumns(measures, rows.Select(row => row.Scores)),
        ]);
        if (rows.Any(HasRiskinessAboveCapital))
        {
            page.Paragraph("A riskiness is the wealth needed to hold the position, not a loss, so it can pass 100%.");
        }

        if (capital is not null)
        {
            WriteInMoney(page, capital);
        }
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
                csv.Text(row.Name).Numbers(row.Mean).Numbers(row.Scores.Values);
                if (window is (int length, double mean, CapitalRisk risk))
                {
                    csv.Numbers(length, mean);
                    csv.Numbers(risk.NormalValueAtRisk, risk.HistoricalValueAtRisk, risk.FosterHart.Value);
                }

                csv.EndRow();
            }
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        if (capital is not null)
        {
            json.WriteStartObject("capital");
            json.WriteFigure("amount", capital.Amount);
            json.WriteFigure("horizon", capital.Horizon);
            json.WriteFigure("tailProbability", capital.ValueAtRisk.Alpha);
            json.WriteEndObject();
        }

        json.WriteObjects("rows", rows, row =>
        {
            json.WriteString("name", row.Name);
            json.WriteFigure("mean", row.Mean);
            json.WriteFigures("measures", measures, row.Scores.Values);
            new DrawdownFormats(measures, units).WriteJson(json, row.Scores);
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

    private static Column FosterHartColumn(Riskiness[] riskinesses)
    {
        static string Cell(Riskiness riskiness, string figure) =>
            riskiness.Case == RiskinessCase.MeanNotPositive ? "infinite: mean <= 0" : figure;
        string[] figures = Units.Money.Format(riskinesses.Select(each => each.Value));
        return Column.Figures("Foster-Hart", riskinesses.Zip(figures, Cell));
    }

    private void WriteInMoney(IPage page, CapitalPlan plan)
    {
        page.Heading(Invariant($"In money, on a capital of {plan.Amount:#,0.##}"));
        page.Paragraph(
            Invariant($"{plan.ValueAtRisk.Title} looks {plan.Horizon} period(s) ahead, ")
                + "scaled from one period by the square root of time. "
                + "Foster-Hart is the wealth needed to hold the capital period after period."
                + (plan.Windows.Length > 0 ? " Each window is the last rows of the history." : "")
        );

        CapitalWindow[] windows = [.. rows.SelectMany(row => row.Windows)];
        page.Table(
            Column.Text("Name", rows.SelectMany(row => Enumerable.Repeat(row.Name, row.Windows.Length))),
            Column.Figures("Rows", windows.Select(window => window.Rows)),
            units.Column("Mean", windows.Select(window => window.Mean)),
            Units.Money.Column("Normal VaR", windows.Select(window => window.Risk.NormalValueAtRisk)),
            Units.Money.Column("Historical VaR", windows.Select(window => window.Risk.HistoricalValueAtRisk)),
            FosterHartColumn([.. windows.Select(window => window.Risk.FosterHart)])
        );
        IEnumerable<CapitalRisk> risks = windows.Select(window => window.Risk);
        if (risks.Any(risk => Math.Max(risk.NormalValueAtRisk, risk.HistoricalValueAtRisk) > plan.Amount))
        {
            page.Paragraph(Units.BeyondCapital("the square root of time or the normal distribution"));
        }
    }

    private bool HasRiskinessAboveCapital(MeasureRow row)
    {
        static bool IsAbove(NamedMeasure each, double risk) =>
            each.Measure is FosterHart or AumannSerrano && risk is > 1 and < double.PositiveInfinity;
        return !units.IsMoney && measures.Zip(row.Scores.Values, IsAbove).Contains(true);
    }
}
