using System.Text.Json.Nodes;

namespace PortfolioOpt.Data.Tests;

/// <summary>One made-up history in the layouts that people bring, and real histories.</summary>
public class CaseTests
{
    private static readonly JsonArray Cases = JsonNode.Parse(File.ReadAllText(Input("cases.json"))).AsArray();

    public static TheoryData<string> FirstFiles => [.. Cases.Select(known => (string)known["files"][0])];

    [Theory]
    [MemberData(nameof(FirstFiles))]
    public void EachCaseGivesItsFiguresOrItsRefusal(string file)
    {
        JsonNode known = Cases.Single(node => (string)node["files"][0] == file);
        string[] Words(string key) => [.. known[key].AsArray().Select(node => (string)node)];
        var options = new ReadOptions { Kind = Words("flags") is ["--kind", "percent"] ? DataKind.Percent : null };
        ScenarioData ReadCase() => ScenarioFile.Read(Words("files").Select(Input), options);
        if (known["errorNames"] is not null)
        {
            Refused(ReadCase, [file, "line", "column", .. Words("errorNames")]);
            return;
        }

        ScenarioData data = ReadCase();
        Assert.Equal((int)known["scenarios"], data.Scenarios.Count);
        Assert.Equal(known["assets"].AsObject().Select(asset => asset.Key), data.Scenarios.Assets);
        foreach ((int j, string name) in data.Scenarios.Assets.Index())
        {
            Close.To((double)known["assets"][name]["mean"], data.Scenarios.Means[name], 1e-12);
            Close.To((double)known["assets"][name]["volatility"], Math.Sqrt(data.Scenarios.Covariance()[j, j]), 1e-12);
        }

        Notes(data, Words("noticeNames"));
        Assert.Equal(file == "stale.csv" ? 1 : 0, data.Warnings.Count);
    }

    [Theory]
    [InlineData("yahoo")]
    [InlineData("nasdaq")]
    [InlineData("plain.xls")]
    public void FoldersAndOldWorkbooksReadLikeThePlainFile(string name)
    {
        ScenarioData plain = ScenarioFile.Read(Input("plain.csv"));
        ScenarioData other = ScenarioFile.Read(Input(name));
        Assert.Equal(plain.Scenarios.Labels, other.Scenarios.Labels);
        Assert.All(plain.Scenarios.Assets, asset => Assert.Equal(Returns(plain, asset), Returns(other, asset)));
        Assert.Empty(other.Notices);
    }

    [Fact]
    public void TheSummarySaysWhatWasAssumed()
    {
        Mentions(
            ScenarioFile.Read(Input("german.csv")).Summary,
            "3 assets, 40 daily returns, 2024-01-02 to 2024-02-27; read as prices, dates day first, decimal comma."
        );
        Mentions(ScenarioFile.Read(Input("yahoo")).Summary, "field 'Adj Close'");
        ScenarioData french = ScenarioFile.Read(Input("factor-library.csv"), new() { Kind = DataKind.Percent });
        Assert.Equal(12, french.PeriodsPerYear);
        Notes(french, "only the first table", "Lines 48 to 54");
    }

    [Theory]
    [InlineData("ftse100-weekly-returns.csv", DataKind.Returns, 83, 717)]
    [InlineData("dowjones-weekly-returns.csv", DataKind.Returns, 28, 1363)]
    [InlineData("ftse100-1990s-prices.csv", DataKind.Prices, 90, 290)]
    public void RealHistoriesRaiseNoNotice(string file, DataKind kind, int assets, int count)
    {
        ScenarioData data = ScenarioFile.Read(Repository.Shared($"data/{file}"));
        Assert.Equal((kind, assets, count), (data.Kind, data.Scenarios.Assets.Count, data.Scenarios.Count));
        Assert.Null(data.PeriodsPerYear);
        Assert.True(data.Notices.Count == 0, string.Join('\n', data.Notices));
    }

    [Fact]
    public void RealMomentsAreRead()
    {
        AssetVector means = AssetVectorFile.Read(Repository.Shared("data/orlib-ftse-means.csv"));
        CovarianceMatrix covariance = CovarianceFile.Read(Repository.Shared("data/orlib-ftse-covariance.csv"));
        Assert.Equal(89, means.Count);
        Assert.Equal(means.Assets, covariance.Assets);
    }
}
