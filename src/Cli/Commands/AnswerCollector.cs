using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Cli.Commands;

/// <summary>
/// Collects what each objective gives. An objective without an answer becomes a note; if none has one, the run fails.
/// </summary>
internal sealed class AnswerCollector(Session session, PortfolioProblem problem, IReadOnlyList<NamedMeasure> measures)
{
    private readonly List<Answer> found = [];
    private readonly List<(string Objective, string Reason)> failed = [];

    /// <summary>Finds the portfolios of one objective, with the notes that are about them as a whole.</summary>
    public delegate (IReadOnlyList<Portfolio> Points, IReadOnlyList<string> Notes) Solver(
        RiskMeasure objective,
        IProgress<SolveProgress> progress
    );

    /// <summary>Solves for each objective in turn, under a progress bar.</summary>
    public IReadOnlyList<Answer> Solve(Solver solve)
    {
        ProgressBar.Run(session.Terminal, bar =>
        {
            foreach (NamedMeasure objective in measures)
            {
                SolveFor(objective, solve, bar);
            }
        });
        return Finish();
    }

    public void Add(Answer answer) => found.Add(answer);

    public void Add(NamedMeasure objective, NoSolutionException failure) =>
        failed.Add((objective.Key, NoAnswerException.Explain(failure)));

    /// <summary>Tells the user each distinct note once, with the objectives that it is about.</summary>
    /// <param name="others">Further portfolios of the same objectives that the result shows.</param>
    /// <exception cref="NoAnswerException">No objective has an answer.</exception>
    public IReadOnlyList<Answer> Finish(params IEnumerable<ScoredPortfolio> others)
    {
        if (found.Count == 0)
        {
            throw new NoAnswerException(string.Join(" ", failed.Select(each => each.Reason).Distinct()));
        }

        session.NoteGrouped(failed, (keys, reason) => $"No answer for {string.Join(", ", keys)}. {reason}");

        List<(string Objective, string Note)> untold = [];
        foreach (Answer answer in found)
        {
            IEnumerable<ScoredPortfolio> further = others.Where(each => each.Objective == answer.Objective);
            IEnumerable<string> onPoints = answer.Points.Concat(further).SelectMany(point => point.Notes);
            IEnumerable<string> notes = answer.Notes.Concat(onPoints).Except(session.Notes);
            untold.AddRange(notes.Select(note => (answer.Objective.Key, note)));
        }

        session.NoteGrouped(untold, (keys, note) => $"{string.Join(", ", keys)} portfolios: {note}");
        session.NoteAll(new DrawdownFormats(measures, session.Units).Sentences(found.ConvertAll(FirstPortfolio)));
        return found;
    }

    private static (string Name, RiskScores Scores) FirstPortfolio(Answer answer) =>
        ($"the {(answer.Points.Count > 1 ? "first " : "")}{answer.Objective.Key} portfolio", answer.Points[0].Scores);

    private void SolveFor(NamedMeasure objective, Solver solve, ProgressBar bar)
    {
        ScoredPortfolio Scored(Portfolio portfolio) =>
            new(objective, portfolio, RiskScores.Of(problem, measures, portfolio.Weights));

        try
        {
            IProgress<SolveProgress> progress = bar.For<SolveProgress>(step => (objective.Title, step.Fraction));
            (IReadOnlyList<Portfolio> points, IReadOnlyList<string> notes) = solve(objective.Measure, progress);
            Add(new Answer(objective, [.. points.Select(Scored)], notes));
        }
        catch (NoSolutionException failure)
        {
            Add(objective, failure);
        }
    }
}
