using System.Text.Json;
using PortfolioOpt.Analysis;

namespace PortfolioOpt.Reports.Gambles;

/// <summary>What <c>gamble</c> found.</summary>
/// <param name="rows">The gamble; for a tree, every node, the root first.</param>
/// <param name="measures">The measures asked for.</param>
/// <param name="units">The unit of a history; null for a stated gamble, whose figures are plain numbers.</param>
/// <param name="riskiness">The Foster-Hart riskiness of the first row; null if nothing asked for it.</param>
/// <param name="play">The simulations, if any.</param>
internal sealed class GambleResult(
    GambleRow[] rows,
    NamedMeasure[] measures,
    Units? units,
    Riskiness? riskiness,
    PlayResult? play
) : IResult, IReport
{
    // The outcomes of a stated gamble are amounts, which do not compound.
    private readonly DrawdownFormats drawdowns = new(measures, units ?? Units.Money);

    public string Title => play is null ? "The risk of a gamble" : "A gamble, played again and again";

    private bool IsTree => rows[0].Gamble.Node is not null;

    public void WriteText(IPage page)
    {
        if (IsTree)
        {
            WriteTree(page);
        }
        else
        {
            WriteSingle(page, rows[0]);
        }

        play?.WriteText(page, Amounts);
    }

    public void WriteReport(HtmlPage page) => WriteText(page);

    public void WriteCsv(CsvRows csv)
    {
        if (play is not null)
        {
            play.WriteCsv(csv);
            return;
        }

        csv.Text(IsTree ? ["name", "step", "probability", "mean"] : ["name", "mean"])
            .Text(measures.Select(each => each.Key))
            .EndRow();
        foreach ((Gamble gamble, RiskScores scores) in rows)
        {
            csv.Text(gamble.Name)
                .Numbers(gamble.Node is { } node ? [node.Depth, node.Probability] : [])
                .Numbers(gamble.Distribution.Mean)
                .Numbers(scores.Values)
                .EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        WriteRisks(json, rows[0]);
        if (riskiness is not null)
        {
            json.WriteString("fosterHartCase", EnumName.Of(riskiness.Case));
        }

        if (IsTree)
        {
            json.WriteObjects("nodes", rows, row =>
            {
                json.WriteString("name", row.Gamble.Name);
                json.WriteFigure("step", row.Gamble.Node?.Depth);
                json.WriteFigure("probability", row.Gamble.Node?.Probability);
                WriteRisks(json, row);
            });
        }

        play?.WriteJson(json);
    }

    private void WriteRisks(Utf8JsonWriter json, GambleRow row)
    {
        json.WriteFigure("mean", row.Gamble.Distribution.Mean);
        json.WriteFigures("measures", measures, row.Scores.Values);
        drawdowns.WriteJson(json, row.Scores);
    }

    private void WriteTree(IPage page)
    {
        page.Paragraph("Each row is the gamble on the total payoff, given that its node is reached.");
        page.Table([
            Column.Text("Node", rows.Select(row => row.Gamble.Name)),
            Column.Figures("Step", rows.Select(row => row.Gamble.Node?.Depth ?? 0)),
            Amounts("Probability", rows.Select(row => row.Gamble.Node?.Probability ?? 1)),
            Amounts("Mean", rows.Select(row => row.Gamble.Distribution.Mean)),
            .. measures.Select((each, m) => Amounts(each.Title, rows.Select(row => row.Scores.Values[m]))),
        ]);
    }

    private void WriteSingle(IPage page, GambleRow row)
    {
        List<(string Title, double Value)> figures = [("Mean", row.Gamble.Distribution.Mean)];
        foreach ((int m, NamedMeasure each) in measures.Index())
        {
            figures.Add((each.Title, row.Scores.Values[m]));
            if (drawdowns.HasCompounded(m))
            {
                figures.Add((drawdowns.CompoundedTitle(m), row.Scores.Compounded[m]));
            }
        }

        page.Paragraph(units?.Caption ?? "Figures are in the unit of the gamble.");
        page.Table(
            Column.Text("Figure", figures.Select(figure => figure.Title)),
            Amounts(units is null ? "Value" : row.Gamble.Name, figures.Select(figure => figure.Value))
        );
        if (riskiness is { Value: < double.PositiveInfinity })
        {
            page.Paragraph(riskiness.Reason);
        }
    }

    private Column Amounts(string header, IEnumerable<double> values) =>
        units?.Column(header, values) ?? Column.Figures(header, values.Select(TenDigits));

    // A stated gamble is exact, so ten digits of its figures mean something. Adding 0 turns a negative zero into 0.
    private static string TenDigits(double value) =>
        double.IsFinite(value) ? Invariant($"{value + 0:G10}") : Units.Fixed(value, 0);
}
