using System.CommandLine;
using System.Text.Json;
using PortfolioOpt.Data;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>measure</c>: the risk of each asset, or of one portfolio.</summary>
internal sealed class MeasureCommand : PortoptCommand
{
    private const double SumTolerance = 1e-6;

    private readonly Option<string?> weights;
    private readonly RiskOptions risk;
    private readonly ModelOptions model;

    public MeasureCommand()
        : base(
            "measure",
            "Measure the risk of each asset, or of one portfolio.",
            "portopt measure prices.csv",
            "portopt measure prices.csv --weights holdings.csv --risk var:1%,es:2.5%")
    {
        weights = this.AddText("--weights", "FILE", "A portfolio as asset,weight rows. An asset without a row is not held.");
        risk = new RiskOptions(this);
        model = new ModelOptions(this);
        AddOutputOptions();
    }

    protected override IResult Run(Session session)
    {
        NamedMeasure[] measures = risk.Read(session, model.DefaultRisk(session));
        PortfolioProblem problem = model.Read(session, measures);
        Row RowOf(string name, AssetVector held)
        {
            session.Token.ThrowIfCancellationRequested();
            return new Row(name, problem.MeanOf(held), Scores.Of(problem, measures, held));
        }

        Row[] rows = session.Get(weights) is { } path
            ? [RowOf("portfolio", ReadWeights(session, path, problem.Assets))]
            : [.. problem.Assets.Select(asset => RowOf(asset, new AssetVector([asset], [1])))];
        session.NoteAll(rows
            .SelectMany(row => row.Scores.Notes, (row, note) => (row.Name, Note: note))
            .GroupBy(each => each.Note, each => each.Name)
            .Select(same => $"{string.Join(", ", same)}: {same.Key}"));
        return new Result(rows, measures, session.Units);
    }

    private static AssetVector ReadWeights(Session session, string path, AssetList assets)
    {
        List<string> notices = [];
        AssetVector held = AssetVectorFile.Read(session.Reads(path), notices).AlignTo(assets, path, missing: 0);
        session.NoteAll(notices);
        double sum = held.Sum(weight => weight.Value);
        session.Note(Math.Abs(sum - 1) > SumTolerance
            ? Invariant($"The weights in {path} sum to {sum:G6}, not 1, and are measured as they are. For percentages, write 25% or 0.25.")
            : null);
        return held;
    }

    private sealed record Row(string Name, double Mean, Scores Scores);

    private sealed class Result(Row[] rows, NamedMeasure[] measures, Units units) : IResult
    {
        public void WriteText(IPage page)
        {
            page.Paragraph(units.Caption);
            page.Table(
            [
                Column.Text("Name", rows.Select(row => row.Name)),
                .. units.MeanColumns(rows.Select(row => row.Mean)),
                .. Scores.Columns(measures, rows.Select(row => row.Scores), units),
            ]);
        }

        public void WriteCsv(CsvRows csv)
        {
            csv.Text("name", "mean").Text(measures.Select(each => each.Key)).EndRow();
            Array.ForEach(rows, row => csv.Text(row.Name).Numbers(row.Mean).Numbers(row.Scores.Values).EndRow());
        }

        public void WriteJson(Utf8JsonWriter json) => json.WriteObjects("rows", rows, row =>
        {
            json.WriteString("name", row.Name);
            json.WriteFigure("mean", row.Mean);
            json.WriteFigures("measures", measures, row.Scores.Values);
            json.WriteStrings("notes", row.Scores.Notes);
        });
    }
}
