namespace PortfolioOpt.Cli.Output;

/// <summary>A file that is written whole or not at all, and never over an input.</summary>
internal sealed class OutputFile
{
    private static readonly StringComparer Paths = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    private readonly string path, place, target;

    /// <exception cref="InputException">The path is a folder, or its folder does not exist.</exception>
    public OutputFile(string flag, string path)
    {
        (this.path, place) = (path, $"{flag} {path}");
        target = IsDevice(path) ? path : Resolve(path);
        if (Directory.Exists(target))
        {
            throw new InputException($"{place}: this is a folder. Name a file.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(target)))
        {
            throw new InputException($"{place}: its folder does not exist. Create the folder, or choose another path.");
        }
    }

    public bool IsSameAs(OutputFile other) => Paths.Equals(target, other.target);

    /// <exception cref="InputException">This file is the input, or lies in the folder that is the input.</exception>
    public void RefuseToReplace(string input)
    {
        if (!Path.Exists(input))
        {
            return;
        }

        string source = Resolve(input);
        if (Paths.Equals(source, target) || Paths.Equals(source, Path.GetDirectoryName(target)))
        {
            throw new InputException($"{place}: this would write over the input {input}. Choose another path.");
        }
    }

    public void Write(string text, Terminal terminal) => Write(writer => writer.Write(text), terminal);

    public void Write(Action<TextWriter> write, Terminal terminal)
    {
        string draft = IsDevice(target) ? target : $"{target}.{Path.GetRandomFileName()}";
        try
        {
            using (var writer = new StreamWriter(draft, append: false, encoding: null, bufferSize: 1 << 16))
            {
                write(writer);
            }

            if (draft != target)
            {
                KeepPermissions(draft);
                File.Move(draft, target, overwrite: true);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{place}: the file cannot be written ({failure.Message}). Close any program that has it open, or choose another path.", failure);
        }
        finally
        {
            if (draft != target && File.Exists(draft))
            {
                File.Delete(draft);
            }
        }

        terminal.Say($"Wrote {path}.");
    }

    // A device or a pipe is written to, never replaced.
    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd";

    // The full path with every symbolic link followed.
    private static string Resolve(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        var file = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(path)));
        return file.LinkTarget is null ? file.FullName : Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private void KeepPermissions(string draft)
    {
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
        }
    }
}
