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
    private readonly List<(NamedMeasure Objective, string Reason)> failed = [];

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
        failed.Add((objective, NoAnswerException.Explain(failure)));

    /// <summary>Tells the user each distinct note once, with the objectives that it is about.</summary>
    /// <param name="others">Further portfolios of the same objectives that the result shows.</param>
    /// <exception cref="NoAnswerException">No objective has an answer.</exception>
    public IReadOnlyList<Answer> Finish(params IEnumerable<ScoredPortfolio> others)
    {
        if (found.Count == 0)
        {
            throw new NoAnswerException(string.Join(" ", failed.Select(each => each.Reason).Distinct()));
        }

        foreach (var keys in failed.GroupBy(each => each.Reason, each => each.Objective.Key))
        {
            session.Note($"No answer for {string.Join(", ", keys)}. {keys.Key}");
        }

        List<(string Note, string Objective)> notes = [];
        foreach (Answer answer in found)
        {
            IEnumerable<ScoredPortfolio> points = answer.Points.Concat(
                others.Where(each => each.Objective == answer.Objective)
            );
            IEnumerable<string> untold = answer
                .Notes.Concat(points.SelectMany(point => point.Notes))
                .Except(session.Notes);
            notes.AddRange(untold.Select(note => (note, answer.Objective.Key)));
        }

        foreach (var keys in notes.GroupBy(each => each.Note, each => each.Objective))
        {
            session.Note($"{string.Join(", ", keys)} portfolios: {keys.Key}");
        }

        return found;
    }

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
