using System.CommandLine;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Comparisons;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>compare</c>: the objectives side by side.</summary>
internal sealed class CompareCommand : PortoptCommand
{
    private readonly Option<double?> commonMean;
    private readonly TargetOptions spacing;
    private readonly ShareOptions shares;
    private readonly ProblemOptions options;

    public CompareCommand()
        : base(
            "compare",
            "Compare the objectives side by side; on a synthetic sample if no file is named.",
            "portopt compare --report report.html",
            "portopt compare prices.csv --current now.csv --max-turnover 30% --shrink-covariance",
            "portopt compare prices.csv --risk es:2.5%,var:1% --max-weight 10% --target-return 0.3%"
        )
    {
        commonMean = this.AddNumber("--target-return", "X", "The common mean of the second regret table, per period.");
        spacing = new TargetOptions(this);
        shares = new ShareOptions(this);
        options = new ProblemOptions(this, offersSample: true);
        AddOutputOptions(report: true);
    }

    protected override IResult Run(Session session)
    {
        var targets = new ComparisonOptions
        {
            Points = spacing.Points(session),
            Targets = spacing.Targets(session),
            CommonMean = session.Get(commonMean),
        };
        NamedMeasure[] objectives = options.Objectives(session);
        shares.Declare(session);
        PortfolioProblem problem = options.Read(session, objectives);
        var formats = new PortfolioFormats(objectives, session.Units, problem, shares.Read(session));
        RiskMeasure[] measures = Array.ConvertAll(objectives, each => each.Measure);
        Comparison comparison = ProgressBar.Run(session.Terminal, bar =>
            Comparison.Run(problem, measures, targets, bar.For("Comparing"), session.Token)
        );

        var named = new NamedComparison(problem, comparison, objectives);
        TellNotes(session, named, new AnswerCollector(session, problem, objectives));
        BondStudy bonds = BondStudy.Usual(measures, problem.Options.Threads, session.Token);
        return new CompareResult(problem, named, bonds, formats);
    }

    private static void TellNotes(Session session, NamedComparison named, AnswerCollector answers)
    {
        Comparison comparison = named.Comparison;
        foreach (Answer frontier in named.Frontiers)
        {
            answers.Add(frontier);
        }

        foreach (UnansweredObjective each in comparison.Unanswered)
        {
            answers.Add(named.Objectives[each.MeasureIndex], each.Failure);
        }

        answers.Finish([.. named.LeastRisk.Portfolios, .. named.CommonMean?.Portfolios ?? []]);
        session.NoteAll(named.EqualWeights.Notes.Select(note => $"{comparison.EqualWeights.Name}: {note}"));
        session.NoteAll(comparison.Notes);
        session.NoteAll(MissingFigures.Explain(comparison));
    }
}
