using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Files as users have them, through <c>measure</c> and <c>inspect</c>.</summary>
public class InspectTests
{
    private static readonly JsonElement[] Cases =
    [
        .. JsonDocument.Parse(File.ReadAllText(Input("cases.json"))).RootElement.EnumerateArray(),
    ];

    public static TheoryData<string> FirstFiles => [.. Cases.Select(known => known.Strings("files")[0])];

    [Theory]
    [MemberData(nameof(FirstFiles))]
    public void EachCasePassesThroughMeasure(string file)
    {
        JsonElement known = Cases.Single(each => each.Strings("files")[0] == file);
        var run = Portopt.Run([
            "measure",
            .. known.Strings("files").Select(Input),
            .. known.Strings("flags"),
            "--format",
            "json",
        ]);
        if (known.TryGetProperty("errorNames", out _))
        {
            run.Fails(2, known.Strings("errorNames"));
            return;
        }

        Assert.Equal(known.Number("scenarios"), run.Json.Number("scenarios"));
        Assert.Equal(
            known.GetProperty("assets").EnumerateObject().Select(asset => asset.Name),
            run.Json.Strings("assets")
        );
        Assert.All(run.Json.Items("rows"), row =>
        {
            Close.To(known.Number("assets", row.Text("name"), "mean"), row.Number("mean"), 1e-12);
            Close.To(
                known.Number("assets", row.Text("name"), "volatility"),
                row.Number("measures", "volatility"),
                1e-12
            );
        });
        Assert.All(known.Strings("noticeNames"), name => Assert.Contains($"'{name}", run.Error));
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
        Assert.Equal(
            ("DDD LN Equity", "2024-02-09", 13, 28, false),
            (
                late.Text("name"),
                late.Text("first"),
                late.Number("values"),
                late.Number("missing"),
                late.GetProperty("used").GetBoolean()
            )
        );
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
        JsonElement json = Portopt.RunJson(
            "inspect",
            Input("holiday.csv"),
            "--assets",
            "CCC,BBB",
            "--from",
            "2024-01-08",
            "--to",
            "2024-02-16",
            "--frequency",
            "weekly",
            "--missing",
            "interpolate"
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
        Portopt.RunOn(text, default, ["inspect", "-", "--format", "csv", .. flags]).Succeeds().Output;

    private static string Input(string name) => Path.Combine(Repository.Root, "tests", "Data.Tests", "Inputs", name);
}
