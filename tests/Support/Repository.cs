namespace PortfolioOpt.Testing;

/// <summary>Finds files of the checkout, and the third-party data that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The path of a file in <c>../shared</c>. Skips the test where that folder is absent.</summary>
    public static string Shared(string relativePath)
    {
        string folder = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
        Assert.SkipUnless(
            Directory.Exists(folder),
            "Needs the third-party data in ../shared, which is not part of the repository."
        );
        return Path.Combine(folder, relativePath);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PortfolioOpt.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
