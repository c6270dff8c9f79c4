using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace PortfolioOpt.Cli.Tests;

/// <summary>
/// Every command line in the help, the README and the manual, run as it is written on files of the names that it uses.
/// </summary>
[Trait("Runs", "Tool")]
public class ExampleTests : FileTests
{
    public static TheoryData<string> Commands => [.. CommandTree.Commands.Select(each => each.Name)];

    public static TheoryData<string> Examples => [.. InTheHelp.Union(Manual.Pages.SelectMany(CommandLinesOf))];

    private static IEnumerable<string> InTheHelp =>
        CommandTree.Commands.Select(each => each.Command).OfType<PortoptCommand>().SelectMany(each => each.Examples);

    [Theory]
    [MemberData(nameof(Commands))]
    public void EveryCommandHasHelpWithAnExample(string command)
    {
        string[] help = Portopt.Run([.. command.Split(' ').Skip(1), "--help"]).Lines;
        Assert.Contains(help.SkipWhile(line => line != "Examples:"), line =>
            line.StartsWith($"  {command}", StringComparison.Ordinal)
        );
        Assert.All(help, line => Assert.True(line.Length <= 100, line));
    }

    [Theory]
    [MemberData(nameof(Examples))]
    [Trait("Runs", "Slow")]
    public void TheExampleRuns(string line)
    {
        WriteInputs();
        string[] before = Directory.GetFiles(Folder);
        Portopt run = Shell.Run(Folder, line).Succeeds();
        Assert.True(run.Output.Length > 0 || Directory.GetFiles(Folder).Except(before).Any(), "There is no result.");
    }

    // A line may start with a prompt and end with a comment.
    private static IEnumerable<string> CommandLinesOf(string page) =>
        Regex.Matches(Manual.Read(page), @"(?m)^(?:\$ )?(portopt .*?) *(?:#.*)?$").Select(line => line.Groups[1].Value);

    private static string Prices(Market market, IEnumerable<DateOnly> dates)
    {
        double[] prices = [.. market.Names.Select(_ => 100.0)];
        var csv = new StringBuilder($"Date,{string.Join(',', market.Names)}\n");
        foreach ((int s, DateOnly date) in dates.Take(market.Columns[0].Length).Index())
        {
            prices = [.. prices.Zip(market.Columns, (price, returns) => price * (1 + returns[s]))];
            IEnumerable<string> cells = prices.Select(price => Invariant($"{price:F4}"));
            csv.AppendJoin(',', cells.Prepend(Invariant($"{date:O}"))).Append('\n');
        }

        return csv.ToString();
    }

    private void WriteInputs()
    {
        string[] names = ["AAA", "Index", "Stock", "EUR", .. Enumerable.Range(5, 12).Select(j => $"A{j}")];
        Market weekly = Market.Random(1, names.Length, rows: 380, j => 0.002 + (0.0002 * j)) with { Names = names };
        Market daily = Market.Random(2, names.Length, rows: 1400).Map(x => x / 10) with { Names = names };
        IEnumerable<DateOnly> days = Enumerable.Range(0, 3000).Select(new DateOnly(2007, 1, 1).AddDays);
        Write("prices.csv", Prices(weekly, days.Where(day => day.DayOfWeek is DayOfWeek.Friday)));
        Write(
            "daily.csv",
            Prices(daily, days.Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)))
        );
        Write("means.csv", weekly.MeansCsv(weekly.Shuffled(1)));
        Write("covariance.csv", weekly.CovarianceCsv(weekly.Shuffled(2)));
        Write("tree.csv", "node,parent,probability,payoff\nstart,,,\nup,start,0.5,120\ndown,start,0.5,-100\n");
        Write("holdings.csv", "asset;Target\nAAA;0,5\nStock;0,3\nA5;0,2\n");
        Workbook(("Prices", File.ReadAllText(PathOf("prices.csv"))), ("Views", File.ReadAllText(PathOf("means.csv"))));
        foreach (string file in (string[])["portfolio.csv", "mine.csv", "now.csv", "fund.csv"])
        {
            Write(file, "asset,weight\nAAA,0.5\nStock,0.3\nA5,0.2\n");
        }

        Link("samples", "samples");
        Link("data", "data");
        Link("book.json", "samples/book.json");
        Link("downloads", "tests/Data.Tests/Inputs/yahoo");
        Link("prices.xlsx", "tests/Data.Tests/Inputs/terminal-blocks.xlsx");
    }

    private void Link(string name, string inRepository) =>
        File.CreateSymbolicLink(PathOf(name), Path.Combine(Repository.Root, inRepository));
}
