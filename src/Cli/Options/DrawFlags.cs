using System.CommandLine;
using PortfolioOpt.Data.Simulation;

namespace PortfolioOpt.Cli.Options;

/// <summary><c>--scenarios</c>, <c>--seed</c> and <c>--threads</c>, for a command that draws scenarios.</summary>
internal sealed class DrawFlags(Command command, int usualCount)
{
    private readonly Option<int?> count = command.AddInteger(
        "--scenarios",
        Invariant($"The number of scenarios to draw; {usualCount} by default."),
        2,
        DrawOptions.MostScenarios
    );
    private readonly Option<int?> seed = command.AddInteger(
        "--seed",
        "The seed of the draws; 0 by default.",
        0,
        int.MaxValue
    );
    private readonly ThreadsOption threads = new(command);

    public bool HasCount(Session session) => session.Has(count);

    public DrawOptions Read(Session session) =>
        new()
        {
            Count = session.Get(count) ?? usualCount,
            Seed = session.Get(seed) ?? 0,
            Threads = threads.Read(session),
        };

    /// <summary>Refuses the count and the seed, for a run that draws nothing.</summary>
    public void RefuseFlags(Session session, string reason) => session.RefuseAll([count, seed], reason);
}
