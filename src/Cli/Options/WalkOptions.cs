using System.CommandLine;
using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Data;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Backtesting;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Cli.Options;

/// <summary>Every flag that states a walk forward: objectives, windows, goal, mandate and estimators.</summary>
internal sealed class WalkOptions(Command command, string windowFlag, bool givesSharpe = false)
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
    private readonly GoalOptions goals = new(command, givesSharpe);
    private readonly MandateOptions limits = new(command, startsInCash: true);
    private readonly SolverOptions solver = new(command);
    private readonly EstimateOptions estimates = new(command);

    public NamedBacktest Run(Session session, InputOptions input, bool drawsAtRandom)
    {
        goals.Check(session);
        string? defaultRisk = ProblemOptions.DefaultRiskUnder(session, risk, limits, solver);
        NamedMeasure[] objectives = estimates.Titled(session, risk.Read(session, defaultRisk));
        session.Record("Measures", string.Join(", ", objectives.Select(each => each.Title)));
        SolveOptions solving = solver.Read(session, objectives, limits.LimitsHoldings(session), drawsAtRandom);
        estimates.Check(session, [.. objectives, .. limits.Capped(session)], hasHistory: true);
        ReturnHistory history = ReadHistory(session, input);
        BacktestOptions walk = ReadWalk(session, history, solving);

        RiskMeasure[] measures = Array.ConvertAll(objectives, each => each.Measure);
        Strategy[] strategies =
        [
            .. ReadStrategies(session, measures),
            Strategy.EqualWeights,
            Strategy.InverseVolatility,
        ];
        Backtest test = ProgressBar.Run(session.Terminal, bar =>
            Backtest.Run(history, strategies, measures, walk, bar.For("Walking forward"), session.Token)
        );

        Rebalance[] fits = [.. test.Records.Take(objectives.Length).SelectMany(record => record.Rebalances)];
        if (fits.All(each => each.Reason is NoSolutionReason.Infeasible or NoSolutionReason.Unbounded))
        {
            throw new NoAnswerException($"No window has an answer. In the first: {fits[0].Failure}");
        }

        session.NoteAll(test.Notes);
        return new(test, objectives, solving.Seed) { RiskFree = goals.RiskFree(session) };
    }

    private ReturnHistory ReadHistory(Session session, InputOptions input)
    {
        ReadOptions settings = estimates.IncludingBenchmark(session, input.Settings(session));
        HistoryData file = HistoryFile.Read(input.Paths(session), settings, session.Token);
        if (file.Kind == DataKind.Pnl)
        {
            throw new InputException(
                "A backtest compounds returns, and --kind pnl is money per unit held. Give prices or returns."
            );
        }

        ReturnHistory history = file.History;
        int benchmark = estimates.Benchmark(session) is { } name ? history.Assets.Find(name, "--benchmark") : -1;
        var assets = new AssetList(history.Assets.Where((_, j) => j != benchmark));
        var units = new Units(IsMoney: false, file.PeriodsPerYear);
        session.Use(new InputSource(file.Summary, assets, history.Count, units, file.IsSynthetic));
        session.NoteAll(file.Notices);
        if (settings.Missing is not (MissingPolicy.Automatic or MissingPolicy.Error))
        {
            session.Note(
                "--missing is applied to the whole history before the walk, so it can use hindsight. "
                    + "Without it, assets join and leave with their prices."
            );
        }

        return history;
    }

    private BacktestOptions ReadWalk(Session session, ReturnHistory history, SolveOptions solving)
    {
        AssetList assets = session.Source!.Assets;
        Mandate mandate = limits.Read(session, assets);
        ProblemRecipe recipe = estimates.ForWindows(session, assets) with
        {
            Constraints = mandate.Constraints,
            CostRate = mandate.CostRate,
            HoldingPeriod = mandate.HoldingPeriod,
            Options = solving,
        };
        BacktestOptions windows = ReadWindows(session, history.Count) with
        {
            Initial = mandate.Current,
            OtherHoldings = mandate.OtherHoldings,
        };
        BacktestOptions walk = recipe.ApplyTo(windows, history.Assets);
        CostOptions.TellOfWalk(session, mandate, walk.Step);
        if (mandate.Current is null && double.IsFinite(mandate.Constraints.MaxTurnover))
        {
            session.Note("The first purchase, from cash, is free of --max-turnover. To limit it too, give --current.");
        }

        return walk;
    }

    private BacktestOptions ReadWindows(Session session, int rows)
    {
        int month = session.Units.PeriodsPerYear is int periods ? Math.Max(periods / MonthsPerYear, 1) : UsualStep;
        int windowRows = session.Get(window) ?? Math.Clamp(rows / 2, 2, UsualWindow);
        int stepRows = session.Get(step) ?? month;
        bool expands = session.Get(expanding);
        session.Record("Window", Invariant($"{windowRows} rows, {(expands ? "expanding" : "rolling")}"));
        session.Record("Step", stepRows == 1 ? "1 row" : Invariant($"{stepRows} rows"));
        if (!session.Has(window) || !session.Has(step))
        {
            session.Note(Invariant($"Walking forward with {window.Name} {windowRows} --step {stepRows}."));
        }

        return new BacktestOptions(windowRows, stepRows)
        {
            Expanding = expands,
            PeriodsPerYear = session.Units.PeriodsPerYear,
        };
    }

    private Strategy[] ReadStrategies(Session session, RiskMeasure[] objectives)
    {
        StatedGoal? stated = goals.Read(session);
        ReturnTarget? target = goals.Target(session);
        session.Record("Goal", StatedGoal.Describe(stated, target, session.Units));
        return stated is null
            ? Array.ConvertAll(objectives, objective => Strategy.Minimizing(objective, target))
            : Array.ConvertAll(objectives, objective => Strategy.Seeking(objective, stated.Goal));
    }
}
