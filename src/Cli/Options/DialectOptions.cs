using System.CommandLine;
using PortfolioOpt.Data;

namespace PortfolioOpt.Cli.Options;

/// <summary>
/// The flags that say how a file is written. A plain value is for the history. One that starts with the role of
/// a file of figures, as in <c>--sheet weights=Holdings</c>, is for that file alone.
/// </summary>
internal static class DialectOptions
{
    public const string Weights = "weights";
    public const string Means = "means";
    public const string Covariance = "covariance";
    public const string Current = "current";

    private const string Sheet = "--sheet";
    private const string Field = "--field";
    private const string Decimal = "--decimal";
    private const string Encoding = "--encoding";
    private const string Plain = "";

    private static readonly string[] Names = [Sheet, Field, Decimal, Encoding];
    private static readonly string[] Roles = [Weights, Means, Covariance, Current];

    public static Option[] AddTo(Command command) =>
        [
            command.AddRepeated(
                Sheet,
                "NAME",
                "The sheet of a workbook, by name or number. For one file, as weights=NAME.",
                Split
            ),
            command.AddRepeated(Field, "NAME", "The field to read where each asset has several, such as Open.", Split),
            command.AddRepeated(Decimal, "MARK", "The decimal mark: point or comma.", text => Mark(Split(text))),
            command.AddRepeated(Encoding, "NAME", "The encoding of text files, such as shift_jis.", Split),
        ];

    /// <summary>The settings with the plain values.</summary>
    public static ReadOptions ForHistory(Session session, ReadOptions settings) =>
        With(session, settings, Names, Plain);

    /// <summary>
    /// Reads a file of figures. Beside a history it is read by detection and its own values; a plain value, which may
    /// be meant for the history, only settles what the file leaves open, and the user is told. With no history, plain
    /// values are for it.
    /// </summary>
    public static T ReadFigures<T>(
        Session session,
        string role,
        string path,
        Func<string, ICollection<string>, ReadOptions, T> read,
        bool hasHistory
    )
    {
        string[] spare = Array.FindAll(Names, flag =>
            ValueOf(session, flag, Plain) is not null && ValueOf(session, flag, role) is null
        );
        List<string> borrowed = hasHistory ? [] : [.. spare];
        InputException? first = null;

        // Standard input cannot be read twice.
        string? Wanted(string message) =>
            path == "-"
                ? null
                : spare.Except(borrowed).FirstOrDefault(flag => message.Contains(flag, StringComparison.Ordinal));
        while (true)
        {
            List<string> notices = [];
            try
            {
                T figures = read(
                    path,
                    notices,
                    With(
                        session,
                        With(session, new() { StandardInput = session.Terminal.Input }, borrowed, Plain),
                        Names,
                        role
                    )
                );
                if (!notices.Exists(notice => Wanted(notice) == Encoding))
                {
                    session.NoteAll(
                        borrowed
                            .Where(_ => hasHistory)
                            .Select(flag =>
                                $"{path} was read with {flag} {ValueOf(session, flag, Plain)} too. "
                                + $"If that is only for the history, give {Scoped(flag, role)} as well."
                            )
                    );
                    session.NoteAll(notices.Select(notice => Scoped(notice, role)));
                    return figures;
                }

                borrowed.Add(Encoding);
            }
            catch (InputException refusal)
            {
                first ??= refusal;
                borrowed.Add(Wanted(refusal.Message) ?? throw new InputException(Scoped(first.Message, role), first));
            }
        }
    }

    /// <summary>A message with each flag in the form that is for one file alone.</summary>
    private static string Scoped(string message, string role) =>
        message
            .Replace(Decimal, $"{Decimal} {role}=MARK", StringComparison.Ordinal)
            .Replace("=MARK point", "=point", StringComparison.Ordinal)
            .Replace("=MARK comma", "=comma", StringComparison.Ordinal)
            .Replace(Sheet, $"{Sheet} {role}=NAME", StringComparison.Ordinal)
            .Replace(Field, $"{Field} {role}=NAME", StringComparison.Ordinal)
            .Replace(Encoding, $"{Encoding} {role}=NAME", StringComparison.Ordinal);

    private static ReadOptions With(Session session, ReadOptions settings, IEnumerable<string> flags, string role) =>
        flags.Aggregate(settings, (before, flag) => ValueOf(session, flag, role) is not { } value
                ? before
                : flag switch
                {
                    Sheet => before with { Sheet = value },
                    Field => before with { Field = value },
                    Decimal => before with { DecimalMark = value == "point" ? '.' : ',' },
                    _ => before with { Encoding = value },
                });

    private static string? ValueOf(Session session, string flag, string role)
    {
        Given[] all = session.Find(flag) is Option<Given[]?> option ? session.Get(option) ?? [] : [];
        if (
            Array.Find(all, given =>
                given.Role != Plain && !(session.Find($"--{given.Role}") is { } file && session.Has(file))
            ) is
            { } idle
        )
        {
            throw new InputException(
                $"{flag} {idle.Role}={idle.Value} is for the file of --{idle.Role}, and none is named. Remove it."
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
        text.Split('=', 2) is [var role, var value] && Roles.Contains(role) ? new(role, value) : new(Plain, text);

    private static Given Mark(Given given) =>
        given.Value.ToLowerInvariant() switch
        {
            "." or "point" => given with { Value = "point" },
            "," or "comma" => given with { Value = "comma" },
            _ => throw new InputException($"'{given.Value}' is not a decimal mark. Use point or comma."),
        };

    private sealed record Given(string Role, string Value);
}
