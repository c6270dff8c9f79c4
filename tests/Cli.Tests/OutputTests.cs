using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using PortfolioOpt.Measures;
using PortfolioOpt.Reports;
using PortfolioOpt.Reports.Formats;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Cli.Tests;

public class OutputTests : FileTests
{
    [Theory]
    [InlineData("a.json", "json")]
    [InlineData("a.CSV", "csv")]
    [InlineData("a.txt", "table")]
    public void AFileTakesItsFormatFromItsExtension(string name, string format)
    {
        string file = Write(Market.Random(1));
        Assert.Empty(Portopt.Run($"optimize {file} --risk es --out {Write(name, "old")}").Succeeds().Output);
        Assert.Equal(
            Portopt.Run($"optimize {file} --risk es --format {format}").Output,
            File.ReadAllText(PathOf(name))
        );
        Assert.Equal(2, Directory.GetFiles(Folder).Length);
    }

    [Fact]
    public void AFailedRunLeavesTheOldFile()
    {
        Portopt.Run($"optimize {Write(Market.Random(1))} --target-return 1 --out {Write("a.csv", "old")}").Fails(3);
        Assert.Equal("old", File.ReadAllText(PathOf("a.csv")));
    }

    [Fact]
    public void NoInputIsWrittenOver()
    {
        Market market = Market.Random(1);
        string file = Write(market);
        string rules = Write("rules.txt", "A1 <= 0.5");
        Portopt.Run("optimize", file, "--out", Path.Combine(Folder, ".", "returns.csv")).Fails(2, "over the input");
        Portopt.Run($"optimize {file} --constraints {rules} --out {rules}").Fails(2, "over the input");
        if (!OperatingSystem.IsWindows())
        {
            string link = File.CreateSymbolicLink(PathOf("link.csv"), file).FullName;
            Portopt.Run($"optimize {link} --out {file}").Fails(2, "over the input");
            string here = Directory.CreateSymbolicLink(PathOf("here"), Folder).FullName;
            Portopt.Run($"optimize {file} --out {Path.Combine(here, "returns.csv")}").Fails(2, "over the input");
        }

        Assert.Equal(market.Csv(), File.ReadAllText(file));
    }

    [Theory]
    [InlineData("optimize FILE --means")]
    [InlineData("optimize FILE --risk volatility --covariance")]
    [InlineData("optimize FILE --current")]
    [InlineData("optimize --covariance OTHER --means")]
    [InlineData("backtest FILE --risk es --means")]
    [InlineData("measure FILE --weights")]
    [InlineData("gamble --tree")]
    [InlineData("positions")]
    [InlineData("simulate")]
    [InlineData("simulate --model")]
    [InlineData("simulate --positions")]
    public void NoKindOfInputIsWrittenOver(string line)
    {
        string file = Write(Market.Random(1));
        string input = Write("input.txt", "kept");
        object[] command = Split(line, ("FILE", file), ("OTHER", file));
        Portopt.Run($"{command} {input} --out {input}").Fails(2, "over the input");
        Assert.Equal("kept", File.ReadAllText(input));
        Assert.Equal(2, Directory.GetFiles(Folder).Length);
    }

    [Fact]
    public void LinksAreFollowedAsTheSystemFollowsThem()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege.");
        Directory.CreateDirectory(PathOf("real/deep"));
        Directory.CreateDirectory(PathOf("members"));
        string file = Write(Market.Random(1), "real/returns.csv");
        Directory.CreateSymbolicLink(PathOf("deep"), "real/deep");
        File.CreateSymbolicLink(PathOf("up.csv"), "deep/../returns.csv");
        File.CreateSymbolicLink(PathOf("members/member.csv"), file);
        File.CreateSymbolicLink(PathOf("loop.csv"), "loop.csv");

        Portopt.Run("inspect", PathOf("up.csv"), "--out", file).Fails(2, "over the input");
        Portopt.Run("inspect", file, "--out", PathOf("up.csv")).Fails(2, "over the input");
        Portopt.Run("inspect", PathOf("members"), "--out", file).Fails(2, "over the input");
        Portopt.Run("inspect", PathOf("members"), "--out", PathOf("members/new.csv")).Fails(2, "in the input folder");
        Portopt.Run("inspect", file, "--out", PathOf("loop.csv")).Fails(1, "loop");
    }

    [Fact]
    public void AnUnwritablePathIsFoundBeforeTheInputIsRead()
    {
        Portopt
            .Run("optimize", "absent.csv", "--out", PathOf($"{new string('x', 300)}.csv"))
            .Fails(1, "--out", "cannot be written");
        if (OperatingSystem.IsLinux())
        {
            Portopt.Run($"compare absent.csv --report /proc/report.html").Fails(1, "--report", "cannot be written");
        }
    }

    [Fact]
    public void AReadOnlyFileIsNotReplaced()
    {
        Assert.SkipWhen(
            Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows(),
            "The superuser may write any file."
        );
        var old = new FileInfo(Write("a.csv", "old")) { IsReadOnly = true };
        Portopt run = Portopt.Run("optimize", "absent.csv", "--out", old.FullName);
        old.IsReadOnly = false;
        run.Fails(1, "read-only");
    }

    [Fact]
    public void CsvHoldsTheFiguresOfTheJson()
    {
        object[] args = ["frontier", Write(Market.Random(2)), "--risk", "es,fh", "--points", 3, "--min-weight", -0.2];
        JsonElement[] points =
        [
            .. Portopt.RunJson(args).Items("frontiers").SelectMany(frontier => frontier.Items("points")),
        ];
        string[][] rows = [.. Portopt.Run([.. args, "--format", "csv"]).Lines.Select(line => line.Split(','))];

        Assert.Equal(
            "objective,target,mean,risk,lowerBound,status,engine,es,fh,A1,A2,A3,A4,A5",
            string.Join(',', rows[0])
        );
        static double[] FiguresOf(JsonElement point) =>
            [
                point.Number("mean"),
                point.Number("risk"),
                .. point.Figures("measures").Values,
                .. point.Figures("weights").Values,
            ];
        IEnumerable<string> cells = rows.Skip(1).SelectMany(row => row[2..4].Concat(row[7..]));
        Assert.Equal(
            points.SelectMany(FiguresOf),
            cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
        );
    }

    [Theory]
    [InlineData("optimize")]
    [InlineData("frontier")]
    [InlineData("measure")]
    public void NamesStayText(string command)
    {
        Market market = Market.Random(3, mean: _ => 0.003) with
        {
            Names = ["=cmd()", "<script>x</script>", "[red]a[/]", "b\u001b[2Jc", "@SUM(1)"],
        };
        object[] args = [command, Write(market), "--risk", "volatility"];
        Portopt table = Portopt.Run(args).Succeeds();
        Portopt csv = Portopt.Run([.. args, "--format", "csv"]).Succeeds();

        Assert.Contains("[red]a[/]", table.Output);
        Assert.DoesNotContain('\u001b', table.Output + table.Error + csv.Output);
        Assert.Contains("\"'=cmd()\"", csv.Output);
        Assert.DoesNotMatch("(?m)(^|,)\"?[=@]", csv.Output);
        Assert.Equal(market.Names, Portopt.RunJson(args).Strings("assets"));
    }

    [Theory]
    [InlineData("optimize")]
    [InlineData("frontier")]
    public void WideTablesAreSplitAndNoFigureIsLost(string command)
    {
        Market market = Market.Random(4, assets: 3) with { Names = [new string('x', 120), "株式会社", "C"] };
        string[] risks = [.. Enumerable.Range(10, 14).Select(percent => $"es:{percent}.125%")];
        object[] args = [command, Write(market), "--risk", string.Join(',', risks)];
        Portopt run = Portopt.Run(args);

        Assert.All(run.Lines, line => Assert.True(line.Length <= 100, line));
        Assert.Contains("per period", run.Output);
        Assert.All(
            Portopt.RunJson(["optimize", .. args[1..]]).Items("portfolios")[0].Figures("measures").Values,
            risk => Assert.Contains((100 * risk).ToString("F2", CultureInfo.InvariantCulture) + "%", run.Output)
        );
    }

    [Fact]
    public void AnUnprovenResultIsNeverCalledOptimal()
    {
        string table = Portopt.Run("optimize", Write(Market.Random(5)), "--risk", "var").Succeeds().Output;
        Assert.Contains("unproven", table);
        Assert.DoesNotContain("optimal", table);
    }

    [Fact]
    public void MoneyIsNotShownAsPercent()
    {
        string[] lines = Portopt
            .Run($"optimize {Write(Market.Random(6).Map(x => x * 1e4))} --kind pnl --risk volatility")
            .Lines;
        Assert.Contains(lines, line => line.Contains("money units"));
        Assert.DoesNotContain("%", lines.Single(line => line.EndsWith("optimal", StringComparison.Ordinal)));
    }

    [Fact]
    public void RoundedWeightsSumToExactlyOneHundredPercent()
    {
        static decimal Percent(string cell) =>
            cell == "-" ? 0 : decimal.Parse(cell.TrimEnd('%'), CultureInfo.InvariantCulture);
        var random = new Random(7);
        for (int trial = 0; trial < 300; trial++)
        {
            double shift = trial % 2 * 0.4;
            double Weight() => (random.NextDouble() - shift) * Math.Pow(10, -random.Next(1, 8));
            double[] weights = [.. Enumerable.Range(0, random.Next(1, 40)).Select(_ => Weight())];
            weights[0] += 1 - weights.Sum();
            var vector = new AssetVector(weights.Select((_, j) => $"A{j}"), weights);
            Column[] table = WeightTable.Of([("w", vector)], most: random.Next(1, 40));
            decimal[] shown = [.. table[1].Cells.Select(Percent)];

            Assert.Equal((100m, 100m), (shown[..^1].Sum(), shown[^1]));
            Assert.DoesNotContain("-0.00%", table[1].Cells);
            Assert.All(table[0].Cells.Zip(shown).Where(row => row.First[0] == 'A'), row =>
                Assert.Equal(100 * vector[row.First], (double)row.Second, 0.01)
            );
        }
    }

    [Fact]
    public void ThirdsAreShownAsAWhole()
    {
        string table = Portopt
            .Run($"optimize {Write(Market.Random(8, assets: 3))} --risk es --max-weight {1.0 / 3}")
            .Succeeds()
            .Output;
        Assert.Equal(
            ["33.33%", "33.33%", "33.34%"],
            Regex.Matches(table, @"(?m)^A\d +(\S+)$").Select(match => match.Groups[1].Value).Order()
        );
    }

    [Theory]
    [InlineData(0.012345, "1.23%")]
    [InlineData(-0.0000012345, "-0.000123%")]
    [InlineData(-1e-18, "0.00%")]
    [InlineData(2.5e-11, "2.50e-9%")]
    [InlineData(double.PositiveInfinity, "infinite")]
    public void FiguresKeepThreeDigits(double value, string text) => Assert.Equal(text, Units.Fractions.Format(value));
}
