using System.CommandLine;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Every command and subcommand, by the words that call it.</summary>
internal static class CommandTree
{
    public static IEnumerable<(string Name, Command Command)> Commands => From("portopt", App.Root());

    private static IEnumerable<(string, Command)> From(string name, Command command) =>
        command.Subcommands.SelectMany(inner => From($"{name} {inner.Name}", inner)).Prepend((name, command));
}
