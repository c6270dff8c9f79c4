using System.CommandLine;
using PortfolioOpt.Analysis.Forecasts;
using PortfolioOpt.Reports.Backtesting;
using PortfolioOpt.Reports.Forecasts;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>forecast</c>: whether rolling forecasts of risk were any good.</summary>
internal sealed class ForecastCommand : PortoptCommand
{
    private readonly HeldWeights weights;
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
        weights = new HeldWeights(this);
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
        var usual = new ForecastOptions();
        var options = new ForecastOptions
        {
            Window = session.Get(window) ?? usual.Window,
            Alpha = session.Get(alpha) ?? usual.Alpha,
            Tau = session.Get(tau) ?? session.Get(alpha) ?? usual.Tau,
            Decay = session.Get(decay) ?? usual.Decay,
            Threads = threads.Read(session),
        };
        (IEnumerable<(string Name, Outcomes Returns)> series, int firstRow, Func<int, string> labelOf) = session.Get(
            backtest
        )
            ? OfStrategies(session, options)
            : OfPortfolios(session);
        (string Name, ForecastCheck Check)[] rows =
        [
            .. series.SelectMany(
                _ => Enum.GetValues<ForecastMethod>(),
                (each, method) => (each.Name, ForecastCheck.Run(each.Returns, method, options, session.Token))
            ),
        ];

        session.Note(
            options.Alpha * options.Window < 1
                ? Invariant($"A window of {options.Window} rows has less than one in its tail, so the ")
                    + "historical VaR and ES are its worst loss. Give a longer --window or a larger --alpha."
                : null
        );
        session.Note(
            rows.Any(row => row.Check.Coverage.Expected < 5)
                ? "Fewer than five exceptions are expected, so the tests are rough and can miss a wrong model."
                : null
        );
        session.Note(
            rows.Any(row => row.Check.Coverage.Light is null)
                ? Invariant($"The traffic light needs {Coverage.LightRows} forecasts, ")
                    + Invariant($"which take {(long)options.Window + Coverage.LightRows} returns.")
                : null
        );
        session.NoteAll(
            rows.Where(row => double.IsNaN(row.Check.JointScore))
                .Select(row => $"{row.Name}: there is no joint score where a forecast of ES is not positive.")
        );
        return new ForecastResult(rows, options, session.Units, firstRow, labelOf);
    }

    private (IEnumerable<(string, Outcomes)>, int, Func<int, string>) OfStrategies(
        Session session,
        ForecastOptions options
    )
    {
        NamedBacktest run = walk.Run(session, input, drawsAtRandom: false);
        if (run.Test.Records.FirstOrDefault(record => record.Returns.Count <= options.Window) is { } brief)
        {
            throw new InputException(
                Invariant($"--window {options.Window} needs at least {options.Window + 1L} returns out ")
                    + Invariant($"of sample, and the {brief.Strategy.Name} strategy has {brief.Returns.Count}. ")
                    + "Shorten it or --fit-window."
            );
        }

        session.Note(
            run.Test.Options.Benchmark is null
                ? null
                : "The forecasts are for the strategies' own returns, not those in excess of the benchmark."
        );
        return (
            run.Test.Records.Select(record => (run.KeyOf(record), new Outcomes([.. record.Returns]))),
            run.Test.FirstRow,
            run.Test.History.LabelOf
        );
    }

    private (IEnumerable<(string, Outcomes)>, int, Func<int, string>) OfPortfolios(Session session)
    {
        Array.ForEach(walkFlags, flag => session.Refuse(flag, "states a strategy. Add --backtest, or remove it."));
        ScenarioSet scenarios = input.Read(session).Scenarios;
        return (
            weights.Read(session, scenarios.Assets).Select(each => (each.Name, scenarios.OutcomesOf(each.Weights))),
            0,
            scenarios.LabelOf
        );
    }
}
