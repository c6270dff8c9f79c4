using System.Security.Cryptography;
using PortfolioOpt.Data;

namespace PortfolioOpt.Cli.Hosting;

/// <summary>
/// The SHA-256 of each input of a run, for its report. A file is hashed just before it is read, so that an edit during
/// a long run cannot pass for its data. Standard input is hashed as it is read.
/// </summary>
internal sealed class InputChecksums : IDisposable
{
    private const string Dash = "-";

    private readonly SHA256 piped = SHA256.Create();
    private readonly OrderedDictionary<string, string?> byPath = new(StringComparer.Ordinal);

    public InputChecksums(Stream standardInput) =>
        StandardInput = new CryptoStream(standardInput, piped, CryptoStreamMode.Read, leaveOpen: true);

    /// <summary>What the run must read in place of standard input.</summary>
    public Stream StandardInput { get; }

    /// <summary>Adds a file, the tables in a folder, or standard input.</summary>
    public void Add(string path)
    {
        try
        {
            foreach (string file in FilesBehind(path).Where(file => !byPath.ContainsKey(file)))
            {
                byPath[file] = file == Dash ? null : OfFile(file);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // The reader comes next, and says what is wrong with the path.
            byPath[path] = null;
        }
    }

    /// <summary>Every input, once all have been read.</summary>
    public FileChecksum[] ToArray() =>
        [.. byPath.Select(each => new FileChecksum(each.Key, each.Key == Dash ? OfStandardInput() : each.Value))];

    public void Dispose()
    {
        StandardInput.Dispose();
        piped.Dispose();
    }

    // Of a folder, the readers take the tables that are neither dot files nor the lock files of workbooks.
    private static IEnumerable<string> FilesBehind(string path)
    {
        static bool IsRead(string file) =>
            Source.HasTableExtension(file) && Path.GetFileName(file) is not (['.', ..] or ['~', '$', ..]);

        bool isFolder = path != Dash && Directory.Exists(path);
        return isFolder ? Directory.GetFiles(path).Where(IsRead).Order(StringComparer.Ordinal) : [path];
    }

    private static string? OfFile(string path)
    {
        // A named pipe looks like an empty file, and opening it would disturb its writer.
        if (new FileInfo(SymbolicLinks.Resolve(path)) is not { Exists: true, Length: > 0 })
        {
            return null;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        return file.CanSeek ? Convert.ToHexStringLower(SHA256.HashData(file)) : null;
    }

    private string OfStandardInput()
    {
        // The hash is complete only at the end of the stream.
        StandardInput.CopyTo(Stream.Null);
        return Convert.ToHexStringLower(piped.Hash!);
    }
}
