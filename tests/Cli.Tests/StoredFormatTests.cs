using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>
/// Files that users keep, as the first release wrote or read them. They are never edited: a release may add fields
/// to a result, but must open the same inputs and give every old field its old meaning.
/// </summary>
public class StoredFormatTests : FileTests
{
    private const double Tolerance = 1e-7;

    private static readonly string Stored = Path.Combine(Repository.Root, "tests", "Cli.Tests", "Inputs", "v1");

    // Sentences for people, and which engine answered.
    private static readonly string[] FreeToChange = ["notes", "findings", "engine", "constraint"];

    [Theory]
    [InlineData(
        "optimize",
        "optimize scenarios.csv --risk es --constraints constraints.txt --current weights.csv --cost 0.001"
    )]
    [InlineData("frontier", "frontier --means means.csv --covariance covariance.csv --points 2")]
    [InlineData("compare", "compare scenarios.csv --risk volatility --points 2")]
    [InlineData("measure", "measure profits.csv --weights weights.csv")]
    [InlineData("backtest", "backtest scenarios.csv --risk volatility --window 36 --step 4")]
    [InlineData("bonds", "diversify bonds --max-bonds 2 --risk es:0.01")]
    [InlineData("gamble", "gamble --tree tree.csv --risk fh")]
    [InlineData("positions", "positions positions.json --method delta-normal")]
    public void OldInputsGiveTheOldResult(string result, string line)
    {
        using var old = JsonDocument.Parse(File.ReadAllText(Path.Combine(Stored, "results", $"{result}.json")));
        Holds(
            old.RootElement,
            Portopt.RunJson([
                .. line.Split(' ')
                    .Select(word => File.Exists(Path.Combine(Stored, word)) ? Path.Combine(Stored, word) : word),
            ]),
            result
        );
    }

    [Fact]
    public void AnOldModelGivesItsOldScenarios()
    {
        static JsonElement Risks(string file) => Portopt.RunJson("measure", file);
        Portopt
            .Run("simulate", "--model", Path.Combine(Stored, "model.json"), "--out", PathOf("listed.csv"))
            .Succeeds();
        Holds(Risks(Path.Combine(Stored, "model-scenarios.csv")), Risks(PathOf("listed.csv")), "model");
    }

    [Theory]
    [InlineData("simulate --model", "model.json")]
    [InlineData("positions", "positions.json")]
    public void ALaterVersionIsRefused(string command, string file)
    {
        string later = Write(
            file,
            File.ReadAllText(Path.Combine(Stored, file)).Replace("\"version\": 1", "\"version\": 2")
        );
        Portopt.Run([.. command.Split(' '), later]).Fails(2, "version 1, not 2");
    }

    private static void Holds(JsonElement old, JsonElement now, string place)
    {
        Assert.True(old.ValueKind == now.ValueKind, $"{place} was {old.ValueKind} and is {now.ValueKind}.");
        switch (old.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (JsonProperty field in old.EnumerateObject())
                {
                    Assert.True(
                        now.TryGetProperty(field.Name, out JsonElement value),
                        $"{place}.{field.Name} is gone."
                    );
                    Holds(
                        FreeToChange.Contains(field.Name) && value.ValueKind == field.Value.ValueKind
                            ? value
                            : field.Value,
                        value,
                        $"{place}.{field.Name}"
                    );
                }

                break;
            case JsonValueKind.Array:
                Assert.True(old.GetArrayLength() == now.GetArrayLength(), $"{place} has another length.");
                Assert.All(Enumerable.Range(0, old.GetArrayLength()), i => Holds(old[i], now[i], $"{place}[{i}]"));
                break;
            case JsonValueKind.Number:
                Assert.True(
                    Math.Abs(old.GetDouble() - now.GetDouble())
                        <= Tolerance * Math.Max(Math.Abs(old.GetDouble()), 1e-3),
                    $"{place} was {old} and is {now}."
                );
                break;
            default:
                Assert.Equal(old.ToString(), now.ToString());
                break;
        }
    }
}
