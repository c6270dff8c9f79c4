using System.CommandLine;

namespace PortfolioOpt.Cli.Options;

/// <summary><c>--threads</c>. The groups of flags of one command share it.</summary>
internal sealed class ThreadsOption(Command command)
{
    private const string Name = "--threads";
    private const int Most = 4096;

    private readonly Option<int?> threads = FindIn(command) ?? AddTo(command);

    public int Read(Session session) => Math.Min(session.Get(threads) ?? Most, Environment.ProcessorCount);

    private static Option<int?>? FindIn(Command command) =>
        command.Options.OfType<Option<int?>>().FirstOrDefault(flag => flag.Name == Name);

    private static Option<int?> AddTo(Command command) =>
        command.AddInteger(Name, "The most threads to compute on; no result depends on it. Default all.", 1, Most);
}
