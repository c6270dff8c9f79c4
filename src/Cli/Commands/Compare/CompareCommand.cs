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
        var where = new ComparisonOptions
        {
            Points = spacing.Points(session),
            Targets = spacing.Targets(session),
            CommonMean = session.Get(commonMean),
        };
        NamedMeasure[] objectives = options.Objectives(session);
        PortfolioProblem problem = options.Read(session, objectives);
        var formats = new PortfolioFormats(objectives, session.Units, problem, shares.Read(session));
        Comparison comparison = ProgressBar.Run(session.Terminal, bar =>
            Comparison.Run(
                problem,
                [.. objectives.Select(each => each.Measure)],
                where,
                bar.For("Comparing"),
                session.Token
            )
        );

        ScoredPortfolio Scored(int index, Portfolio portfolio, IEnumerable<double> risks) =>
            new(objectives[index], portfolio, Scores.Of(problem, objectives, portfolio.Weights, [.. risks]));
        ComparedLevel? LevelOf(RegretTable? table) =>
            table is null
                ? null
                : new ComparedLevel(
                    table,
                    [
                        .. table.Portfolios.Zip(comparison.Frontiers, (each, frontier) =>
                            Scored(frontier.MeasureIndex, each.Solution!, each.Risks)
                        ),
                    ]
                );

        var answers = new Answers(session, problem, objectives);
        foreach (ComparedFrontier frontier in comparison.Frontiers)
        {
            int index = frontier.MeasureIndex;
            answers.Add(
                new Answer(
                    objectives[index],
                    [
                        .. frontier.Points.Select(point =>
                            Scored(index, point.Portfolio, point.Risks) with
                            {
                                Target = point.Target,
                            }
                        ),
                    ],
                    frontier.Notes
                )
            );
        }

        foreach (UnansweredObjective each in comparison.Unanswered)
        {
            answers.Add(objectives[each.MeasureIndex], each.Failure);
        }

        ComparedLevel least = LevelOf(comparison.LeastRisk)!;
        ComparedLevel? common = LevelOf(comparison.CommonMean);
        IReadOnlyList<Answer> frontiers = answers.Finish([.. least.Portfolios, .. common?.Portfolios ?? []]);
        PortfolioProfile equal = comparison.EqualWeights;
        session.NoteAll(
            Scores
                .Of(problem, objectives, equal.Weights, [.. equal.Risks])
                .Notes.Select(note => $"{equal.Name}: {note}")
        );
        session.NoteAll(comparison.Notes);
        session.NoteAll(Gaps(comparison));
        return new CompareResult(problem, comparison, frontiers, least, common, formats);
    }

    // The reason for each figure that is missing, beyond an infinite risk and an objective without an answer.
    private static IEnumerable<string> Gaps(Comparison comparison)
    {
        RegretTable[] tables = [.. new[] { comparison.LeastRisk, comparison.CommonMean }.OfType<RegretTable>()];
        PortfolioProfile[] profiles = [.. tables.SelectMany(table => table.Portfolios), comparison.EqualWeights];
        foreach ((int m, RiskMeasure measure) in comparison.Measures.Index())
        {
            if (
                tables.Any(table =>
                    table.RegretsOf(comparison.EqualWeights)[m] is { Relative: double.NaN, Best: not double.NaN }
                )
            )
            {
                yield return $"Where the least {measure.Title} is 0 or negative, "
                    + "regret is not a share of it, and only the difference is given.";
            }

            if (profiles.Any(each => each.Contributions[m] is { ByAsset: not null, SumToRisk: false }))
            {
                yield return $"{measure.Title} does not grow in proportion to the position, "
                    + "so its risk contributions do not sum to the risk.";
            }

            if (profiles.Any(each => each.Contributions[m].ByAsset is null && double.IsFinite(each.Risks[m])))
            {
                yield return $"{measure.Title} has no usable derivative at some of the portfolios, "
                    + "so they have no risk contributions under it.";
            }
        }

        IEnumerable<Concentration> spreads = profiles
            .Select(each => each.Concentration)
            .Concat(comparison.Frontiers.SelectMany(each => each.Points, (_, point) => point.Concentration));
        if (spreads.Any(each => double.IsNaN(each.DiversificationRatio)))
        {
            yield return "A portfolio without volatility has no diversification ratio.";
        }
    }
}
