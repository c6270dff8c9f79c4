using System.CommandLine;
using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Reports.Gambles;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>--simulate</c> and the flags that size the simulation.</summary>
internal sealed class PlayOptions(Command command)
{
    private static readonly RepeatedPlayOptions Defaults = new();

    private readonly Option<bool> simulate = command.AddSwitch(
        "--simulate",
        "Simulate simple shares for Q from 0.8 R to 1.2 R, and the accept-or-reject rule."
    );
    private readonly Option<int?> paths = command.AddInteger(
        "--paths",
        $"The number of simulated paths; {Defaults.Paths} by default.",
        1,
        RepeatedPlayOptions.MostPaths
    );
    private readonly Option<int?> rounds = command.AddInteger(
        "--rounds",
        $"The rounds in each path; {Defaults.Rounds} by default.",
        1,
        RepeatedPlayOptions.MostRounds
    );
    private readonly Option<int?> seed = command.AddInteger(
        "--seed",
        $"The seed of the simulation; {Defaults.Seed} by default.",
        0,
        int.MaxValue
    );
    private readonly Option<double?> wealth = command.AddNumber(
        "--wealth",
        "AMOUNT",
        "The starting wealth for the accept-or-reject rule; 2 R by default.",
        amount => amount > 0,
        "is not above 0. Give a wealth in the unit of the gamble."
    );
    private readonly ThreadsOption threads = new(command);

    /// <summary>Runs both simulations; null if they were not asked for.</summary>
    public PlayResult? Simulate(Session session, Distribution gamble)
    {
        if (!session.Has(simulate))
        {
            session.RefuseAll([paths, rounds, seed, wealth], "is about the simulation. Add --simulate, or remove it.");
            return null;
        }

        if (new FosterHart().Solve(gamble) is { Value: 0 or double.PositiveInfinity } riskiness)
        {
            throw new NoAnswerException(
                "--simulate needs a riskiness that is finite and above 0. "
                    + $"{riskiness.Reason} Remove --simulate to see the other figures."
            );
        }

        var options = new RepeatedPlayOptions
        {
            Paths = session.Get(paths) ?? Defaults.Paths,
            Rounds = session.Get(rounds) ?? Defaults.Rounds,
            Seed = session.Get(seed) ?? Defaults.Seed,
            Threads = threads.Read(session),
        };
        PlayResult play = ProgressBar.Run(session.Terminal, bar =>
        {
            bar.Report("Simple shares", 0);
            var shares = SimpleShares.Simulate(gamble, options, cancellationToken: session.Token);
            bar.Report("Accept or reject", 0.7);
            var rule = AcceptOrReject.Simulate(gamble, session.Get(wealth), options, session.Token);
            return new PlayResult(options, shares, rule);
        });
        if (play.Shares.Levels.Any(level => level.ShareRuined > 0))
        {
            session.Note(
                "Where Q is not above the worst loss, one round can take all wealth. "
                    + "Such paths stay at 0, which has no logarithm."
            );
        }

        return play;
    }
}
