using System.CommandLine;
using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Analysis.Forecasts;
using PortfolioOpt.Reports.Backtesting;
using PortfolioOpt.Reports.Forecasts;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>forecast</c>: whether rolling forecasts of risk were any good.</summary>
internal sealed class ForecastCommand : PortoptCommand
{
    // With fewer expected exceptions than this, the tests of coverage have little power.
    private const int FewExceptions = 5;

    private readonly WeightsOption weights;
    private readonly Option<int?> window;
    private readonly Option<double?> alpha;
    private readonly Option<double?> tau;
    private readonly Option<double?> decay;
    private readonly Option<bool> backtest;
    private readonly ThreadsOption threads;
    private readonly WalkOptions walk;
    private readonly Option[] walkFlags;
    private readonly InputOptions input;

    public ForecastCommand()
        : base(
            "forecast",
            "Test and score rolling forecasts of VaR, ES and the expectile.",
            "portopt forecast prices.csv --weights portfolio.csv --alpha 1%",
            "portopt forecast prices.csv --backtest --risk es --fit-window 260 --step 4 --window 104"
        )
    {
        weights = new WeightsOption(this);
        window = this.AddInteger("--window", "The rows behind each forecast. Default 250.", 2, int.MaxValue);
        alpha = this.AddFlag<double?>("--alpha", "X", "The tail probability of VaR and ES. Default 0.01.", text =>
            new ValueAtRisk(Flag.Number(text)).Alpha
        );
        tau = this.AddFlag<double?>("--tau", "X", "The level of the expectile. Default that of --alpha.", text =>
            new Expectile(Flag.Number(text)).Tau
        );
        decay = this.AddNumber("--decay", "X", "The decay per row of the exponential method. Default 0.94.");
        threads = new ThreadsOption(this);
        backtest = this.AddSwitch("--backtest", "Check the strategies of a backtest, which the next flags state.");
        int before = Options.Count;
        walk = new WalkOptions(this, "--fit-window");
        walkFlags = [.. Options.Skip(before)];
        input = new InputOptions(this);
        AddOutputOptions();
    }

    protected override IResult Run(Session session)
    {
        session.AtMostOneOf(weights.Path, backtest);
        ForecastOptions options = ReadOptions(session);
        ReturnSeries series = session.Get(backtest) ? OfStrategies(session, options) : OfPortfolios(session);
        List<(string Name, ForecastCheck Check)> rows = [];
        foreach ((string name, Outcomes returns) in series.All)
        {
            foreach (ForecastMethod method in Enum.GetValues<ForecastMethod>())
            {
                rows.Add((name, ForecastCheck.Run(returns, method, options, session.Token)));
            }
        }

        session.NoteAll(Caveats(rows, options));
        return new ForecastResult(rows, options, session.Units, series.FirstRow, series.LabelOf);
    }

    private static IEnumerable<string> Caveats(List<(string Name, ForecastCheck Check)> rows, ForecastOptions options)
    {
        if (options.Alpha * options.Window < 1)
        {
            yield return Invariant($"A window of {options.Window} rows has less than one in its tail, so the ")
                + "historical VaR and ES are its worst loss. Give a longer --window or a larger --alpha.";
        }

        if (rows.Any(row => row.Check.Coverage.Expected < FewExceptions))
        {
            yield return "Fewer than five exceptions are expected, so the tests are rough and can miss a wrong model.";
        }

        if (rows.Any(row => row.Check.Coverage.Light is null))
        {
            yield return Invariant($"The traffic light needs {Coverage.LightRows} forecasts, ")
                + Invariant($"which take {(long)options.Window + Coverage.LightRows} returns.");
        }

        foreach ((string name, _) in rows.Where(row => double.IsNaN(row.Check.JointScore)))
        {
            yield return $"{name}: there is no joint score where a forecast of ES is not positive.";
        }
    }

    private ForecastOptions ReadOptions(Session session)
    {
        var defaults = new ForecastOptions();
        return new ForecastOptions
        {
            Window = session.Get(window) ?? defaults.Window,
            Alpha = session.Get(alpha) ?? defaults.Alpha,
            Tau = session.Get(tau) ?? session.Get(alpha) ?? defaults.Tau,
            Decay = session.Get(decay) ?? defaults.Decay,
            Threads = threads.Read(session),
        };
    }

    private ReturnSeries OfStrategies(Session session, ForecastOptions options)
    {
        NamedBacktest run = walk.Run(session, input, drawsAtRandom: false);
        Backtest test = run.Test;
        if (test.Records.FirstOrDefault(record => record.Returns.Count <= options.Window) is { } tooShort)
        {
            throw new InputException(
                Invariant($"--window {options.Window} needs at least {options.Window + 1L} returns out ")
                    + Invariant($"of sample, and the {tooShort.Strategy.Name} strategy has {tooShort.Returns.Count}. ")
                    + "Shorten it or --fit-window."
            );
        }

        if (test.Options.Benchmark is not null)
        {
            session.Note("The forecasts are for the strategies' own returns, not those in excess of the benchmark.");
        }

        var strategies = test.Records.Select(record => (run.KeyOf(record), new Outcomes([.. record.Returns])));
        return new ReturnSeries(strategies, test.FirstRow, test.History.LabelOf);
    }

    private ReturnSeries OfPortfolios(Session session)
    {
        session.RefuseAll(walkFlags, "states a strategy. Add --backtest, or remove it.");
        weights.Declare(session);
        ScenarioSet scenarios = input.Read(session).Scenarios;
        return new ReturnSeries(weights.ReadReturns(session, scenarios), FirstRow: 0, scenarios.LabelOf);
    }

    /// <summary>The returns to forecast, which all start at one row of the input.</summary>
    private sealed record ReturnSeries(
        IEnumerable<(string Name, Outcomes Returns)> All,
        int FirstRow,
        Func<int, string> LabelOf
    );
}
