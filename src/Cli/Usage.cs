using System.CommandLine;
using System.CommandLine.Parsing;

namespace PortfolioOpt.Cli;

/// <summary>Checks the arguments of a call, and writes them out again as the user typed them.</summary>
internal static class Usage
{
    /// <summary>The command as typed, such as <c>portopt diversify bonds</c>.</summary>
    public static string NameOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{NameOf(parent)} {command.Command.Name}" : command.Command.Name;

    /// <summary>The command with its files and flags, less the flags named, quoted for a shell.</summary>
    public static string Retype(ParseResult parsed, IReadOnlyCollection<string> except)
    {
        CommandResult command = parsed.CommandResult;
        IEnumerable<string> files = FilesOf(command).Select(ShellWord.Of);
        IEnumerable<string> flags = command
            .Children.OfType<OptionResult>()
            .Where(flag => !flag.Implicit && !except.Contains(flag.Option.Name))
            .SelectMany(Retype);
        string[] words = HasDoubleDash(parsed) ? [.. flags, "--", .. files] : [.. files, .. flags];
        return string.Join(' ', [NameOf(command), .. words]);
    }

    /// <summary>Returns the command that is called.</summary>
    /// <exception cref="InputException">The arguments are not a valid call of a command.</exception>
    public static PortoptCommand Check(ParseResult parsed)
    {
        CommandResult called = parsed.CommandResult;
        string name = NameOf(called);
        string help = $"See '{name} --help'.";
        if (called.Command is not PortoptCommand command)
        {
            string cause = parsed.UnmatchedTokens is [var word, ..]
                ? $"There is no command named '{word}'."
                : "Name a command.";
            string commands = string.Join(", ", called.Command.Subcommands.Select(each => each.Name));
            throw new InputException($"{cause} The commands are: {commands}. {help}");
        }

        if (UnknownFlag(parsed) is { } unknown)
        {
            throw new InputException($"{name} has no flag {unknown}. {help}");
        }

        if (GivenToParent(called) is { } early)
        {
            throw new InputException($"'{early}' comes before '{command.Name}', where it would be ignored. {help}");
        }

        if (called.Children.OfType<OptionResult>().FirstOrDefault(IsGivenTooOften) is { } twice)
        {
            throw new InputException(
                $"{twice.Option.Name} is given more than once. "
                    + "Give it once; a list goes in one value, separated by commas."
            );
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new InputException($"{error.Message} {help}");
        }

        return command;
    }

    private static IEnumerable<string> FilesOf(CommandResult command) =>
        command.Children.OfType<ArgumentResult>().SelectMany(files => files.Tokens).Select(token => token.Value);

    private static IEnumerable<string> Retype(OptionResult flag) =>
        flag.Tokens.Select(token => $"{flag.Option.Name} {ShellWord.Of(token.Value)}").DefaultIfEmpty(flag.Option.Name);

    private static bool HasDoubleDash(ParseResult parsed) =>
        parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash);

    // The parser takes an unknown flag for a file name. Where `--` is given, a name may really start with a dash.
    private static string? UnknownFlag(ParseResult parsed)
    {
        if (HasDoubleDash(parsed))
        {
            return null;
        }

        IEnumerable<string> words = FilesOf(parsed.CommandResult).Concat(parsed.UnmatchedTokens);
        return words.FirstOrDefault(word => word is ['-', _, ..])?.Split('=')[0];
    }

    // The first flag or file that stands before a subcommand, as in `diversify --draws 5 bonds`.
    private static string? GivenToParent(CommandResult called)
    {
        foreach (SymbolResult child in (called.Parent as CommandResult)?.Children ?? [])
        {
            switch (child)
            {
                case OptionResult { Implicit: false } flag:
                    return flag.Option.Name;
                case ArgumentResult { Tokens: [var file, ..] }:
                    return file.Value;
            }
        }

        return null;
    }

    private static bool IsGivenTooOften(OptionResult flag) =>
        flag.Tokens.Count > Math.Max(flag.Option.Arity.MaximumNumberOfValues, 1);
}
