using System.CommandLine;
using PortfolioOpt.Data;

namespace PortfolioOpt.Cli.Options;

/// <summary>
/// The flags that say how a file is written. Without a prefix, a value applies to the history. With the role of a file
/// of figures as its prefix, as in <c>--sheet weights=Holdings</c>, it applies to that file alone.
/// </summary>
internal static class DialectOptions
{
    public const string Weights = "weights";
    public const string Means = "means";
    public const string Covariance = "covariance";
    public const string Current = "current";
    public const string Constraints = "constraints";

    private const string Sheet = "--sheet";
    private const string Field = "--field";
    private const string Decimal = "--decimal";
    private const string Encoding = "--encoding";

    // The role of a value without a prefix.
    private const string NoRole = "";

    private static readonly string[] Names = [Sheet, Field, Decimal, Encoding];
    private static readonly string[] Roles = [Weights, Means, Covariance, Current, Constraints];

    public static Option[] AddTo(Command command) =>
        [
            command.AddRepeated(
                Sheet,
                "NAME",
                "The sheet of a workbook, by name or number. For one file, as weights=NAME.",
                Split
            ),
            command.AddRepeated(Field, "NAME", "The field to read where each asset has several, such as Open.", Split),
            command.AddRepeated(Decimal, "MARK", "The decimal mark: point or comma.", text => DecimalMark(Split(text))),
            command.AddRepeated(Encoding, "NAME", "The encoding of text files, such as shift_jis.", Split),
        ];

    /// <summary>The settings, with the values that have no prefix.</summary>
    public static ReadOptions ForHistory(Session session, ReadOptions settings) =>
        With(session, settings, Names, NoRole);

    /// <summary>
    /// Reads a file of figures with the values that are for its role. With no history, values without a prefix apply
    /// to it too. With a history, such a value is borrowed only where the file cannot be read without it, and the user
    /// is told.
    /// </summary>
    public static T ReadFigures<T>(
        Session session,
        string role,
        string path,
        Func<string, ICollection<string>, ReadOptions, T> read,
        bool hasHistory
    )
    {
        string[] lendable = Array.FindAll(Names, flag =>
            ValueOf(session, flag, NoRole) is not null && ValueOf(session, flag, role) is null
        );
        List<string> borrowed = hasHistory ? [] : [.. lendable];

        // The flag that a reader's message asks for, if another try could borrow it. Standard input has only one try.
        string? FlagToBorrow(string message) =>
            path == "-"
                ? null
                : lendable.Except(borrowed).FirstOrDefault(flag => message.Contains(flag, StringComparison.Ordinal));

        InputException? firstRefusal = null;
        while (true)
        {
            List<string> notices = [];
            T figures;
            try
            {
                var settings = new ReadOptions { StandardInput = session.Terminal.Input };
                settings = With(session, settings, borrowed, NoRole);
                settings = With(session, settings, Names, role);
                figures = read(path, notices, settings);
            }
            catch (InputException refusal)
            {
                firstRefusal ??= refusal;
                string? guessed = notices.Select(FlagToBorrow).FirstOrDefault(asked => asked == Encoding);
                if ((guessed ?? FlagToBorrow(refusal.Message)) is not { } flag)
                {
                    session.NoteAll(notices.Select(notice => Scoped(notice, role)));
                    throw new InputException(Scoped(firstRefusal.Message, role), firstRefusal);
                }

                borrowed.Add(flag);
                continue;
            }

            // An encoding that the reader had to guess gives a notice, not a refusal.
            if (notices.Exists(notice => FlagToBorrow(notice) == Encoding))
            {
                borrowed.Add(Encoding);
                continue;
            }

            if (hasHistory)
            {
                session.NoteAll(borrowed.Select(flag => NoteOnBorrowing(session, flag, role, path)));
            }

            session.NoteAll(notices.Select(notice => Scoped(notice, role)));
            return figures;
        }
    }

    private static string NoteOnBorrowing(Session session, string flag, string role, string path) =>
        $"{path} was read with {flag} {ValueOf(session, flag, NoRole)} too. "
        + $"If that is only for the history, give {Scoped(flag, role)} as well.";

    /// <summary>A message with each flag in the form that is for one file alone.</summary>
    private static string Scoped(string message, string role) =>
        message
            .Replace(Decimal, $"{Decimal} {role}=MARK", StringComparison.Ordinal)
            .Replace("=MARK point", "=point", StringComparison.Ordinal)
            .Replace("=MARK comma", "=comma", StringComparison.Ordinal)
            .Replace(Sheet, $"{Sheet} {role}=NAME", StringComparison.Ordinal)
            .Replace(Field, $"{Field} {role}=NAME", StringComparison.Ordinal)
            .Replace(Encoding, $"{Encoding} {role}=NAME", StringComparison.Ordinal);

    // The settings, with the values that these flags have for a role.
    private static ReadOptions With(Session session, ReadOptions settings, IEnumerable<string> flags, string role)
    {
        foreach (string flag in flags)
        {
            if (ValueOf(session, flag, role) is { } value)
            {
                settings = flag switch
                {
                    Sheet => settings with { Sheet = value },
                    Field => settings with { Field = value },
                    Decimal => settings with { DecimalMark = value == "point" ? '.' : ',' },
                    _ => settings with { Encoding = value },
                };
            }
        }

        return settings;
    }

    private static bool NamesFileFor(Session session, string role) =>
        session.Find($"--{role}") is { } file && session.Has(file);

    private static string? ValueOf(Session session, string flag, string role)
    {
        Given[] all = session.Find(flag) is Option<Given[]?> option ? session.Get(option) ?? [] : [];
        if (Array.Find(all, given => given.Role != NoRole && !NamesFileFor(session, given.Role)) is { } unused)
        {
            throw new InputException(
                $"{flag} {unused.Role}={unused.Value} is for the file of --{unused.Role}, and none is named. Remove it."
            );
        }

        return Array.FindAll(all, given => given.Role == role) switch
        {
            [] => null,
            [Given only] => only.Value,
            _ => throw new InputException(
                $"{flag} is given twice for the same file. "
                    + $"Keep one; for a file of figures, write it like {Scoped(flag, Weights)}."
            ),
        };
    }

    private static Given Split(string text) =>
        text.Split('=', 2) is [var role, var value] && Roles.Contains(role) ? new(role, value) : new(NoRole, text);

    private static Given DecimalMark(Given given) =>
        given.Value.ToLowerInvariant() switch
        {
            "." or "point" => given with { Value = "point" },
            "," or "comma" => given with { Value = "comma" },
            _ => throw new InputException($"'{given.Value}' is not a decimal mark. Use point or comma."),
        };

    private sealed record Given(string Role, string Value);
}
