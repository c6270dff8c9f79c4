using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Measuring;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>measure</c>: the risk of each asset, or of one portfolio.</summary>
internal sealed class MeasureCommand : PortoptCommand
{
    private readonly HeldWeights weights;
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
        weights = new HeldWeights(this);
        risk = new RiskOptions(this, RiskOptions.Default, Enum.GetValues<QuantileConvention>());
        capital = new CapitalOptions(this);
        model = new ModelOptions(this);
        AddOutputOptions();
    }

    protected override IResult Run(Session session)
    {
        NamedMeasure[] measures = model.Titled(
            session,
            risk.Read(session, model.DefaultRisk(session) ?? capital.DefaultRisk(session))
        );
        PortfolioProblem problem = model.Read(session, measures);
        CapitalPlan? plan = capital.Read(session, problem, measures);
        MeasureRow[] rows = Array.ConvertAll(weights.Read(session, problem.Assets), held =>
        {
            session.Token.ThrowIfCancellationRequested();
            CapitalWindow[] windows =
                plan is not null && problem.Scenarios is { } scenarios
                    ? plan.Measure(scenarios.OutcomesOf(held.Weights))
                    : [];
            return new MeasureRow(
                held.Name,
                problem.MeanOf(held.Weights),
                Scores.Of(problem, measures, held.Weights),
                windows
            );
        });
        session.NoteAll(
            rows.SelectMany(row => row.Notes, (row, note) => (row.Name, Note: note))
                .GroupBy(each => each.Note, each => each.Name)
                .Select(same => $"{string.Join(", ", same)}: {same.Key}")
        );
        return new MeasureResult(rows, measures, session.Units, plan);
    }
}
