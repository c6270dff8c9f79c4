namespace PortfolioOpt.Cli.Tests.Promises;

/// <summary>
/// Each release's own command lines on its own stored files. Today's program must open the same inputs, end with the
/// same exit codes, and give every old key and column its old value.
/// </summary>
public class ReleaseTests : FileTests
{
    private const string ExitPrefix = "exit=";

    public static TheoryData<string> Versions => [.. Release.All.Select(release => release.Version)];

    public static TheoryData<string, string, string> Results => PinsOf(pinned => pinned is "json" or "csv");

    public static TheoryData<string, string, string> ExitCodes => PinsOf(IsExitCode);

    [Theory]
    [MemberData(nameof(Results))]
    public void OldInputsGiveTheOldResult(string version, string name, string format)
    {
        var release = new Release(version);
        Pin pin = release.Pins.Single(each => each.Name == name);
        string file = $"{name}.{format}";
        release.Run(pin, "--out", PathOf(file)).Succeeds();

        string old = File.ReadAllText(release.PathOf($"results/{file}"));
        string now = File.ReadAllText(PathOf(file));
        var result = new PinnedResult(pin.KeysOnly, release.PathOf("") + Path.DirectorySeparatorChar);
        Findings.AssertNone(format == "json" ? result.BreaksInJson(old, now) : result.BreaksInCsv(old, now));
    }

    [Theory]
    [MemberData(nameof(ExitCodes))]
    public void OldLinesGiveTheOldExitCode(string version, string name, string exit)
    {
        var release = new Release(version);
        Pin pin = release.Pins.Single(each => each.Name == name);
        Assert.SkipWhen(pin.Arguments.Contains("/dev/full") && !File.Exists("/dev/full"), "Needs /dev/full.");
        Assert.Equal(exit, $"{ExitPrefix}{release.Run(pin).Code}");
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void EveryCommandIsPinnedInEachOfItsFormats(string version)
    {
        var release = new Release(version);
        string[] commands = [.. release.Surface.Where(line => !line.Contains("--") && line != "portopt")];
        Pin[] pins = [.. Release.All.SelectMany(each => each.Pins)];

        // 'diversify bonds' is no pin of 'diversify'.
        string CommandOf(Pin pin) =>
            commands.LastOrDefault(command => pin.Command.StartsWith($"{command} ", StringComparison.Ordinal));
        string[] FormatsOf(string command) =>
            release.Surface.Any(line => line.StartsWith($"{command} --format ", StringComparison.Ordinal))
                ? ["json", "csv"]
                : ["csv"];

        Assert.NotEmpty(commands);
        Findings.AssertNone(
            from command in commands
            from format in FormatsOf(command)
            where !pins.Any(pin => CommandOf(pin) == command && pin.Pinned.Contains(format))
            select $"'{command}' has no pinned {format}."
        );
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public void EveryRecordedResultIsInUse(string version)
    {
        var release = new Release(version);
        IEnumerable<string> recorded = Directory.GetFiles(release.PathOf("results")).Select(Path.GetFileName);
        IEnumerable<string> used = release.Pins.SelectMany(pin => pin.Pinned, (pin, format) => $"{pin.Name}.{format}");
        Findings.AssertNone(recorded.Except(used));
        Assert.All(release.Pins.SelectMany(pin => pin.Pinned), pinned =>
            Assert.Matches(@"^(json|csv|keys|exit=\d)$", pinned)
        );
    }

    [Fact]
    public void AnOldModelGivesItsOldScenarios()
    {
        var first = new Release("1.0.0");
        static string Risks(string file) => Portopt.RunJson("measure", file).GetRawText();
        Portopt.Run("simulate", "--model", first.PathOf("model.json"), "--out", PathOf("listed.csv")).Succeeds();

        string old = Risks(first.PathOf("model-scenarios.csv"));
        Findings.AssertNone(new PinnedResult(keysOnly: false).BreaksInJson(old, Risks(PathOf("listed.csv"))));
    }

    [Theory]
    [InlineData("simulate --model", "model.json")]
    [InlineData("positions", "positions.json")]
    public void ALaterVersionIsRefused(string command, string file)
    {
        string stored = File.ReadAllText(new Release("1.0.0").PathOf(file));
        string later = Write(file, stored.Replace("\"version\": 1", "\"version\": 2"));
        Portopt.Run([.. command.Split(' '), later]).Fails(2, "version 1, not 2");
    }

    private static bool IsExitCode(string pinned) => pinned.StartsWith(ExitPrefix, StringComparison.Ordinal);

    private static TheoryData<string, string, string> PinsOf(Func<string, bool> isWanted) =>
        [
            .. from release in Release.All
            from pin in release.Pins
            from pinned in pin.Pinned.Where(isWanted)
            select (release.Version, pin.Name, pinned),
        ];
}
