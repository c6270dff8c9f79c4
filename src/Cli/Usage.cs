using System.CommandLine;
using System.CommandLine.Parsing;

namespace PortfolioOpt.Cli;

/// <summary>
/// The arguments as the user typed them, and one message with a way out for those that cannot be used.
/// </summary>
internal static class Usage
{
    /// <summary>The command as typed, such as <c>portopt diversify bonds</c>.</summary>
    public static string NameOf(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{NameOf(parent)} {command.Command.Name}" : command.Command.Name;

    /// <summary>The command with its files and flags, less the flags named.</summary>
    public static string Retype(CommandResult command, IReadOnlyCollection<string> except)
    {
        static string Quote(Token token) =>
            token.Value.Any(c => char.IsWhiteSpace(c) || c == '<') ? $"\"{token.Value}\"" : token.Value;
        IEnumerable<string> files = command
            .Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(Quote);
        IEnumerable<string> flags = command
            .Children.OfType<OptionResult>()
            .Where(flag => !flag.Implicit && !except.Contains(flag.Option.Name))
            .SelectMany(flag =>
                flag.Tokens.Select(token => $"{flag.Option.Name} {Quote(token)}").DefaultIfEmpty(flag.Option.Name)
            );
        return string.Join(' ', [NameOf(command), .. files, .. flags]);
    }

    /// <exception cref="InputException">The arguments are not a valid call of a command.</exception>
    public static void Check(ParseResult parsed)
    {
        CommandResult called = parsed.CommandResult;
        string name = NameOf(called);
        string help = $"See '{name} --help'.";
        if (called.Command is not PortoptCommand)
        {
            string cause = parsed.UnmatchedTokens is [var word, ..]
                ? $"There is no command named '{word}'."
                : "Name a command.";
            throw new InputException(
                $"{cause} The commands are: "
                    + $"{string.Join(", ", called.Command.Subcommands.Select(command => command.Name))}. {help}"
            );
        }

        // The parser takes an unknown flag for a file name.
        IEnumerable<string> loose = called
            .Children.OfType<ArgumentResult>()
            .SelectMany(files => files.Tokens)
            .Select(token => token.Value);
        if (
            parsed.Tokens.All(token => token.Type != TokenType.DoubleDash)
            && loose.Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word is ['-', _, ..]) is { } flag
        )
        {
            throw new InputException($"{name} has no flag {flag.Split('=')[0]}. {help}");
        }

        if (
            called.Parent is CommandResult parent
            && parent.Children.FirstOrDefault(child =>
                child is OptionResult { Implicit: false } or ArgumentResult { Tokens.Count: > 0 }
            )
                is { } early
        )
        {
            throw new InputException(
                $"'{(early as OptionResult)?.Option.Name ?? early.Tokens[0].Value}' "
                    + $"comes before '{called.Command.Name}', where it would be ignored. {help}"
            );
        }

        if (
            called
                .Children.OfType<OptionResult>()
                .FirstOrDefault(option =>
                    option.Tokens.Count > Math.Max(option.Option.Arity.MaximumNumberOfValues, 1)
                ) is
            { } twice
        )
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
    }
}
