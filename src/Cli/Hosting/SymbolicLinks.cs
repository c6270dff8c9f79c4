namespace PortfolioOpt.Cli.Hosting;

/// <summary>Follows symbolic links.</summary>
internal static class SymbolicLinks
{
    private const int MostLinks = 40;

    /// <summary>The full path with every link followed. The file need not exist.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Resolve(string path) => Follow(Path.GetFullPath(path), MostLinks);

    // Folder by folder, since a '..' in a link's target leaves the folder that an earlier link led to.
    private static string Follow(string path, int linksLeft)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        string folder = Follow(parent, linksLeft);
        var file = new FileInfo(Path.Combine(folder, Path.GetFileName(path)));
        if (file.LinkTarget is not { } next)
        {
            return file.FullName;
        }

        if (linksLeft == 0)
        {
            throw new IOException("its links form a loop");
        }

        return Follow(Path.Combine(folder, next), linksLeft - 1);
    }
}
