using System.Text.Json;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;

namespace PortfolioOpt.Reports.Portfolios;

/// <summary>How portfolios appear in each format, whichever command found them.</summary>
internal sealed class PortfolioFormats(
    IReadOnlyList<NamedMeasure> measures,
    Units units,
    PortfolioProblem problem,
    ShareAccount? account
)
{
    private static readonly string[] Fields = ["objective", "target", "mean", "risk", "lowerBound", "status", "engine"];

    public IReadOnlyList<NamedMeasure> Measures => measures;

    public Units Units => units;

    public MandateFormats Mandate { get; } = new(problem, account, units);

    public DrawdownFormats Drawdowns { get; } = new(measures, units);

    public static string StatusOf(Portfolio portfolio) =>
        portfolio.Status == SolveStatus.Optimal ? "optimal" : "unproven";

    public static int HoldingsOf(Portfolio portfolio) => portfolio.Weights.Count(weight => weight.Value != 0);

    /// <summary>The colour and symbol of an objective, the same in every chart.</summary>
    public SeriesStyle StyleOf(NamedMeasure objective) =>
        SeriesStyle.OfMeasure(measures.TakeWhile(each => each != objective).Count());

    /// <summary>A row per portfolio: its mean, its risk under each measure, and what is proven.</summary>
    public IReadOnlyList<Column> Columns(IReadOnlyList<ScoredPortfolio> rows)
    {
        List<Column> columns = [.. Mandate.MeanColumns([.. rows.Select(row => row.Portfolio)])];
        columns.AddRange(units.RiskColumns(measures, rows.Select(row => row.Scores)));
        if (rows[0].Goal is { ValueColumn: { } valueColumn } stated)
        {
            columns.Add(valueColumn(rows.Select(row => stated.Goal.ValueOf(row.Portfolio))));
        }

        columns.AddRange(Mandate.Columns(rows));
        columns.Add(Column.Figures("Held", rows.Select(row => HoldingsOf(row.Portfolio))));
        columns.Add(Column.Text("Status", rows.Select(row => StatusOf(row.Portfolio))));
        columns.AddRange(BoundFormats.Columns(units, [.. rows.Select(row => row.Portfolio)]));
        return columns;
    }

    /// <summary>The same table, with each row named by its objective.</summary>
    public Column[] ByObjective(IReadOnlyList<ScoredPortfolio> rows) =>
        [Column.Text("Objective", rows.Select(row => row.Objective.Title)), .. Columns(rows)];

    /// <summary>Names the objectives that are missing from the tables.</summary>
    public void WriteUnanswered(IPage page, IEnumerable<NamedMeasure> answered)
    {
        string[] missing = [.. measures.Except(answered).Select(each => each.Title)];
        if (missing.Length > 0)
        {
            page.Paragraph($"No answer for {string.Join(", ", missing)}: see the notes.");
        }
    }

    public void WriteCsv(CsvRows csv, IReadOnlyList<ScoredPortfolio> rows)
    {
        string[] header = [.. Fields, .. measures.Select(each => each.Key)];
        AssetList assets = rows[0].Portfolio.Weights.Assets;
        string[] extras = [.. Extras(rows[0]).Select(field => field.Name)];

        // An asset may have the name of another column.
        string prefix = assets.Intersect([.. header, .. extras]).Any() ? "weight:" : "";
        csv.Text(header).Text(assets.Select(asset => prefix + asset)).Text(extras).EndRow();
        foreach (ScoredPortfolio row in rows)
        {
            Portfolio portfolio = row.Portfolio;
            csv.Text(row.Objective.Key)
                .Numbers(row.Target?.Mean ?? double.NaN, portfolio.Mean, portfolio.Risk, portfolio.LowerBound)
                .Text(EnumName.Of(portfolio.Status), NameOf(portfolio.Engine))
                .Numbers(row.Scores.Values)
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
        Drawdowns.WriteJson(json, row.Scores);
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
    /// Writes the frontiers. <paramref name="addToPoint"/> is given the index of a frontier and of a point on it, and
    /// adds properties to that point.
    /// </summary>
    public void WriteFrontiers(
        Utf8JsonWriter json,
        IEnumerable<Answer> frontiers,
        Action<int, int>? addToPoint = null
    ) => json.WriteObjects("frontiers", frontiers.Index(), frontier =>
        {
            json.WriteString("objective", frontier.Item.Objective.Key);
            json.WriteObjects("points", frontier.Item.Points.Index(), point =>
            {
                WriteJson(json, point.Item);
                addToPoint?.Invoke(frontier.Index, point.Index);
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
