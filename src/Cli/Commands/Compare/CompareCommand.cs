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
    private readonly VerdictOptions verdict;
    private readonly ShareOptions shares;
    private readonly ProblemOptions options;

    public CompareCommand()
        : base(
            "compare",
            "Say which objective holds up on held-out rows; on a synthetic sample if no file is named.",
            "portopt compare --report report.html",
            "portopt compare prices.csv --folds 10 --judge max-drawdown",
            "portopt compare prices.csv --current now.csv --max-turnover 30% --shrink-covariance",
            "portopt compare prices.csv --risk es:2.5%,var:1% --max-weight 10% --target-return 0.3%"
        )
    {
        commonMean = this.AddNumber(
            "--target-return",
            "X",
            "The common mean at which to compare them too, per period."
        );
        verdict = new VerdictOptions(this);
        spacing = new TargetOptions(this);
        shares = new ShareOptions(this);
        options = new ProblemOptions(this, offersSample: true);
        AddOutputOptions(report: true);
    }

    protected override IResult Run(Session session)
    {
        (NamedMeasure[] objectives, NamedMeasure[] judges) = options.ObjectivesAndJudges(
            session,
            verdict.Judges(session)
        );
        var targets = new ComparisonOptions
        {
            Points = spacing.Points(session),
            Targets = spacing.Targets(session),
            CommonMean = session.Get(commonMean),
            Judges = Array.ConvertAll(judges, each => each.Measure),
        };
        HeldOutOptions? blocks = verdict.Read(session);
        shares.Declare(session);
        StatedProblem stated = options.ReadStated(
            session,
            objectives,
            judges,
            drawsAtRandom: verdict.HoldsOut(session)
        );
        stated.RequireHistory();
        PortfolioProblem problem = stated.Problem;
        NamedMeasure[] measures = [.. objectives, .. judges];
        var formats = new PortfolioFormats(measures, session.Units, problem, shares.Read(session));

        RiskMeasure[] minimised = Array.ConvertAll(objectives, each => each.Measure);
        NamedComparison Compare(IProgress<double> progress)
        {
            if (blocks is null)
            {
                return new(problem, Comparison.Run(problem, minimised, targets, progress, session.Token), measures);
            }

            HeldOutOptions both = blocks with { Comparison = targets };
            var heldOut = HeldOutComparison.RunOn(stated, minimised, both, progress, session.Token);
            return new(problem, heldOut.InSample, measures) { HeldOut = heldOut };
        }

        NamedComparison named = ProgressBar.Run(session.Terminal, bar => Compare(bar.For("Comparing")));
        TellNotes(session, named, new AnswerCollector(session, problem, measures));
        BondStudy bonds = BondStudy.Usual(minimised, problem.Options.Threads, session.Token);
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
            answers.Add(named.Measures[each.MeasureIndex], each.Failure);
        }

        answers.Finish([.. named.LeastRisk.Portfolios, .. named.CommonMean?.Portfolios ?? []]);
        foreach ((PortfolioProfile profile, RiskScores scores) in named.Yardsticks)
        {
            session.NoteAll(scores.Notes.Select(note => $"{profile.Name}: {note}"));
        }

        session.NoteAll(comparison.Notes);
        session.NoteAll(MissingFigures.Explain(comparison));
        session.NoteAll(named.HeldOut?.Notes ?? []);
    }
}
