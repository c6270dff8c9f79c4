using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Portfolios;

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
            "portopt optimize prices.csv --max-weight 10% --report portfolio.html",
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
        AddOutputOptions(report: true);
    }

    protected override IResult Run(Session session)
    {
        goals.Check(session);
        NamedMeasure[] objectives = options.Objectives(session);
        shares.Declare(session);
        PortfolioProblem problem = options.Read(session, objectives);
        var formats = new PortfolioFormats(objectives, session.Units, problem, shares.Read(session));
        StatedGoal? stated = goals.Read(session);
        Portfolio Optimize(RiskMeasure objective, IProgress<SolveProgress> progress) =>
            stated is null
                ? problem.Optimize(objective, goals.Target(session), progress, session.Token)
                : problem.Optimize(objective, stated.Goal, progress, session.Token);

        var collector = new AnswerCollector(session, problem, objectives);
        IReadOnlyList<Answer> answers = collector.Solve((objective, progress) => ([Optimize(objective, progress)], []));
        IEnumerable<ScoredPortfolio> portfolios = answers.Select(answer => answer.Points[0]);
        if (stated is not null)
        {
            portfolios = portfolios.Select(each => each with { Goal = stated, Target = null });
        }

        return new OptimizeResult(problem, [.. portfolios], formats);
    }
}
