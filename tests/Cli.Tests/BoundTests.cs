using System.Globalization;
using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>People see a lower bound only where it says something. CSV and JSON hold every one.</summary>
public class BoundTests : FileTests
{
    private const string Column = "Lower bound";

    [Theory]
    [InlineData("optimize", "")]
    [InlineData("frontier", "--targets 0.004,0.005")]
    [InlineData("compare", "--targets 0.004,0.005 --target-return 0.005")]
    public void AWeakBoundIsLeftOut(string command, string flags)
    {
        object[] line =
        [
            command,
            Write(Market.Random(5, assets: 12)),
            "--risk",
            "var",
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];
        JsonElement result = Portopt.RunJson(line);
        JsonElement first =
            command == "optimize" ? result.Items("portfolios")[0] : result.Items("frontiers")[0].Items("points")[0];
        string table = Portopt.Run(line).Succeeds().Output;

        Assert.True(first.Number("lowerBound") < first.Number("risk") / 2);
        Assert.Contains("unproven", table);
        Assert.DoesNotContain(Column, table);
        Assert.DoesNotContain("none below", table);
    }

    // The assets differ so little that even the best return in each scenario is close to any portfolio's.
    [Theory]
    [InlineData("optimize")]
    [InlineData("frontier")]
    [InlineData("compare")]
    public void ABoundNearTheRiskIsShown(string command)
    {
        double[] common = Market.Random(1, assets: 1).Columns[0];
        Market own = Market.Random(2, assets: 12);
        double[][] columns = [.. own.Columns.Select(column => column.Zip(common, (x, c) => (x / 10) + c).ToArray())];
        string file = Write(own with { Columns = columns });
        JsonElement least = Portopt.RunJson($"optimize {file} --risk var").Items("portfolios")[0];

        string[] lines = Portopt.Run(command, file, "--risk", "var").Lines;

        Assert.Equal("feasible", least.Text("status"));
        string firstRow = lines.SkipWhile(line => !line.EndsWith(Column, StringComparison.Ordinal)).ElementAt(1);
        double shown = double.Parse(firstRow.Split(' ')[^1].TrimEnd('%'), CultureInfo.InvariantCulture) / 100;
        Assert.Equal(least.Number("lowerBound"), shown, 0.00005);
    }
}
