using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>The files of the readers' tests, and what cases.json there expects of each.</summary>
internal static class KnownLayouts
{
    public static string Folder { get; } = Path.Combine(Repository.Root, "tests", "Data.Tests", "Inputs");

    private static JsonElement[] Cases { get; } =
    [.. JsonElement.Parse(File.ReadAllText(Path.Combine(Folder, "cases.json"))).EnumerateArray()];

    public static TheoryData<string> FirstFiles => [.. Cases.Select(known => known.Strings("files")[0])];

    public static JsonElement CaseOf(string firstFile) => Cases.Single(known => known.Strings("files")[0] == firstFile);

    /// <summary>Asserts that a run of <c>measure</c> in JSON gave the figures of the case, or its refusal.</summary>
    public static void AssertMeasured(JsonElement known, Portopt run)
    {
        if (known.TryGetProperty("errorNames", out _))
        {
            run.Fails(2, known.Strings("errorNames"));
            return;
        }

        JsonElement assets = known.GetProperty("assets");
        Assert.Equal(known.Number("scenarios"), run.Json.Number("scenarios"));
        Assert.Equal(assets.EnumerateObject().Select(asset => asset.Name), run.Json.Strings("assets"));
        Assert.All(known.Strings("noticeNames"), name => Assert.Contains($"'{name}", run.Error));
        foreach (JsonElement row in run.Json.Items("rows"))
        {
            JsonElement expected = assets.GetProperty(row.Text("name"));
            Close.To(expected.Number("mean"), row.Number("mean"), 1e-12);
            Close.To(expected.Number("volatility"), row.Number("measures", "volatility"), 1e-12);
        }
    }
}
