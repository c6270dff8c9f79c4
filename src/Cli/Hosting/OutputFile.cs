namespace PortfolioOpt.Cli.Hosting;

/// <summary>A file that is written whole or not at all, and never over an input.</summary>
internal sealed class OutputFile
{
    // A file system may keep a smaller file inside its folder's entry, where even a full disk has room for it.
    private const int TrialBytes = 4096;

    private static readonly StringComparer Paths = OperatingSystem.IsLinux()
        ? StringComparer.Ordinal
        : StringComparer.OrdinalIgnoreCase;

    private readonly string path;

    // The flag and the path, as messages name the file.
    private readonly string place;

    // The path with its links followed.
    private readonly string target;

    /// <summary>Tries the path out, so that a long solve does not end in a result that cannot be kept.</summary>
    /// <exception cref="InputException">The path is a folder, or its folder does not exist.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public OutputFile(string flag, string path)
    {
        this.path = path;
        place = $"{flag} {path}";
        target = path;
        try
        {
            target = IsDevice(path) ? path : SymbolicLinks.Resolve(path);
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
            {
                throw new InputException($"{place}: this is a folder. Name a file.");
            }

            if (!Directory.Exists(Path.GetDirectoryName(target)))
            {
                throw new InputException(
                    $"{place}: its folder does not exist. Create the folder, or choose another path."
                );
            }

            TryOut();
        }
        catch (Exception failure) when (WriteFailure.Is(failure))
        {
            throw WriteFailure.Of(place, failure);
        }
    }

    public bool IsSameAs(OutputFile other) => Paths.Equals(target, other.target);

    /// <exception cref="InputException">This file is the input, or lies in the folder that is the input.</exception>
    public void RefuseToReplace(string input)
    {
        string[] sources = SourcesOf(input);
        using DraftFile? trial = IsDevice(target) || !File.Exists(target) ? null : new DraftFile(target);
        string written = SymbolicLinks.Resolve(target);
        bool IsWritten(string source) => Paths.Equals(source, written) || trial?.WouldReplace(source) == true;
        if (File.Exists(written) && !IsDevice(written) && sources.Any(IsWritten))
        {
            string name = input == "-" ? "on standard input" : input;
            throw new InputException($"{place}: this would write over the input {name}. Choose another path.");
        }

        if (sources.Contains(Path.GetDirectoryName(target), Paths))
        {
            throw new InputException(
                $"{place}: this lies in the input folder {input}, where a later run could take it for data. "
                    + "Choose another folder."
            );
        }
    }

    public void Write(string text, Session session) => Write(writer => writer.Write(text), session);

    public void Write(Action<TextWriter> write, Session session)
    {
        try
        {
            using FileStream? pipe = OpenDeviceOrPipe();
            using DraftFile? draft = pipe is null ? new DraftFile(target) : null;
            draft?.KeepPermissions();
            using (var writer = new StreamWriter(pipe ?? draft!.Stream, bufferSize: 1 << 16, leaveOpen: true))
            {
                write(writer);
            }

            draft?.Commit(session.Token);
        }
        catch (Exception failure) when (WriteFailure.Is(failure))
        {
            throw WriteFailure.Of(place, failure);
        }

        session.Terminal.Say($"Wrote {path}.");
    }

    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/proc/self/fd";

    // What reading a path can open: the file that standard input comes from, a file, or a folder and its members.
    private static string[] SourcesOf(string input)
    {
        string path = input == "-" ? "/dev/stdin" : input;
        try
        {
            if (!Path.Exists(path))
            {
                return [];
            }

            string[] members = Directory.Exists(path) ? Directory.GetFiles(path) : [];
            return [.. members.Append(path).Select(SymbolicLinks.Resolve)];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{input}: this cannot be read ({failure.Message}). Check its permissions and links.",
                failure
            );
        }
    }

    private void TryOut()
    {
        if (IsDevice(target))
        {
            return;
        }

        // A rename would replace even a read-only file, so the file is opened to learn whether it may be written. An
        // empty one may be a named pipe, which opening would disturb.
        if (new FileInfo(target) is { Exists: true } old && (old.Length > 0 || old.IsReadOnly))
        {
            Open().Dispose();
        }

        using var trial = new DraftFile(target);
        trial.Stream.Write(new byte[TrialBytes]);
    }

    // A device or a pipe is written to, never replaced. Returns null for an ordinary file.
    private FileStream? OpenDeviceOrPipe()
    {
        if (IsDevice(target))
        {
            // /dev/stdout may be a file that the shell appends to.
            FileStream device = Open();
            if (device.CanSeek)
            {
                device.Seek(0, SeekOrigin.End);
            }

            return device;
        }

        // A named pipe looks like an empty file, but cannot seek.
        if (new FileInfo(target) is not { Exists: true, Length: 0 })
        {
            return null;
        }

        FileStream stream = Open();
        if (stream.CanSeek)
        {
            stream.Dispose();
            return null;
        }

        return stream;
    }

    private FileStream Open() => new(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
}
