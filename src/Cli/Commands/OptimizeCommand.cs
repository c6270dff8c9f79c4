using System.CommandLine;
using System.Text.Json;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>optimize</c>: one portfolio per objective.</summary>
internal sealed class OptimizeCommand : PortoptCommand
{
    private readonly Option<double?> targetReturn;
    private readonly ProblemOptions options;

    public OptimizeCommand()
        : base(
            "optimize",
            "Find the portfolio of least risk for each objective.",
            "portopt optimize prices.csv --max-weight 10%",
            "portopt optimize prices.csv --risk es:0.025 --target-return 0.3% --out portfolio.json")
    {
        targetReturn = this.AddNumber("--target-return", "X", "The least mean return per period.");
        options = new ProblemOptions(this);
        AddOutputOptions();
    }

    protected override IResult Run(Session session)
    {
        NamedMeasure[] objectives = options.Objectives(session);
        PortfolioProblem problem = options.Read(session, objectives);
        ReturnTarget? target = session.Get(targetReturn) is double mean ? ReturnTarget.AtLeast(mean) : null;
        IReadOnlyList<Answer> answers = new Answers(session, problem, objectives)
            .Solve((objective, progress) => ([problem.Optimize(objective, target, progress, session.Token)], []));
        return new Result([.. answers.Select(answer => answer.Points[0])], new PortfolioFormats(objectives, session.Units));
    }

    private sealed class Result(IReadOnlyList<ScoredPortfolio> portfolios, PortfolioFormats formats) : IResult
    {
        public void WriteText(IPage page)
        {
            Units units = formats.Units;
            page.Heading(portfolios[0].Portfolio.Target is { } target ? $"Least risk with a mean of at least {units.Format(target.Mean)}" : "Least risk");
            page.Paragraph(units.Caption);
            page.Table([Column.Text("Objective", portfolios.Select(row => row.Objective.Title)), .. formats.Columns(portfolios)]);
            foreach ((NamedMeasure objective, Portfolio portfolio, _) in portfolios.Where(row => row.Portfolio.Status != SolveStatus.Optimal))
            {
                page.Paragraph($"{objective.Title} is unproven: a portfolio with less may exist"
                    + (double.IsFinite(portfolio.LowerBound) ? $", but none below {units.Format(portfolio.LowerBound)}." : "."));
            }

            formats.WriteUnanswered(page, portfolios.Select(row => row.Objective));
            page.Heading("Weights");
            page.Table(WeightTable.Of([.. portfolios.Select(row => (row.Objective.Title, row.Portfolio.Weights))]));
        }

        public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, portfolios);

        public void WriteJson(Utf8JsonWriter json) => json.WriteObjects("portfolios", portfolios, row => formats.WriteJson(json, row));
    }
}
