namespace PortfolioOpt.Cli.Hosting;

/// <summary>A new file beside a target, which either takes the target's place whole or is removed.</summary>
internal sealed class DraftFile : IDisposable
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Unfinished = [];

    private readonly string target;
    private readonly string suffix = $".{Path.GetRandomFileName()}";
    private readonly FileStream stream;

    public DraftFile(string target)
    {
        this.target = target;
        lock (Gate)
        {
            // Unbuffered, so that closing a draft on a full disk has nothing left to fail on.
            const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;
            stream = new FileStream(Name, FileMode.CreateNew, FileAccess.Write, Sharing, bufferSize: 0);
            Unfinished.Add(Name);
        }
    }

    public Stream Stream => stream;

    private string Name => target + suffix;

    /// <summary>Removes every draft, and ends the process before another can be started or put in place.</summary>
    public static void RemoveAllAnd(Action exit)
    {
        lock (Gate)
        {
            try
            {
                Unfinished.ToList().ForEach(File.Delete);
            }
            finally
            {
                exit();
            }
        }
    }

    /// <summary>
    /// Whether a path names the target, whatever the case of its letters or the mount that it goes through. If it does,
    /// the same path with the draft's suffix names the draft.
    /// </summary>
    public bool WouldReplace(string path) => File.Exists(path + suffix);

    /// <summary>Gives the draft the permissions of the file that it will replace.</summary>
    public void KeepPermissions()
    {
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        }
    }

    public void Commit(CancellationToken token)
    {
        // Some file systems report a full disk only now.
        stream.Flush(flushToDisk: true);
        stream.Dispose();
        lock (Gate)
        {
            token.ThrowIfCancellationRequested();
            File.Move(Name, target, overwrite: true);
        }
    }

    public void Dispose()
    {
        stream.Dispose();
        lock (Gate)
        {
            Unfinished.Remove(Name);
            File.Delete(Name);
        }
    }
}
