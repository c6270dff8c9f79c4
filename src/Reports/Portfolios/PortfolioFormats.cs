using System.Text.Json;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>How portfolios appear in each format, whichever command found them.</summary>
internal sealed class PortfolioFormats(
    IReadOnlyList<NamedMeasure> measures,
    Units units,
    PortfolioProblem problem,
    Account? account
)
{
    private static readonly string[] Fields = ["objective", "target", "mean", "risk", "lowerBound", "status", "engine"];

    public IReadOnlyList<NamedMeasure> Measures => measures;

    public Units Units => units;

    public MandateFormats Mandate { get; } = new(problem, account, units);

    public static string StatusOf(Portfolio portfolio) =>
        portfolio.Status == SolveStatus.Optimal ? "optimal" : "unproven";

    /// <summary>A row per portfolio: its mean, its risk under each measure, and what is proven.</summary>
    public Column[] Columns(IReadOnlyList<ScoredPortfolio> rows) =>
        [
            .. units.MeanColumns(rows.Select(row => row.Portfolio.Mean)),
            .. Scores.Columns(measures, rows.Select(row => row.Scores), units),
            .. rows[0].Goal is { ValueColumn: { } column } stated
                ? [column(rows.Select(row => stated.Goal.ValueOf(row.Portfolio)))]
                : (Column[])[],
            .. Mandate.Columns(rows),
            Column.Figures("Held", rows.Select(row => row.Portfolio.Weights.Count(weight => weight.Value != 0))),
            Column.Text("Status", rows.Select(row => StatusOf(row.Portfolio))),
        ];

    /// <summary>Names the objectives that are missing from the tables.</summary>
    public void WriteUnanswered(IPage page, IEnumerable<NamedMeasure> answered)
    {
        if (measures.Except(answered).Select(each => each.Title).ToArray() is [_, ..] missing)
        {
            page.Paragraph($"No answer for {string.Join(", ", missing)}: see the notes.");
        }
    }

    public void WriteCsv(CsvRows csv, IReadOnlyList<ScoredPortfolio> rows)
    {
        string[] header = [.. Fields, .. measures.Select(each => each.Key)];
        AssetList assets = rows[0].Portfolio.Weights.Assets;
        string[] extras = [.. Extras(rows[0]).Select(field => field.Name)];
        string prefix = assets.Intersect([.. header, .. extras]).Any() ? "weight:" : "";
        csv.Text(header).Text(assets.Select(asset => prefix + asset)).Text(extras).EndRow();
        foreach (ScoredPortfolio row in rows)
        {
            (NamedMeasure objective, Portfolio portfolio, Scores scores) = row;
            csv.Text(objective.Key)
                .Numbers(row.Target?.Mean ?? double.NaN, portfolio.Mean, portfolio.Risk, portfolio.LowerBound)
                .Text(EnumName.Of(portfolio.Status), NameOf(portfolio.Engine))
                .Numbers(scores.Values)
                .Numbers(portfolio.Weights.Values)
                .Numbers([.. Extras(row).Select(field => field.Value)])
                .EndRow();
        }
    }

    /// <summary>Writes the properties of a portfolio into an open object.</summary>
    public void WriteJson(Utf8JsonWriter json, ScoredPortfolio row)
    {
        Portfolio portfolio = row.Portfolio;
        json.WriteString("objective", row.Objective.Key);
        json.WriteFigure("target", row.Target?.Mean);
        json.WriteFigure("mean", portfolio.Mean);
        json.WriteFigure("risk", portfolio.Risk);
        json.WriteFigure("lowerBound", portfolio.LowerBound);
        json.WriteString("status", EnumName.Of(portfolio.Status));
        json.WriteString("engine", NameOf(portfolio.Engine));
        json.WriteFigures("weights", portfolio.Weights);
        json.WriteFigures("measures", measures, row.Scores.Values);
        if (row.Goal is { } stated)
        {
            json.WriteStartObject("goal");
            json.WriteString("name", stated.Key);
            json.WriteFigure("parameter", stated.Parameter);
            json.WriteFigure("value", stated.Goal.ValueOf(portfolio));
            json.WriteEndObject();
        }

        Mandate.WriteJson(json, portfolio);
        json.WriteStrings("notes", row.Notes);
    }

    /// <summary>
    /// Writes the frontiers. <paramref name="more"/> adds properties to a point, given the positions of its frontier
    /// and of itself.
    /// </summary>
    public void WriteFrontiers(Utf8JsonWriter json, IEnumerable<Answer> frontiers, Action<int, int>? more = null) =>
        json.WriteObjects("frontiers", frontiers.Index(), frontier =>
        {
            json.WriteString("objective", frontier.Item.Objective.Key);
            json.WriteObjects("points", frontier.Item.Points.Index(), point =>
            {
                WriteJson(json, point.Item);
                more?.Invoke(frontier.Index, point.Index);
            });
            json.WriteStrings("notes", frontier.Item.Notes);
        });

    // As --engine spells it.
    private static string NameOf(Engine engine) => engine == Engine.OrTools ? "ortools" : EnumName.Of(engine);

    // The CSV columns after the weights.
    private IEnumerable<(string Name, double Value)> Extras(ScoredPortfolio row) =>
        row.Goal is { } stated
            ? Mandate.CsvFields(row.Portfolio).Prepend(("goal", stated.Goal.ValueOf(row.Portfolio)))
            : Mandate.CsvFields(row.Portfolio);
}
