using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace PortfolioOpt.Cli.Tests.Architecture;

/// <summary>References go one way, as docs/architecture.md draws them.</summary>
public class LayerTests
{
    // A project may use the projects listed for it, and all that those may use.
    private static readonly Dictionary<string, string[]> RestsOn = new()
    {
        ["Measures"] = [],
        ["Models"] = ["Measures"],
        ["Optimizers"] = ["Measures"],
        ["Data"] = ["Measures", "Models"],
        ["Analysis"] = ["Optimizers", "Models"],
        ["Reports"] = ["Analysis", "Data"],
        ["Cli"] = ["Reports"],
    };

    public static TheoryData<string> Projects => [.. RestsOn.Keys];

    [Fact]
    public void EveryProjectHasItsLayer()
    {
        string[] folders = Directory.GetDirectories(Path.Combine(Repository.Root, "src"));
        Assert.Equal(RestsOn.Keys.Order(), folders.Select(Path.GetFileName).Order());
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void TheProjectFileNamesOnlyLayersBelow(string project) =>
        AssertBelow(project, Declared(project, "ProjectReference").Select(Path.GetFileNameWithoutExtension));

    [Theory]
    [MemberData(nameof(Projects))]
    public void TheAssemblyUsesOnlyLayersBelow(string project) => AssertBelow(project, AssembliesUsedBy(project));

    [Theory]
    [InlineData("Google.OrTools", "Optimizers")]
    [InlineData("System.CommandLine", "Cli")]
    public void OnlyOneProjectUses(string package, string owner)
    {
        bool Uses(string project) =>
            Declared(project, "PackageReference").Contains(package) || AssembliesUsedBy(project).Contains(package);
        Assert.Equal([owner], RestsOn.Keys.Where(Uses));
    }

    [Theory]
    [InlineData("Measures", false)]
    [InlineData("Models", false)]
    [InlineData("Data", true)]
    public void FilesAreLeftToTheReaders(string project, bool usesFiles)
    {
        string[] inputOutput = ["System.IO.", "System.Net.", "System.Console", "Microsoft.Win32.SafeHandles."];
        string[] used = [.. TypesUsedBy(project).Where(type => inputOutput.Any(type.StartsWith))];
        Assert.True(usesFiles == (used.Length > 0), $"{project} uses [{string.Join(", ", used)}].");
    }

    private static void AssertBelow(string project, IEnumerable<string> assemblies)
    {
        IEnumerable<string> forbidden = RestsOn.Keys.Except(Below(project));
        Findings.AssertNone(
            forbidden
                .Where(other => assemblies.Contains($"PortfolioOpt.{other}") || assemblies.Contains(AssemblyOf(other)))
                .Select(other => $"{project} must not use {other}.")
        );
    }

    private static IEnumerable<string> Below(string project) =>
        RestsOn[project].SelectMany(lower => Below(lower).Append(lower));

    private static string AssemblyOf(string project) => project == "Cli" ? "portopt" : $"PortfolioOpt.{project}";

    private static IEnumerable<string> Declared(string project, string item) =>
        XDocument
            .Load(Path.Combine(Repository.Root, "src", project, $"PortfolioOpt.{project}.csproj"))
            .Descendants(item)
            .Select(reference => reference.Attribute("Include").Value.Replace('\\', '/'));

    private static string[] AssembliesUsedBy(string project)
    {
        using PEReader file = Open(project);
        MetadataReader metadata = file.GetMetadataReader();
        IEnumerable<AssemblyReference> references = metadata.AssemblyReferences.Select(metadata.GetAssemblyReference);
        return [.. references.Select(assembly => metadata.GetString(assembly.Name))];
    }

    private static string[] TypesUsedBy(string project)
    {
        using PEReader file = Open(project);
        MetadataReader metadata = file.GetMetadataReader();
        IEnumerable<TypeReference> references = metadata.TypeReferences.Select(metadata.GetTypeReference);
        return [.. references.Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")];
    }

    private static PEReader Open(string project) =>
        new(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{AssemblyOf(project)}.dll")));
}
