using System.CommandLine;
using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Reports.Backtesting;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>backtest</c>: the objectives out of sample.</summary>
internal sealed class BacktestCommand : PortoptCommand
{
    private const int MostResamples = 100_000;

    private readonly WalkOptions walk;
    private readonly Option<int?> resamples;
    private readonly Option<int?> block;
    private readonly InputOptions input;

    public BacktestCommand()
        : base(
            "backtest",
            "Walk each objective forward, and see how it holds up out of sample.",
            "portopt backtest prices.csv --window 260 --step 4 --report backtest.html",
            "portopt backtest prices.csv --risk es,fh --max-weight 10% --cost 0.1% --expanding",
            "portopt backtest prices.csv --risk volatility --benchmark Index --risk-free 0.05%"
        )
    {
        walk = new WalkOptions(this, "--window", givesSharpe: true);
        resamples = this.AddInteger(
            "--resamples",
            "The resamples behind each interval. Default 1000.",
            Differences.LeastResamples,
            MostResamples
        );
        block = this.AddInteger(
            "--block",
            "The rows in a resampled block. Default the cube root of the rows held.",
            1,
            int.MaxValue
        );
        input = new InputOptions(this);
        AddOutputOptions(report: true);
    }

    protected override IResult Run(Session session)
    {
        NamedBacktest run = walk.Run(session, input, drawsAtRandom: true);
        int count = session.Get(resamples) ?? Differences.DefaultResamples;
        Differences? differences = Differences.Of(run.Test, run.Seed, count, session.Get(block), session.Token);
        if (differences is null)
        {
            session.Note(
                Invariant($"There are no intervals: they need {Differences.LeastRows} returns out ")
                    + "of sample from each of two strategies. Any difference may be noise."
            );
        }

        PairDifference[] pairs = differences is null ? [] : PairDifference.All(differences, run.Measures.Count);
        if (pairs.Any(pair => pair.HasOpenInterval))
        {
            session.Note(
                "Where a risk is infinite, in the returns or in many resamples, "
                    + "a difference or an end of its interval has no value."
            );
        }

        var realised = run.Test.Records.Select(record => ($"the {run.KeyOf(record)} strategy", run.ScoresOf(record)));
        session.NoteAll(new DrawdownFormats(run.Measures, session.Units).Sentences([.. realised]));
        session.NoteAll(new PerformanceFormats(run, session.Units).Notes());
        return new BacktestResult(run, differences, pairs, session.Units);
    }
}
