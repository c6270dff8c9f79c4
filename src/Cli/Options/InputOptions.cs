using System.CommandLine;
using System.Globalization;
using PortfolioOpt.Data;

namespace PortfolioOpt.Cli.Options;

/// <summary>The files of prices or returns, and the flags that say how to read them.</summary>
internal sealed class InputOptions
{
    private readonly Argument<string[]> files = new("FILE") { Description = "Files or folders of prices or returns; - is standard input.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<DataKind?> kind;
    private readonly Option<MissingPolicy?> missing;
    private readonly Option<string?> dateFormat, sheet, field, encoding;
    private readonly Option<string[]?> assets;
    private readonly Option<DateOnly?> from, to;
    private readonly Option<Frequency?> frequency;
    private readonly Option<char?> decimalMark;
    private readonly Option[] flags;

    public InputOptions(Command command)
    {
        command.Arguments.Add(files);
        flags =
        [
            kind = command.AddChoice<DataKind>("--kind", "What the numbers are, in place of detection."),
            missing = command.AddChoice<MissingPolicy>("--missing", "What to do about missing values."),
            dateFormat = command.AddText("--date-format", "FORMAT", "dmy, mdy, ymd, serial, none, or a pattern such as dd/MM/yyyy."),
            assets = command.AddFlag("--assets", "A,B,...", "The assets to keep.", Flag.List),
            from = command.AddFlag("--from", "DATE", "The first date to keep, as 2020-01-31.", Date),
            to = command.AddFlag("--to", "DATE", "The last date to keep.", Date),
            frequency = command.AddChoice<Frequency>("--frequency", "A longer period to resample to."),
            sheet = command.AddText("--sheet", "NAME", "The sheet of a workbook, by name or number."),
            field = command.AddText("--field", "NAME", "The field to read where each asset has several, such as Open."),
            decimalMark = command.AddFlag<char?>("--decimal", "MARK", "The decimal mark: point or comma.", text => Mark(text)),
            encoding = command.AddText("--encoding", "NAME", "The encoding of text files, such as shift_jis."),
        ];
    }

    public bool HasFiles(Session session) => session.Get(files) is [_, ..];

    /// <summary>Refuses every flag about reading, for a run that reads no history.</summary>
    public void RefuseFlags(Session session, string reason) => Array.ForEach(flags, flag => session.Refuse(flag, reason));

    /// <summary>Reads the files and tells the user how they were read.</summary>
    public ScenarioData Read(Session session, ReadOptions? settings = null) => session.Use(ScenarioFile.Read(Paths(session), settings ?? Settings(session), session.Token));

    /// <summary>The files that are named, declared as input.</summary>
    public string[] Paths(Session session) => session.Get(files) is [_, ..] named
        ? Array.ConvertAll(named, session.Reads)
        : throw new InputException("No file is named. Give a file of prices or returns, or - for standard input.");

    public ReadOptions Settings(Session session) => new()
    {
        Kind = session.Get(kind),
        Missing = session.Get(missing) ?? default,
        DateFormat = session.Get(dateFormat),
        Assets = session.Get(assets),
        From = session.Get(from),
        To = session.Get(to),
        Frequency = session.Get(frequency),
        Sheet = session.Get(sheet),
        Field = session.Get(field),
        DecimalMark = session.Get(decimalMark),
        Encoding = session.Get(encoding),
        StandardInput = session.Terminal.Input,
    };

    private static char Mark(string text) => text.ToLowerInvariant() switch
    {
        "." or "point" => '.',
        "," or "comma" => ',',
        _ => throw new InputException($"'{text}' is not a decimal mark. Use point or comma."),
    };

    private static DateOnly? Date(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : throw new InputException($"'{text}' is not a date. Write it like 2020-01-31.");
}
