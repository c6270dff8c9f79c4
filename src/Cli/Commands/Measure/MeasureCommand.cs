using PortfolioOpt.Analysis;
using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Measuring;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>measure</c>: the risk of each asset, or of one portfolio.</summary>
internal sealed class MeasureCommand : PortoptCommand
{
    private readonly WeightsOption weights;
    private readonly RiskOptions risk;
    private readonly CapitalOptions capital;
    private readonly ModelOptions model;

    public MeasureCommand()
        : base(
            "measure",
            "Measure the risk of each asset, or of one portfolio.",
            "portopt measure prices.csv",
            "portopt measure prices.csv --weights holdings.csv --risk var:1%,es:2.5%",
            "portopt measure prices.csv --capital 10000 --horizon 10 --windows 100,150,..."
        )
    {
        weights = new WeightsOption(this);
        risk = new RiskOptions(this, RiskOptions.Default, Enum.GetValues<QuantileConvention>());
        capital = new CapitalOptions(this);
        model = new ModelOptions(this);
        AddOutputOptions();
    }

    protected override IResult Run(Session session)
    {
        string? defaultRisk = model.DefaultRisk(session) ?? capital.DefaultRisk(session);
        NamedMeasure[] measures = model.Titled(session, risk.Read(session, defaultRisk));
        weights.Declare(session);
        PortfolioProblem problem = model.Read(session, measures);
        CapitalPlan? plan = capital.Read(session, problem, measures);
        List<MeasureRow> rows = [];
        foreach ((string name, AssetVector held) in weights.Read(session, problem.Assets))
        {
            session.Token.ThrowIfCancellationRequested();
            CapitalWindow[] windows = plan?.Measure(problem.Scenarios!.OutcomesOf(held)) ?? [];
            rows.Add(new MeasureRow(name, problem.MeanOf(held), RiskScores.Of(problem, measures, held), windows));
        }

        var notes = rows.SelectMany(row => row.Notes, (row, note) => (row.Name, note));
        session.NoteGrouped(notes, (names, note) => $"{string.Join(", ", names)}: {note}");
        var drawdowns = new DrawdownFormats(measures, session.Units);
        session.NoteAll(drawdowns.Sentences(rows.ConvertAll(row => (row.Name, row.Scores))));
        return new MeasureResult([.. rows], measures, session.Units, plan);
    }
}
