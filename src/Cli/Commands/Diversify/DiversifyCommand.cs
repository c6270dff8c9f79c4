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
        NamedMeasure[] measures = options.Objectives(session);
        PortfolioProblem problem = options.Read(session, measures, drawsAtRandom: true);
        int count = session.Get(draws) ?? DefaultDraws;
        DiversificationStudy Study(ProgressBar bar) => new(problem, measures, count, bar.Report, session.Token);
        DiversificationStudy study = ProgressBar.Run(session.Terminal, Study);
        session.NoteAll(study.Notes());
        return new DiversifyResult(study, session.Units);
    }
}
