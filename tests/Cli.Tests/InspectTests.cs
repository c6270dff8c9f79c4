using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Files as users have them, through <c>measure</c> and <c>inspect</c>.</summary>
public class InspectTests
{
    [Theory]
    [MemberData(nameof(KnownLayouts.FirstFiles), MemberType = typeof(KnownLayouts))]
    public void EachCasePassesThroughMeasure(string file)
    {
        JsonElement known = KnownLayouts.CaseOf(file);
        IEnumerable<string> files = known.Strings("files").Select(Input);
        KnownLayouts.AssertMeasured(known, Portopt.Run($"measure {files} {known.Strings("flags")} --format json"));
    }

    [Fact]
    public void TheTableShowsHowTheFileWasReadAndWhatIsSuspect()
    {
        string german = Portopt.Run("inspect", Input("german.csv")).Succeeds().Output;
        Assert.All(
            [
                "prices",
                "daily, 252",
                "2024-01-02 to 2024-02-27",
                "semicolons",
                "windows-1252",
                "Layout: wide",
                "comma",
                "day first",
                "Müller",
            ],
            words => Assert.Contains(words, german)
        );
        Assert.Contains("'CCC' does not move", Portopt.Run("inspect", Input("stale.csv")).Succeeds().Output);
    }

    [Fact]
    public void TheJsonHasTheCoverageOfAssetsThatWereLeftOut()
    {
        JsonElement json = Portopt.RunJson("inspect", Input("terminal-blocks.xlsx"));
        JsonElement late = json.Items("coverage")[3];
        Assert.Equal(
            ("prices", 252, "PX_LAST"),
            (json.Text("kind"), json.Number("periodsPerYear"), json.Items("files")[0].Text("field"))
        );
        Assert.Equal(("DDD LN Equity", "2024-02-09"), (late.Text("name"), late.Text("first")));
        Assert.Equal((13.0, 28.0), (late.Number("values"), late.Number("missing")));
        Assert.False(late.At("used").GetBoolean());
    }

    [Fact]
    public void CleanedReturnsReadBackEqualAndStaySynthetic()
    {
        string sample = Path.Combine(Repository.Root, "data", "ukx");
        string cleaned = Portopt.Run("inspect", sample, "--format", "csv").Succeeds().Output;
        Assert.StartsWith("SYNTHETIC", cleaned);
        Assert.Equal(cleaned, Clean(cleaned));
    }

    [Fact]
    public void CleanedScenariosKeepTheirProbabilitiesAndNamesStayText()
    {
        const string Cleaned = "scenario,\"'=A1\",probability\nup,0.1,0.75\ndown,-0.2,0.25\n";
        Assert.Equal(Cleaned, Clean("state;=A1;Probability\nup;0,1;75%\ndown;-0,2;25%\n", "--decimal", "comma"));
        Assert.Equal(Cleaned, Clean(Cleaned));
    }

    [Fact]
    public void TheReadingFlagsSelectAndResample()
    {
        object[] selection = Words($"--assets CCC,BBB --from 2024-01-08 --to 2024-02-16");
        JsonElement json = Portopt.RunJson(
            $"inspect {Input("holiday.csv")} {selection} --frequency weekly --missing interpolate"
        );
        Assert.Equal(["CCC", "BBB"], json.Strings("assets"));
        Assert.Equal(
            ("2024-01-12", "2024-02-16", 5),
            (json.Text("first"), json.Text("last"), json.Number("scenarios"))
        );
        Assert.Equal(
            "2024-04-03",
            Portopt.RunJson("inspect", Input("ambiguous-dates.csv"), "--date-format", "dmy").Text("last")
        );
    }

    private static string Clean(string text, params string[] flags) =>
        Portopt.Pipe(text, $"inspect - --format csv {flags}").Succeeds().Output;

    private static string Input(string name) => Path.Combine(KnownLayouts.Folder, name);
}
