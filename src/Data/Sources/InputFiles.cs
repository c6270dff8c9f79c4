using System.IO.Compression;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Opens what a path stands for: a file, a folder, an archive or standard input.</summary>
internal static class InputFiles
{
    private const string StandardInput = "standard input";

    /// <summary>Hands each file behind a path to <paramref name="read"/>, and closes it afterwards.</summary>
    public static void Visit(string path, ReadContext context, Action<Source> read)
    {
        if (path == "-")
        {
            ExplainFailures(StandardInput, () => VisitStandardInput(context, read));
        }
        else if (Directory.Exists(path))
        {
            ExplainFailures(CellText.Clean(path), () => VisitFolder(path, context, read));
        }
        else
        {
            ExplainFailures(CellText.Clean(path), () => VisitFile(path, isMember: false, context, read));
        }
    }

    private static void ExplainFailures(string name, Action read)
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

    private static void VisitStandardInput(ReadContext context, Action<Source> read)
    {
        Stream input = context.Options.StandardInput ?? Console.OpenStandardInput();
        using Stream copy = SeekableCopy.Of(input, context.Limits.StreamBytes, StandardInput, context.Token);
        Unpack(new Source(StandardInput, copy, IsMember: false), context, read);
    }

    private static void VisitFolder(string path, ReadContext context, Action<Source> read)
    {
        IEnumerable<string> entries = Directory.EnumerateFileSystemEntries(path);
        foreach (string file in TableFiles(CellText.Clean(path), entries, File.Exists, context))
        {
            ExplainFailures(CellText.Clean(file), () => VisitFile(file, isMember: true, context, read));
        }
    }

    private static void VisitFile(string path, bool isMember, ReadContext context, Action<Source> read)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            throw new FileNotFoundException();
        }

        string name = CellText.Clean(path);

        // A spreadsheet that has the file open holds it for writing.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using Stream bytes = file.CanSeek
            ? file
            : SeekableCopy.Of(file, context.Limits.StreamBytes, name, context.Token);
        Unpack(new Source(name, bytes, isMember), context, read);
    }

    private static void Unpack(Source source, ReadContext context, Action<Source> read)
    {
        long limit = context.Limits.UnpackedBytes(source.Bytes.Length);
        if (source.IsGzip)
        {
            using Stream plain = Archives.Gunzip(source.Rewind(), limit, source.Name, context.Token);
            read(source with { Bytes = plain });
            return;
        }

        using ZipArchive? archive = source.IsZip ? Archives.OpenZip(source) : null;
        if (archive is null || IsDocument(archive))
        {
            read(source);
            return;
        }

        Archives.CheckSize(archive, limit, source.Name);
        ILookup<string, ZipArchiveEntry> entries = archive.Entries.ToLookup(entry => entry.FullName);
        string[] tables = TableFiles(source.Name, entries.Select(group => group.Key), _ => true, context);
        foreach (ZipArchiveEntry entry in tables.SelectMany(name => entries[name]))
        {
            using Stream plain = Archives.Extract(entry, source.Name, context.Token);
            read(new Source($"{source.Name}/{CellText.Clean(entry.FullName)}", plain, IsMember: true));
        }
    }

    private static bool IsDocument(ZipArchive archive) =>
        archive.GetEntry("[Content_Types].xml") is not null || UnreadFormats.Of(archive) is not null;

    // Those entries of a folder or an archive that may hold tables, in order. The others are reported.
    private static string[] TableFiles(
        string folder,
        IEnumerable<string> entries,
        Func<string, bool> isFile,
        ReadContext context
    )
    {
        ILookup<bool, string> byIsTable = entries
            .Where(entry => !IsHidden(entry))
            .Order(StringComparer.Ordinal)
            .ToLookup(entry => Source.HasTableExtension(entry) && isFile(entry));
        string[] others = [.. byIsTable[false].Select(entry => CellText.Clean(Path.GetFileName(entry)))];
        if (others.Length > 0)
        {
            context.Notices.Add($"{folder}: left out {Spelling.Quote(others)}: not CSV, text or Excel files.");
        }

        string[] tables = [.. byIsTable[true]];
        context.CheckAssets(tables.Length, folder);
        if (tables.Length == 0)
        {
            throw new InputException(
                $"{folder}: there is no CSV, text or Excel file in it. Name the files themselves."
            );
        }

        return tables;
    }

    // An archive's entry for a folder, a dot file, or the lock file of an open workbook.
    private static bool IsHidden(string entry) => Path.GetFileName(entry) is [] or ['.', ..] or ['~', '$', ..];
}
