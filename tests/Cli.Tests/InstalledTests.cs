using System.Text;
using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>What packing or native compilation could lose: resources, workbooks, code pages and OR-Tools.</summary>
[Trait("Runs", "Tool")]
public class InstalledTests : FileTests
{
    private static readonly string Inputs = KnownLayouts.Folder;

    [Theory]
    [MemberData(nameof(KnownLayouts.FirstFiles), MemberType = typeof(KnownLayouts))]
    [Trait("Runs", "Slow")]
    public void EachLayoutGivesItsFiguresOrItsRefusal(string file)
    {
        JsonElement known = KnownLayouts.CaseOf(file);
        string arguments = string.Join(' ', [.. known.Strings("files"), .. known.Strings("flags")]);
        KnownLayouts.AssertMeasured(known, Measure(Inputs, arguments));
    }

    [Fact]
    public void AnOldWorkbookReadsLikeThePlainFile() =>
        Assert.Equal(Measure(Inputs, "plain.csv").Lines, Measure(Inputs, "plain.xls").Lines);

    [Theory]
    [InlineData("shift_jis", "株式会社", "--encoding shift_jis")]
    [InlineData("windows-1251", "Газпром", "--encoding windows-1251")]
    [InlineData("windows-1252", "Société Générale €", "")]
    public void LegacyEncodingsAreRead(string encoding, string name, string flags)
    {
        Market market = Market.Random(1, assets: 2) with { Names = [name, "B"] };
        File.WriteAllBytes(
            PathOf("old.csv"),
            CodePagesEncodingProvider.Instance.GetEncoding(encoding).GetBytes(market.Csv())
        );
        Assert.Equal(market.Names, Measure(Folder, $"old.csv {flags}").Json.Strings("assets"));
    }

    [Fact]
    public void TheBundledSampleIsComparedWithAReport()
    {
        JsonElement result = Shell.Run(Folder, "portopt compare --points 3 --report report.html --format json").Json;
        Assert.Equal(
            ["volatility", "es", "fh", "var"],
            result.Items("frontiers").Select(frontier => frontier.Text("objective"))
        );
        Assert.Contains("plotly.js (basic", File.ReadAllText(PathOf("report.html")));
    }

    [Theory]
    [InlineData("--risk var --exact", "milp")]
    [InlineData("--risk es --engine ortools", "ortools")]
    public void OrToolsProvesItsAnswer(string flags, string engine)
    {
        Write(Market.Random(1, rows: 60));
        JsonElement portfolio = Shell
            .Run(Folder, $"portopt optimize returns.csv {flags} --format json")
            .Json.Items("portfolios")
            .Single();
        Assert.Equal(("optimal", engine), (portfolio.Text("status"), portfolio.Text("engine")));
    }

    private static Portopt Measure(string folder, string arguments) =>
        Shell.Run(folder, $"portopt measure {arguments} --risk volatility --format json");
}
