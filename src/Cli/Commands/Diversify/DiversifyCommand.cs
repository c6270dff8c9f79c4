using System.CommandLine;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Diversification;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>diversify FILE</c>: whether each measure rewards diversification on the user's data.</summary>
internal sealed class DiversifyCommand : PortoptCommand
{
    private const int DefaultDraws = 200;
    private const int MostDraws = 100_000;

    private readonly Option<int?> draws;
    private readonly ProblemOptions options;

    public DiversifyCommand()
        : base(
            "diversify",
            "Check whether each measure rewards diversification, on a file or on bonds.",
            "portopt diversify prices.csv --report diversify.html",
            "portopt diversify bonds --max-bonds 400 --risk var:1%,es:1%"
        )
    {
        Subcommands.Add(new BondsCommand());
        draws = this.AddInteger("--draws", "Random portfolios of each size. Default 200.", 1, MostDraws);
        options = new ProblemOptions(this);
        AddOutputOptions(report: true);
    }

    protected override IResult Run(Session session)
    {
        NamedMeasure[] named = options.Objectives(session);
        RiskMeasure[] measures = [.. named.Select(each => each.Measure)];
        PortfolioProblem problem = options.Read(session, named, drawsAtRandom: true);
        int count = session.Get(draws) ?? DefaultDraws;
        List<string> notices = [];
        DiversifyResult result = ProgressBar.Run(session.Terminal, bar => new DiversifyResult(
            named,
            session.Units,
            count
        )
        {
            Line = RiskLine.BetweenOptima(
                problem,
                measures,
                notices,
                bar.For<SolveProgress>(step => (step.Objective.Title, step.Fraction)),
                session.Token
            ),
            Pairs = RiskyPair.Find(problem, measures, bar.For("Pairs"), session.Token),
            PairsTested = problem.Assets.Count * (problem.Assets.Count - 1L) / 2,
            Holdings = HoldingsRisk.Curve(
                problem,
                measures,
                count,
                problem.Options.Seed,
                bar.For("Random portfolios"),
                session.Token
            ),
        });

        session.NoteAll(notices);
        foreach (Portfolio end in result.Line is { } line ? [line.From, line.To] : Array.Empty<Portfolio>())
        {
            session.NoteAll(end.Notes.Select(note => $"{end.Objective.Title} portfolio: {note}"));
        }

        // A portfolio of the worst asset alone shows why, if any does.
        var worst = new AssetVector([problem.Scenarios!.Means.MinBy(mean => mean.Value).Key], [1]);
        session.NoteAll(
            named
                .Where((_, m) => result.HasInfinite(m))
                .Select(each =>
                    (
                        $"Some of the portfolios have no finite {each.Title}. "
                        + $"{Scores.Of(problem, [each], worst).Notes.FirstOrDefault()}"
                    ).TrimEnd()
                )
        );
        return result;
    }
}
