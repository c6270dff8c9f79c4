using System.Text.Json;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>optimize</c>: one portfolio per objective.</summary>
internal sealed class OptimizeCommand : PortoptCommand
{
    private readonly GoalOptions goals;
    private readonly ShareOptions shares;
    private readonly ProblemOptions options;

    public OptimizeCommand()
        : base(
            "optimize",
            "Find one portfolio per objective: of least risk, or best for a goal.",
            "portopt optimize prices.csv --max-weight 10%",
            "portopt optimize prices.csv --risk es:0.025 --target-return 0.3% --out portfolio.json",
            "portopt optimize prices.csv --risk volatility --max-ratio --risk-free 0.05% --shrink-means",
            "portopt optimize prices.csv --risk volatility --benchmark Index --max-assets 10",
            "portopt optimize prices.csv --risk volatility --limit \"es:1%<=6%\"",
            "portopt optimize prices.csv --current now.csv --max-turnover 20% --cost 0.1% --capital 250000"
        )
    {
        goals = new GoalOptions(this);
        shares = new ShareOptions(this);
        options = new ProblemOptions(this);
        AddOutputOptions();
    }

    protected override IResult Run(Session session)
    {
        goals.Check(session);
        NamedMeasure[] objectives = options.Objectives(session);
        PortfolioProblem problem = options.Read(session, objectives);
        var formats = new PortfolioFormats(objectives, session.Units, problem, shares.Read(session));
        StatedGoal? stated = goals.Read(session);
        IReadOnlyList<Answer> answers = new Answers(session, problem, objectives).Solve(
            (objective, progress) =>
                (
                    [
                        stated is null
                            ? problem.Optimize(objective, goals.Target(session), progress, session.Token)
                            : problem.Optimize(objective, stated.Goal, progress, session.Token),
                    ],
                    []
                )
        );
        return new Result(
            [
                .. answers.Select(answer =>
                    stated is null ? answer.Points[0] : answer.Points[0] with { Goal = stated, Target = null }
                ),
            ],
            formats
        );
    }

    private sealed class Result(IReadOnlyList<ScoredPortfolio> portfolios, PortfolioFormats formats) : IResult
    {
        public void WriteText(IPage page)
        {
            Units units = formats.Units;
            StatedGoal? stated = portfolios[0].Goal;
            page.Heading(
                stated?.Heading
                    ?? (
                        portfolios[0].Target is { } target
                            ? $"Least risk with a mean of at least {units.Format(target.Mean)}"
                            : "Least risk"
                    )
            );
            page.Paragraph(units.Caption);
            page.Table([
                Column.Text("Objective", portfolios.Select(row => row.Objective.Title)),
                .. formats.Columns(portfolios),
            ]);
            foreach (
                (NamedMeasure objective, Portfolio portfolio, _) in portfolios.Where(row =>
                    row.Portfolio.Status != SolveStatus.Optimal
                )
            )
            {
                page.Paragraph(
                    stated is not null
                        ? $"{objective.Title} is unproven: a portfolio that meets the goal better may exist."
                        : $"{objective.Title} is unproven: a portfolio with less may exist"
                            + (
                                double.IsFinite(portfolio.LowerBound)
                                    ? $", but none below {units.Format(portfolio.LowerBound)}."
                                    : "."
                            )
                );
            }

            formats.WriteUnanswered(page, portfolios.Select(row => row.Objective));
            page.Heading("Weights");
            page.Table(WeightTable.Of([.. portfolios.Select(row => (row.Objective.Title, row.Portfolio.Weights))]));
            formats.Mandate.WriteText(page, page.Heading, portfolios);
        }

        public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, portfolios);

        public void WriteJson(Utf8JsonWriter json) =>
            json.WriteObjects("portfolios", portfolios, row => formats.WriteJson(json, row));
    }
}
