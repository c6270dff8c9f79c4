using System.Globalization;
using System.Text.RegularExpressions;

namespace PortfolioOpt.Cli.Tests;

public class BondReasonTests : FileTests
{
    [Theory]
    [InlineData(0.007, 0.05, 0, "upper")]
    [InlineData(0.007, 0.01, 0.4, "upper")]
    [InlineData(0.05, 0.05, 0, "upper")]
    [InlineData(0.05, 0.05, 0, "lower")]
    [InlineData(0.3, 0.01, 0.5, "upper")]
    [InlineData(0.0001, 0.008, 0, "upper")]
    public void TheJumpIsWhereTheChanceOfADefaultMorePassesTheLevel(
        double chance,
        double alpha,
        double recovery,
        string quantile
    )
    {
        // The chance of each number of defaults, built up bond by bond.
        List<double[]> chances =
        [
            [1],
        ];
        for (int n = 1; n <= 100; n++)
        {
            double[] fewer = chances[^1];
            chances.Add([
                .. fewer.Append(0).Zip(fewer.Prepend(0), (same, more) => (same * (1 - chance)) + (more * chance)),
            ]);
        }

        double AtLeast(int defaults, int bonds) => chances[bonds].Skip(defaults).Sum();
        double level = alpha * (quantile == "upper" ? 1 + 1e-12 : 1 - 1e-12);
        int Counted(int bonds) => Enumerable.Range(0, bonds + 1).Last(defaults => AtLeast(defaults, bonds) > level);
        double Risk(int bonds) => (Counted(bonds) * (1.05 - recovery) / bonds) - 0.05;
        int before = Enumerable.Range(1, 99).First(n => Risk(n + 1) > Risk(n) + 1e-12);
        int counted = Counted(before + 1);

        object[] bond = ["--default-probability", chance, "--recovery", recovery];
        string text = Unwrapped(Portopt.Run($"diversify bonds --risk var:{alpha} {bond} --quantile {quantile}"));
        Match said = Regex.Match(
            text,
            @"jumps from (\S+) to (\S+) between (\d+) and \d+ bonds, "
                + @".* at least (\w+) defaults? grows from (\S+) to (\S+):"
        );
        string[] parts = [.. said.Groups.Values.Skip(1).Select(group => group.Value)];
        Assert.Equal(Risk(before), PageTables.Share(parts[0]), 1e-4);
        Assert.Equal(Risk(before + 1), PageTables.Share(parts[1]), 1e-4);
        Assert.Equal(before, int.Parse(parts[2], CultureInfo.InvariantCulture));
        Assert.Equal(counted, parts[3] == "one" ? 1 : int.Parse(parts[3], CultureInfo.InvariantCulture));
        Close.To(AtLeast(counted, before), PageTables.Share(parts[4]), 0.005);
        Close.To(AtLeast(counted, before + 1), PageTables.Share(parts[5]), 0.005);
        Assert.InRange(level, PageTables.Share(parts[4]), PageTables.Share(parts[5]));
    }

    [Fact]
    public void FosterHartIsDrawnFromZeroAboveTheWorstLoss()
    {
        Portopt run = Portopt.Run($"diversify bonds --risk fh --recovery 40% --report {PathOf("page.html")}");
        Assert.Contains("never falls below the worst loss, 60% when every bond defaults", Unwrapped(run));
        string page = File.ReadAllText(PathOf("page.html"));
        Assert.Contains("\"range\":[0,66", page);
        Assert.Contains("\"y\":[60,60]", page);
    }

    [Theory]
    [InlineData("--recovery", 1)]
    [InlineData("--default-probability", 0.5)]
    public void WithoutLossesOrAFiniteRiskThereIsNoFloor(string flag, double value) =>
        Assert.DoesNotContain("worst loss", Unwrapped(Portopt.Run($"diversify bonds --risk fh {flag} {value}")));

    // The output without its line breaks.
    private static string Unwrapped(Portopt run) => Regex.Replace(run.Succeeds().Output, @"\s+", " ");
}
