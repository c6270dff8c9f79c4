using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace PortfolioOpt.Cli.Tests;

public class ManualTests
{
    // What an example may take as given: the four main namespaces, and these values.
    private const string Given = """
        global using System;
        global using System.Collections.Generic;
        global using System.Linq;
        global using System.Threading;
        global using PortfolioOpt.Analysis;
        global using PortfolioOpt.Data;
        global using PortfolioOpt.Measures;
        global using PortfolioOpt.Optimizers;

        partial class Program
        {
            static ScenarioSet scenarios, history;
            static AssetVector holdings;
            static Outcomes thisYear, crisis;
        }
        """;

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string, int> Examples =>
        [.. Manual.Pages.SelectMany(page => CodeOf(page).Select((_, i) => (page, i)))];

    public static TheoryData<string> Pages => [.. Manual.Pages];

    [Theory]
    [MemberData(nameof(Examples))]
    public void TheCodeCompilesAgainstThePublicApi(string page, int index)
    {
        // An example that only declares a type is there for the others to use.
        IEnumerable<string> types = Manual
            .Pages.SelectMany(CodeOf)
            .Where(code => code.StartsWith("sealed ", StringComparison.Ordinal));
        SyntaxTree[] sources =
        [
            .. types.Union([CodeOf(page)[index], Given]).Select(code => CSharpSyntaxTree.ParseText(code)),
        ];
        var kind = types.Contains(CodeOf(page)[index])
            ? OutputKind.DynamicallyLinkedLibrary
            : OutputKind.ConsoleApplication;
        Assert.DoesNotContain(
            CSharpCompilation.Create("Example", sources, References, new(kind)).GetDiagnostics(),
            each => each.Severity == DiagnosticSeverity.Error
        );
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkLeadsToAFile(string page)
    {
        string folder = Path.GetDirectoryName(Path.Combine(Repository.Root, page));
        Assert.DoesNotContain(
            Regex.Matches(Manual.Read(page), @"\]\((?!https:)([^)#]+)").Select(link => link.Groups[1].Value),
            link => !Path.Exists(Path.Combine(folder, link))
        );
    }

    private static string[] CodeOf(string page) =>
        [
            .. Regex
                .Matches(Manual.Read(page), "(?s)```(?:csharp|cs|c#)\n(.*?)```")
                .Select(block => block.Groups[1].Value),
        ];
}
