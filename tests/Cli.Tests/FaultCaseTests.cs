using System.Globalization;
using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>
/// Made-up files as people download them, each with its right result, from <c>Inputs/faults/cases.json</c>. A case has
/// the arguments, the exit code, values by their path in the JSON, and words that the notes must or must not hold.
/// </summary>
public class FaultCaseTests
{
    private const double Tolerance = 1e-3;
    private const string SharedData = "../data/";

    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "Cli.Tests", "Inputs", "faults");

    private static readonly JsonElement[] All = JsonSerializer.Deserialize<JsonElement[]>(
        File.ReadAllText(Path.Combine(Folder, "cases.json"))
    );

    public static TheoryData<int, string> Cases => [.. All.Select((each, i) => (i, each.Text("about")))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void TheResultIsRight(int number, string about)
    {
        JsonElement expected = All[number];

        var run = Portopt.Run([.. expected.Strings("args").Select(Located), "--format", "json"]);

        Assert.True(run.Code == expected.Number("exit"), $"{about}: exit code {run.Code}. {run.Error}");
        string said = run.Error.Replace(Folder, "");
        Assert.All(WordsOf(expected, "stderrHas"), words => Assert.Contains(words, said));
        Assert.All(WordsOf(expected, "stderrLacks"), words => Assert.DoesNotContain(words, said));
        if (expected.TryGetProperty("expect", out JsonElement values))
        {
            Assert.All(values.EnumerateObject(), value => Holds(value.Value, At(run.Json, value.Name)));
        }
    }

    private static string Located(string argument)
    {
        if (argument.StartsWith(SharedData, StringComparison.Ordinal))
        {
            return Repository.Shared($"data/{argument[SharedData.Length..]}");
        }

        string path = Path.Combine(Folder, argument);
        return File.Exists(path) ? path : argument;
    }

    private static string[] WordsOf(JsonElement expected, string key) =>
        expected.TryGetProperty(key, out _) ? expected.Strings(key) : [];

    private static void Holds(JsonElement expected, JsonElement actual)
    {
        if (expected.ValueKind == JsonValueKind.String)
        {
            Assert.Equal(expected.GetString(), actual.GetString());
        }
        else
        {
            Close.To(expected.GetDouble(), actual.GetDouble(), Tolerance);
        }
    }

    private static JsonElement At(JsonElement result, string path) => path.Split('.').Aggregate(result, Step);

    // # is the length of a list, and a key that ends in ? counts as 0 where it is absent.
    private static JsonElement Step(JsonElement json, string key) =>
        key switch
        {
            "#" => JsonSerializer.SerializeToElement(json.GetArrayLength()),
            [.. var name, '?'] => json.TryGetProperty(name, out var value)
                ? value
                : JsonSerializer.SerializeToElement(0),
            _ when json.ValueKind == JsonValueKind.Array => json[int.Parse(key, CultureInfo.InvariantCulture)],
            _ => json.GetProperty(key),
        };
}
