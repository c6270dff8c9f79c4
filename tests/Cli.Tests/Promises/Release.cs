namespace PortfolioOpt.Cli.Tests.Promises;

/// <summary>A line of a release's commands.txt, whose head explains the columns.</summary>
internal sealed record Pin(string Name, string[] Pinned, string[] Arguments)
{
    public string Command => $"portopt {string.Join(' ', Arguments)} ";

    public bool KeysOnly => Pinned.Contains("keys");
}

/// <summary>A release of .ci/releases, with the folder in which .ci/record-release has pinned what it writes.</summary>
internal sealed record Release(string Version)
{
    public static IEnumerable<Release> All =>
        RowsOf(Path.Combine(Repository.Root, ".ci", "releases")).Select(words => new Release(words[0]));

    public IEnumerable<Pin> Pins =>
        RowsOf(PathOf("commands.txt")).Select(words => new Pin(words[0], words[1].Split(','), words[2..]));

    /// <summary>The commands, flags and choices that the release had.</summary>
    public string[] Surface => File.ReadAllLines(PathOf("Surface.txt"));

    public string PathOf(string file) => Path.Combine(Repository.Root, "tests", "Cli.Tests", "Releases", Version, file);

    /// <summary>Runs a pinned line as if in the release's folder.</summary>
    public Portopt Run(Pin pin, params string[] more)
    {
        IEnumerable<string> arguments = pin.Arguments.Select(word => File.Exists(PathOf(word)) ? PathOf(word) : word);
        return Portopt.Run([.. arguments, .. more]);
    }

    private static IEnumerable<string[]> RowsOf(string file) =>
        File.ReadLines(file)
            .Where(line => line.Length > 0 && line[0] != '#')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
