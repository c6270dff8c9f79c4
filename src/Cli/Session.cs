using System.CommandLine;
using PortfolioOpt.Data;

namespace PortfolioOpt.Cli;

/// <summary>One run of a command: its flags, its files, and what it has told the user.</summary>
internal sealed class Session(ParseResult parsed, Terminal terminal, CancellationToken token)
{
    private readonly List<string> notes = [];
    private readonly List<OutputFile> outputs = [];
    private readonly List<(string Name, string Value)> settings = [];

    private InputChecksums? checksums;

    public Terminal Terminal { get; private set; } = terminal;

    /// <summary>Whether the run writes a page, for which alone some things are worked out.</summary>
    public bool WritesReport => checksums is not null;

    public CancellationToken Token => token;

    /// <summary>Every note so far, in order.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>The data behind the result; null for a command without input.</summary>
    public InputSource? Source { get; private set; }

    /// <summary>What the run will do with the assets. Flags add to it before the history is read.</summary>
    public AssetUse AssetUse { get; set; } = new();

    /// <summary>The unit of means and risks.</summary>
    public Units Units => Source?.Units ?? Units.Fractions;

    /// <summary>The run so far, as the writers of a result need it.</summary>
    public RunRecord ToRunRecord() =>
        new(Usage.Retype(parsed, OutputOptions.Names), Source, [.. settings], [.. notes])
        {
            Files = checksums?.ToArray() ?? [],
        };

    /// <summary>Says that the run writes a page, and gives it the checksum of every input from now on.</summary>
    public void StartReport(InputChecksums inputs)
    {
        checksums = inputs;
        Terminal = Terminal with { Input = inputs.StandardInput };
    }

    /// <summary>Adds a setting to the report, unless its value is null.</summary>
    public void Record(string setting, string? value)
    {
        if (value is not null)
        {
            settings.Add((setting, value));
        }
    }

    /// <summary>The value of a flag; null or false if it was not given.</summary>
    public T? Get<T>(Option<T> flag) => Has(flag) ? parsed.GetValue(flag) : default;

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    public bool Has(Option flag) => parsed.GetResult(flag) is { Implicit: false };

    /// <summary>The command's flag of that name, if it has one.</summary>
    public Option? Find(string name) => parsed.CommandResult.Command.Options.FirstOrDefault(flag => flag.Name == name);

    /// <summary>Refuses a flag, if it was given. The reason continues a sentence that starts with its name.</summary>
    public void Refuse(Option flag, string reason)
    {
        if (Has(flag))
        {
            throw new InputException($"{flag.Name} {reason}");
        }
    }

    /// <summary>Refuses the first of the flags that was given.</summary>
    public void RefuseAll(IEnumerable<Option> flags, string reason)
    {
        foreach (Option flag in flags)
        {
            Refuse(flag, reason);
        }
    }

    /// <summary>Refuses any two of the flags together.</summary>
    public void AtMostOneOf(params Option[] flags)
    {
        if (Array.FindAll(flags, Has) is [var first, var second, ..])
        {
            throw new InputException($"{first.Name} and {second.Name} cannot be used together. Remove one of them.");
        }
    }

    /// <summary>Tells the user something, once, on standard error and in the JSON. Null is ignored.</summary>
    public void Note(string? note)
    {
        if (note is not null && !notes.Contains(note))
        {
            notes.Add(note);
            Terminal.Say($"note: {note}");
        }
    }

    public void NoteAll(IEnumerable<string?> all)
    {
        foreach (string? note in all)
        {
            Note(note);
        }
    }

    /// <summary>Tells each distinct note once, worded together with all the names that it is about.</summary>
    public void NoteGrouped(IEnumerable<(string Name, string Note)> all, Func<string[], string, string> word)
    {
        foreach (IGrouping<string, string> names in all.GroupBy(each => each.Note, each => each.Name))
        {
            Note(word([.. names], names.Key));
        }
    }

    /// <summary>Declares a file that the run will write.</summary>
    public OutputFile Writes(string flag, string path)
    {
        var file = new OutputFile(flag, path);
        outputs.Add(file);
        return file;
    }

    /// <summary>Declares a file or folder as input, so that no output replaces it. Returns the path.</summary>
    public string Reads(string path)
    {
        outputs.ForEach(file => file.RefuseToReplace(path));
        checksums?.Add(path);
        return path;
    }

    /// <summary>
    /// Reads a file of figures by asset with the flags that are for its role, and tells the user its notices.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="read">Its reader.</param>
    /// <param name="role">The flag that names the file, without dashes.</param>
    public T ReadFile<T>(string path, Func<string, ICollection<string>, ReadOptions, T> read, string role)
    {
        bool hasHistory = parsed.GetValue<string[]>(InputOptions.FilesName) is [_, ..];
        return DialectOptions.ReadFigures(this, role, Reads(path), read, hasHistory);
    }

    /// <summary>Reads a file that no flag is about, and tells the user its notices.</summary>
    public T ReadFile<T>(string path, Func<string, ICollection<string>, T> read)
    {
        List<string> notices = [];
        T value = read(Reads(path), notices);
        NoteAll(notices);
        return value;
    }

    /// <summary>Makes scenarios the data of this run, and tells the user how they were read.</summary>
    public ScenarioData Use(ScenarioData data)
    {
        Use(InputSource.Of(data));
        NoteAll(data.Notices);
        return data;
    }

    /// <summary>Says which of the data's assets can be held, and which estimates are taken from the data.</summary>
    public void Use(AssetList assets, EstimatesUsed used)
    {
        Source = Source! with { Assets = assets, Estimates = used, Units = Units with { Remark = used.Remark } };
        Record("Estimates", used.Sentences);
    }

    /// <summary>Adds a sentence to the caption of the tables, once the data have been read.</summary>
    public void Remark(string sentence)
    {
        string remark = Units.Remark is null ? sentence : $"{Units.Remark} {sentence}";
        Source = Source! with { Units = Units with { Remark = remark } };
    }

    /// <summary>Makes a source the data of this run, and tells the user what was read.</summary>
    public void Use(InputSource source)
    {
        Source = source;
        Terminal.Say(source.Summary);
        if (source.IsSynthetic)
        {
            Note(InputSource.SyntheticLabel);
        }
    }
}
