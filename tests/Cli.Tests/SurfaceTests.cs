using System.CommandLine;
using System.CommandLine.Completions;

namespace PortfolioOpt.Cli.Tests;

/// <summary>
/// Scripts rely on the commands, flags and choices in Surface.txt. Add to it; never rename or remove.
/// </summary>
public class SurfaceTests
{
    [Fact]
    public void TheCommandsAndFlagsAreThoseOnRecord()
    {
        string[] recorded = File.ReadAllLines(Path.Combine(Repository.Root, "tests", "Cli.Tests", "Surface.txt"));
        string[] offered =
        [
            .. Tree.Commands.SelectMany(each =>
                each.Command.Options.Select(flag => $"{each.Name} {Describe(flag)}")
                    .Order(StringComparer.Ordinal)
                    .Prepend(each.Name)
            ),
            .. Measures.MeasureCatalog.Names.Select(name => $"--risk {name}"),
        ];
        string[] differences =
        [
            .. recorded.Except(offered).Select(line => $"gone: {line}"),
            .. offered.Except(recorded).Select(line => $"new: {line}"),
        ];
        Assert.True(differences is [], string.Join('\n', differences));
    }

    [Fact]
    public void EveryFlagIsInTheManual()
    {
        string manual = string.Concat(Manual.Pages.Select(Manual.Read));
        Assert.All(Tree.Commands.SelectMany(each => each.Command.Options, (_, flag) => flag.Name).Distinct(), flag =>
            Assert.Matches($@"{flag}(?![\w-])", manual)
        );
    }

    private static string Describe(Option flag) =>
        flag.Arity.MaximumNumberOfValues == 0 ? flag.Name
        : flag.GetCompletions(CompletionContext.Empty).Select(choice => choice.Label).ToArray() is [_, ..] choices
            ? $"{flag.Name} {string.Join('|', choices)}"
        : $"{flag.Name} VALUE";
}
