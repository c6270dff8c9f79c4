using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

public class CornerTests : FileTests
{
    [Fact]
    public void EachObjectiveIsStraightBetweenItsCorners()
    {
        string file = Write(Market.Random(4));
        JsonElement[] frontiers = Portopt.RunJson($"frontier {file} --corners --risk es,mad").Items("frontiers");

        Assert.Equal(["es", "mad"], frontiers.Select(frontier => frontier.Text("objective")));
        foreach (JsonElement frontier in frontiers)
        {
            JsonElement[] corners = frontier.Items("points");
            double Halfway(string figure) => (corners[1].Number(figure) + corners[2].Number(figure)) / 2;
            JsonElement middle = Portopt
                .RunJson($"optimize {file} --risk {frontier.Text("objective")} --target-return {Halfway("mean")}")
                .Items("portfolios")[0];
            Assert.All(corners, corner => Assert.Equal("optimal", corner.Text("status")));
            Assert.Equal(Halfway("risk"), middle.Number("risk"), 1e-11);
        }
    }

    [Fact]
    public void TheTableAndTheChartsShowSomeOfManyCornersAndTheCsvAll()
    {
        string file = Write(Market.Random(1, assets: 12, rows: 1500));
        int count = Portopt.Run($"frontier {file} --corners --risk mad --format csv").Lines.Length - 1;

        Portopt run = Portopt.Run($"frontier {file} --corners --risk mad --report {PathOf("corners.html")}");

        string[] rows = [.. run.Lines.Where(line => line.EndsWith("optimal", StringComparison.Ordinal))];
        Assert.InRange(count, 401, 10_000);
        Assert.InRange(rows.Length, 30, 60);
        Assert.StartsWith("1 ", rows[0].TrimStart());
        Assert.StartsWith($"{count} ", rows[^1].TrimStart());
        Assert.Matches($"The table shows {rows.Length} of the [0-9,]+ corners", run.Output);
        Assert.Matches("The charts show [23][0-9]{2} of the", File.ReadAllText(PathOf("corners.html")));
    }

    [Fact]
    public void PointsThatWereAskedForAreAllInTheTable()
    {
        string[] lines = Portopt.Run($"frontier {Write(Market.Random(1))} --risk es --points 100").Lines;

        Assert.Equal(100, lines.Count(line => line.EndsWith("optimal", StringComparison.Ordinal)));
    }
}
