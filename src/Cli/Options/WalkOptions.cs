using System.CommandLine;
using PortfolioOpt.Analysis;
using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Data;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Backtesting;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Cli.Options;

/// <summary>Every flag that states a walk forward: objectives, windows, goal, mandate and estimators.</summary>
internal sealed class WalkOptions(Command command, string windowFlag)
{
    private const int UsualWindow = 260;
    private const int UsualStep = 4;
    private const int MonthsPerYear = 12;

    private readonly RiskOptions risk = new(command);
    private readonly Option<int?> window = command.AddInteger(
        windowFlag,
        "The rows that each fit sees. Default 260, or half the rows if fewer.",
        2,
        int.MaxValue
    );
    private readonly Option<int?> step = command.AddInteger(
        "--step",
        "The rows between rebalances. Default a month, or 4 without dates.",
        1,
        int.MaxValue
    );
    private readonly Option<bool> expanding = command.AddSwitch(
        "--expanding",
        "Fit on all earlier rows, and on at least the window."
    );
    private readonly GoalOptions goals = new(command);
    private readonly MandateOptions limits = new(command, startsInCash: true);
    private readonly SolverOptions solver = new(command);
    private readonly EstimateOptions estimates = new(command);

    public NamedBacktest Run(Session session, InputOptions input, bool drawsAtRandom)
    {
        goals.Check(session);
        NamedMeasure[] objectives = Objectives(session);
        session.Record("Measures", string.Join(", ", objectives.Select(each => each.Title)));
        SolveOptions solving = solver.Read(session, objectives, limits.LimitsHoldings(session), drawsAtRandom);
        estimates.Check(session, [.. objectives, .. limits.Capped(session)], hasHistory: true);
        ReturnHistory history = Read(session, input);
        Mandate mandate = limits.Read(session, session.Source!.Assets);
        ProblemRecipe recipe = Estimators(session) with
        {
            Constraints = mandate.Constraints,
            CostRate = mandate.CostRate,
            Options = solving,
        };
        BacktestOptions walk = recipe.ApplyTo(
            Windows(session, history.Count) with
            {
                Initial = mandate.Current,
            },
            history.Assets
        );
        session.Note(
            mandate.Current is null && double.IsFinite(mandate.Constraints.MaxTurnover)
                ? "The first purchase, from cash, is free of --max-turnover. To limit it too, give --current."
                : null
        );

        StatedGoal? goal = goals.Read(session);
        ReturnTarget? target = goals.Target(session);
        session.Record(
            "Goal",
            goal?.Heading
                ?? (
                    target is { } least
                        ? $"Least risk with a mean of at least {session.Units.Format(least.Mean)}"
                        : "Least risk"
                )
        );
        Strategy[] strategies =
        [
            .. objectives.Select(each =>
                goal is null ? Strategy.Minimizing(each.Measure, target) : Strategy.Seeking(each.Measure, goal.Goal)
            ),
        ];
        Backtest test = ProgressBar.Run(session.Terminal, bar =>
            Backtest.Run(
                history,
                [.. strategies, Strategy.EqualWeights, Strategy.InverseVolatility],
                [.. objectives.Select(each => each.Measure)],
                walk,
                bar.For("Walking forward"),
                session.Token
            )
        );

        Rebalance[] fits = [.. test.Records.Take(strategies.Length).SelectMany(record => record.Rebalances)];
        if (fits.All(each => each.Reason is NoSolutionReason.Infeasible or NoSolutionReason.Unbounded))
        {
            throw new NoAnswerException($"No window has an answer. In the first: {fits[0].Failure}");
        }

        session.NoteAll(test.Notes);
        return new(test, objectives, solving.Seed);
    }

    private NamedMeasure[] Objectives(Session session)
    {
        string? cause = risk.IsGiven(session) ? null : ProblemOptions.BarsValueAtRisk(session, limits, solver);
        session.Note(
            cause is null ? null : $"var is left out of the default --risk, because it cannot be minimised {cause}."
        );
        return Array.ConvertAll(risk.Read(session, cause is null ? null : "volatility,es,fh"), each =>
            each with
            {
                Title = each.Measure.TitleAgainst(estimates.Benchmark(session)),
            }
        );
    }

    private ReturnHistory Read(Session session, InputOptions input)
    {
        ReadOptions settings = input.Settings(session);
        string? benchmark = estimates.Benchmark(session);
        HistoryData file = HistoryFile.Read(
            input.Paths(session),
            settings is { Assets: { } chosen } && benchmark is not null
                ? settings with
                {
                    Assets = [.. chosen.Union([benchmark])],
                }
                : settings,
            session.Token
        );
        if (file.Kind == DataKind.Pnl)
        {
            throw new InputException(
                "A backtest compounds returns, and --kind pnl is money per unit held. Give prices or returns."
            );
        }

        ReturnHistory history = file.History;
        int column = benchmark is null ? -1 : history.Assets.Find(benchmark, "--benchmark");
        session.Use(
            new InputSource(
                file.Summary,
                new(history.Assets.Where((_, j) => j != column)),
                history.Count,
                new Units(IsMoney: false, file.PeriodsPerYear),
                file.IsSynthetic
            )
        );
        session.NoteAll(file.Notices);
        session.Note(
            settings.Missing is MissingPolicy.Automatic or MissingPolicy.Error
                ? null
                : "--missing is applied to the whole history before the walk, so it can use hindsight. "
                    + "Without it, assets join and leave with their prices."
        );
        return history;
    }

    private BacktestOptions Windows(Session session, int rows)
    {
        int month = session.Units.PeriodsPerYear is int periods ? Math.Max(periods / MonthsPerYear, 1) : UsualStep;
        var walk = new BacktestOptions(
            session.Get(window) ?? Math.Clamp(rows / 2, 2, UsualWindow),
            session.Get(step) ?? month
        )
        {
            Expanding = session.Get(expanding),
        };
        session.Record("Window", Invariant($"{walk.Window} rows, {(walk.Expanding ? "expanding" : "rolling")}"));
        session.Record("Step", Invariant($"{walk.Step} rows"));
        session.Note(
            session.Has(window) && session.Has(step)
                ? null
                : Invariant($"Walking forward with {window.Name} {walk.Window} --step {walk.Step}.")
        );
        return walk;
    }

    private ProblemRecipe Estimators(Session session)
    {
        AssetList assets = session.Source!.Assets;
        string? means = estimates.MeansPath(session);
        string? covariance = estimates.CovariancePath(session);
        var recipe = new ProblemRecipe
        {
            Benchmark = estimates.Benchmark(session),
            HalfLifeRows = estimates.HalfLifeRows(session),
            ShrinkMeans = estimates.ShrinksMeans(session),
            ShrinkCovariance = estimates.ShrinksCovariance(session),
            Means = means is null
                ? null
                : session.ReadFile(means, AssetVectorFile.Read, DialectOptions.Means).AlignTo(assets, means),
            Covariance = covariance is null
                ? null
                : session
                    .ReadFile(covariance, CovarianceFile.Read, DialectOptions.Covariance)
                    .AlignTo(assets, covariance),
        };
        session.NoteAll([
            recipe.Benchmark is null
                ? null
                : $"Every risk is that of returns in excess of {recipe.Benchmark}. "
                    + "Returns, growth and drawdown are not.",
            recipe.HalfLifeRows is null
                ? null
                : Invariant(
                    $"Each window is weighted by a half-life of {recipe.HalfLifeRows} rows. Realised risks are not."
                ),
            recipe.ShrinkMeans ? "Means come from Bayes-Stein shrinkage of each window." : null,
            recipe.ShrinkCovariance
                ? "Volatility is fitted and predicted with each window's Ledoit-Wolf covariance."
                : null,
            .. new[] { means, covariance }
                .OfType<string>()
                .Select(path =>
                    $"{path} serves every window. "
                    + "Unless it was known before the first rebalance, the results are not out of sample."
                ),
        ]);
        return recipe;
    }
}
