using System.CommandLine;
using System.CommandLine.Completions;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Cli.Tests.Promises;

/// <summary>
/// Scripts rely on the commands, flags and choices. Surface.txt lists today's, and each release has a frozen copy.
/// </summary>
public class SurfaceTests
{
    [Fact]
    public void TheCommandsAndFlagsAreThoseOnRecord()
    {
        string[] recorded = File.ReadAllLines(Path.Combine(Repository.Root, "tests", "Cli.Tests", "Surface.txt"));
        string[] offered = Offered();
        Findings.AssertNone([
            .. recorded.Except(offered).Select(line => $"gone: {line}"),
            .. offered.Except(recorded).Select(line => $"new: {line}"),
        ]);
    }

    [Theory]
    [MemberData(nameof(ReleaseTests.Versions), MemberType = typeof(ReleaseTests))]
    public void NothingOfAReleaseIsGone(string version)
    {
        IEnumerable<string> released = new Release(version).Surface.SelectMany(EachChoice);
        IEnumerable<string> gone = released.Except(Offered().SelectMany(EachChoice));
        Findings.AssertNone(gone.Select(line => $"gone since {version}: {line}"));
    }

    [Fact]
    public void EveryFlagIsInTheManual()
    {
        string manual = string.Concat(Manual.Pages.Select(Manual.Read));
        IEnumerable<string> flags = CommandTree.Commands.SelectMany(
            each => each.Command.Options,
            (_, flag) => flag.Name
        );
        Assert.All(flags.Distinct(), flag => Assert.Matches($@"{flag}(?![\w-])", manual));
    }

    private static string[] Offered() =>
        [
            .. CommandTree.Commands.SelectMany(each => LinesOf(each.Name, each.Command)),
            .. MeasureCatalog.Names.Select(name => $"--risk {name}"),
        ];

    private static IEnumerable<string> LinesOf(string name, Command command) =>
        command.Options.Select(flag => $"{name} {Describe(flag)}").Order(StringComparer.Ordinal).Prepend(name);

    private static string Describe(Option flag)
    {
        if (flag.Arity.MaximumNumberOfValues == 0)
        {
            return flag.Name;
        }

        string[] choices = [.. flag.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label)];
        return choices is [] ? $"{flag.Name} VALUE" : $"{flag.Name} {string.Join('|', choices)}";
    }

    /// <summary>Splits "--format csv|json" into a line for each choice, so that choices may be added.</summary>
    private static IEnumerable<string> EachChoice(string line)
    {
        int lastWord = line.LastIndexOf(' ') + 1;
        return line[lastWord..].Split('|').Select(choice => line[..lastWord] + choice);
    }
}
