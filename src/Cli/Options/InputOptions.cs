using System.CommandLine;
using System.Globalization;
using PortfolioOpt.Data;

namespace PortfolioOpt.Cli.Options;

/// <summary>The files of prices or returns, and the flags that say how to read them.</summary>
internal sealed class InputOptions
{
    public const string FilesName = "FILE";

    private readonly Argument<string[]> files = new(FilesName)
    {
        Description = "Files or folders of prices or returns; - is standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<DataKind?> kind;
    private readonly Option<MissingPolicy?> missing;
    private readonly Option<string?> dateFormat;
    private readonly Option<DatedBy?> datedBy;
    private readonly Option<string[]?> assets;
    private readonly Option<DateOnly?> from;
    private readonly Option<DateOnly?> to;
    private readonly Option<Frequency?> frequency;
    private readonly Option[] historyFlags;
    private readonly Option[] dialectFlags;

    public InputOptions(Command command)
    {
        command.Arguments.Add(files);
        kind = command.AddChoice<DataKind>("--kind", "What the numbers are, in place of detection.");
        missing = command.AddChoice<MissingPolicy>("--missing", "What to do about missing values.");
        dateFormat = command.AddText(
            "--date-format",
            "FORMAT",
            "dmy, mdy, ymd, serial, none, or a pattern such as dd/MM/yyyy."
        );
        datedBy = command.AddChoice<DatedBy>("--dated-by", "Which day of its week or month a row's date is.");
        assets = command.AddFlag("--assets", "A,B,...", "The assets to keep.", Flag.List);
        from = command.AddFlag("--from", "DATE", "The first date to keep, as 2020-01-31.", Date);
        to = command.AddFlag("--to", "DATE", "The last date to keep.", Date);
        frequency = command.AddChoice<Frequency>("--frequency", "A longer period to resample to.");
        historyFlags = [kind, missing, dateFormat, datedBy, assets, from, to, frequency];
        dialectFlags = DialectOptions.AddTo(command);
    }

    public bool HasFiles(Session session) => session.Get(files) is [_, ..];

    /// <summary>Refuses every flag about reading, for a run that reads no table.</summary>
    public void RefuseFlags(Session session, string reason) =>
        session.RefuseAll([.. historyFlags, .. dialectFlags], reason);

    /// <summary>Refuses the flags that only a history has a use for.</summary>
    public void RefuseHistoryFlags(Session session, string reason) => session.RefuseAll(historyFlags, reason);

    /// <summary>Reads the files and tells the user how they were read.</summary>
    public ScenarioData Read(Session session, ReadOptions? settings = null) =>
        session.Use(ScenarioFile.Read(Paths(session), settings ?? Settings(session), session.Token));

    /// <summary>The files that are named, declared as input.</summary>
    public string[] Paths(Session session) =>
        session.Get(files) is [_, ..] named
            ? Array.ConvertAll(named, session.Reads)
            : throw new InputException("No file is named. Give a file of prices or returns, or - for standard input.");

    public ReadOptions Settings(Session session)
    {
        var settings = new ReadOptions
        {
            Kind = session.Get(kind),
            Missing = session.Get(missing) ?? default,
            DateFormat = session.Get(dateFormat),
            DatedBy = session.Get(datedBy),
            Assets = session.Get(assets),
            From = session.Get(from),
            To = session.Get(to),
            Frequency = session.Get(frequency),
            StandardInput = session.Terminal.Input,
            Use = session.AssetUse with { Benchmark = Benchmark(session) },
        };
        return DialectOptions.ForHistory(session, settings);
    }

    private static string? Benchmark(Session session) =>
        session.Find("--benchmark") is Option<string?> flag ? session.Get(flag) : null;

    private static DateOnly? Date(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date)
            ? date
            : throw new InputException($"'{text}' is not a date. Write it like 2020-01-31.");
}
