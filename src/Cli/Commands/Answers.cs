using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Cli.Commands;

/// <summary>Collects what each objective gives. One that has no answer becomes a note, unless none has.</summary>
internal sealed class Answers(Session session, PortfolioProblem problem, IReadOnlyList<NamedMeasure> measures)
{
    private readonly List<Answer> found = [];
    private readonly List<(NamedMeasure Objective, string Reason)> failed = [];

    /// <summary>Solves for each objective in turn, under a progress bar.</summary>
    public IReadOnlyList<Answer> Solve(
        Func<
            RiskMeasure,
            IProgress<SolveProgress>,
            (IReadOnlyList<Portfolio> Points, IReadOnlyList<string> Notes)
        > solve
    ) =>
        ProgressBar
            .Run(session.Terminal, bar =>
            {
                foreach (NamedMeasure objective in measures)
                {
                    try
                    {
                        (IReadOnlyList<Portfolio> points, IReadOnlyList<string> notes) = solve(
                            objective.Measure,
                            bar.For<SolveProgress>(step => (objective.Title, step.Fraction))
                        );
                        Add(
                            new Answer(
                                objective,
                                [
                                    .. points.Select(point => new ScoredPortfolio(
                                        objective,
                                        point,
                                        Scores.Of(problem, measures, point.Weights)
                                    )),
                                ],
                                notes
                            )
                        );
                    }
                    catch (NoSolutionException failure)
                    {
                        Add(objective, failure);
                    }
                }

                return this;
            })
            .Finish();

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

        session.NoteAll(
            failed
                .GroupBy(each => each.Reason, each => each.Objective.Key)
                .Select(same => $"No answer for {string.Join(", ", same)}. {same.Key}")
        );
        session.NoteAll([
            .. found
                .SelectMany(
                    answer =>
                        answer
                            .Notes.Concat(
                                answer
                                    .Points.Concat(others.Where(point => point.Objective == answer.Objective))
                                    .SelectMany(point => point.Notes)
                            )
                            .Distinct(),
                    (answer, note) => (answer.Objective.Key, Note: note)
                )
                .Where(each => !session.Notes.Contains(each.Note))
                .GroupBy(each => each.Note, each => each.Key)
                .Select(same => $"{string.Join(", ", same)} portfolios: {same.Key}"),
        ]);
        return found;
    }
}
