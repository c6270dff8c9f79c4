using System.CommandLine;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Objectives;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>frontier</c>: an efficient frontier per objective.</summary>
internal sealed class FrontierCommand : PortoptCommand
{
    private readonly TargetOptions spacing;
    private readonly Option<bool> corners;
    private readonly ShareOptions shares;
    private readonly ProblemOptions options;

    public FrontierCommand()
        : base(
            "frontier",
            "Trace the efficient frontier of each objective.",
            "portopt frontier prices.csv --points 20 --out frontiers.csv",
            "portopt frontier prices.csv --risk es --return-range -0.1%:0.5% --allow-short",
            "portopt frontier prices.csv --risk es --allow-short --max-leverage 1.6 --half-life 104",
            "portopt frontier prices.csv --risk es --corners --out corners.csv",
            "portopt frontier --means means.csv --covariance covariance.csv --corners"
        )
    {
        spacing = new TargetOptions(this);
        corners = this.AddSwitch(
            "--corners",
            $"Every corner of the exact frontier, for {ICornerObjective.Names}. Volatility by default."
        );
        shares = new ShareOptions(this);
        options = new ProblemOptions(this);
        AddOutputOptions(report: true);
    }

    protected override IResult Run(Session session)
    {
        bool byCorners = session.Get(corners);
        Array.ForEach(spacing.Flags, flag => session.AtMostOneOf(corners, flag));
        IReadOnlyList<ReturnTarget>? targets = spacing.Targets(session);
        NamedMeasure[] objectives = options.Objectives(session, byCorners ? "volatility" : null);
        if (Array.Find(objectives, each => ObjectiveCatalog.Find(each.Measure) is not ICornerObjective) is { } other)
        {
            session.Refuse(corners, $"is for {ICornerObjective.Names}. Use --points for {other.Key}.");
        }

        shares.Declare(session);
        PortfolioProblem problem = options.Read(session, objectives);
        var formats = new PortfolioFormats(objectives, session.Units, problem, shares.Read(session));
        Frontier Trace(RiskMeasure objective, IProgress<SolveProgress> progress)
        {
            if (byCorners)
            {
                return problem.Corners(objective, progress, session.Token);
            }

            return targets is null
                ? problem.Frontier(objective, spacing.Points(session), progress, session.Token)
                : problem.Frontier(objective, targets, progress, session.Token);
        }

        IReadOnlyList<Answer> frontiers = new AnswerCollector(session, problem, objectives).Solve(
            (objective, progress) =>
            {
                Frontier frontier = Trace(objective, progress);
                return (frontier.Points, frontier.Notes);
            }
        );
        return new FrontierResult(problem, frontiers, formats) { AreCorners = byCorners };
    }
}
