using System.IO.Compression;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>The unpacked bytes of one file, which can be read more than once.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Bytes">A seekable stream.</param>
/// <param name="IsMember">Whether it was found in a folder or an archive, not named by the user.</param>
internal sealed record Source(string Name, Stream Bytes, bool IsMember)
{
    public const string StandardInput = "standard input";

    private static readonly string[] Extensions =
    [
        ".csv",
        ".tsv",
        ".txt",
        ".tab",
        ".dat",
        ".prn",
        ".gz",
        ".xlsx",
        ".xlsm",
        ".xlsb",
        ".xls",
    ];

    /// <summary>
    /// The file's name without folder and extensions: the name of the asset in a file that names none.
    /// </summary>
    public string Stem
    {
        get
        {
            string stem = Path.GetFileName(Name);
            while (IsTableFile(stem) && Path.GetFileNameWithoutExtension(stem) is { Length: > 0 } shorter)
            {
                stem = shorter;
            }

            return stem.Replace(" Historical Data", "", StringComparison.OrdinalIgnoreCase);
        }
    }

    /// <summary>Hands each file behind a path to <paramref name="read"/>, and closes it afterwards.</summary>
    public static void Visit(string path, ReadContext reading, Action<Source> read)
    {
        string name = path == "-" ? StandardInput : CellText.Clean(path);
        Guard(name, () =>
        {
            if (path == "-")
            {
                using Stream copy = Spool.Copy(
                    reading.Options.StandardInput ?? Console.OpenStandardInput(),
                    reading.Limits.StreamBytes,
                    name,
                    reading.Token
                );
                new Source(name, copy, false).Unpack(reading, read);
            }
            else if (Directory.Exists(path))
            {
                foreach (
                    string file in TableFiles(name, Directory.EnumerateFileSystemEntries(path), File.Exists, reading)
                )
                {
                    Guard(CellText.Clean(file), () => VisitFile(file, isMember: true, reading, read));
                }
            }
            else
            {
                VisitFile(
                    path.Length > 0 && !path.Contains('\0') ? path : throw new FileNotFoundException(),
                    isMember: false,
                    reading,
                    read
                );
            }
        });
    }

    public Stream Rewind()
    {
        Bytes.Position = 0;
        return Bytes;
    }

    public byte[] Start(int count)
    {
        byte[] start = new byte[Math.Min(count, Bytes.Length)];
        Rewind().ReadExactly(start);
        return start;
    }

    private static void Guard(string name, Action read)
    {
        try
        {
            read();
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{name}: there is no such file or folder. Check the path.", e);
        }
        catch (Exception e) when (e is InvalidDataException or NotSupportedException)
        {
            throw new InputException(
                $"{name}: the file is damaged, cut short or locked with a password. "
                    + "Download or save it again, or give its table as CSV.",
                e
            );
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{name}: the file cannot be read ({CellText.Clean(e.Message)}). "
                    + "Check its permissions, and close any program that locks it.",
                e
            );
        }
    }

    private static void VisitFile(string path, bool isMember, ReadContext reading, Action<Source> read)
    {
        string name = CellText.Clean(path);

        // A spreadsheet that has the file open holds it for writing.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using Stream bytes = file.CanSeek ? file : Spool.Copy(file, reading.Limits.StreamBytes, name, reading.Token);
        new Source(name, bytes, isMember).Unpack(reading, read);
    }

    private static bool IsTableFile(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    private static string[] TableFiles(
        string folder,
        IEnumerable<string> entries,
        Func<string, bool> isFile,
        ReadContext reading
    )
    {
        ILookup<bool, string> visible = entries
            .Where(entry => Path.GetFileName(entry) is not ([] or ['.', ..] or ['~', '$', ..]))
            .Order(StringComparer.Ordinal)
            .ToLookup(entry => IsTableFile(entry) && isFile(entry));
        if (visible[false].Select(entry => CellText.Clean(Path.GetFileName(entry))).ToArray() is [_, ..] others)
        {
            reading.Notices.Add($"{folder}: left out {Spelling.Quote(others)}: not CSV, text or Excel files.");
        }

        reading.CheckAssets(visible[true].Count(), folder);
        return visible.Contains(true)
            ? [.. visible[true]]
            : throw new InputException(
                $"{folder}: there is no CSV, text or Excel file in it. Name the files themselves."
            );
    }

    private void Unpack(ReadContext reading, Action<Source> read)
    {
        long limit = reading.Limits.UnpackedBytes(Bytes.Length);
        byte[] magic = Start(4);
        if (magic is [0x1F, 0x8B, ..])
        {
            using Stream plain = Spool.Gunzip(Rewind(), limit, Name, reading.Token);
            read(this with { Bytes = plain });
            return;
        }

        using ZipArchive? archive = magic is [(byte)'P', (byte)'K', 3, 4]
            ? new ZipArchive(Rewind(), ZipArchiveMode.Read, leaveOpen: true)
            : null;
        if (archive is null || archive.GetEntry("[Content_Types].xml") is not null)
        {
            read(this);
            return;
        }

        Spool.CheckSize(archive, limit, Name);
        ILookup<string, ZipArchiveEntry> entries = archive.Entries.ToLookup(entry => entry.FullName);
        foreach (
            ZipArchiveEntry entry in TableFiles(Name, entries.Select(group => group.Key), _ => true, reading)
                .SelectMany(name => entries[name])
        )
        {
            using Stream plain = Spool.Extract(entry, Name, reading.Token);
            read(new Source($"{Name}/{CellText.Clean(entry.FullName)}", plain, IsMember: true));
        }
    }
}
