namespace PortfolioOpt.Cli.Tests;

/// <summary>The README and the pages of the manual.</summary>
internal static class Manual
{
    public static string[] Pages { get; } =
    [
        "README.md",
        .. Directory
            .GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Select(page => $"docs/{Path.GetFileName(page)}")
            .Order(),
    ];

    public static string Read(string page) => File.ReadAllText(Path.Combine(Repository.Root, page));
}
