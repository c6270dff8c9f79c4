using System.Globalization;
using PortfolioOpt.Data;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>The third-party data beside the checkout. Each call skips its test where that is absent.</summary>
internal static class RealData
{
    public const string Ftse = "ftse100-weekly-returns.csv";
    public const string DowJones = "dowjones-weekly-returns.csv";

    public static string Path(string file) => Repository.Shared($"data/{file}");

    public static ScenarioSet Scenarios(string file) => ScenarioFile.Read(Path(file)).Scenarios;

    public static ScenarioSet Part(string file, int lastRows, int firstAssets)
    {
        var all = Scenarios(file);
        return RandomProblem.Set([
            .. Enumerable.Range(0, firstAssets).Select(j => all.ReturnsOf(j)[^lastRows..].ToArray()),
        ]);
    }

    public static string[][] Rows(string file) =>
        [.. File.ReadLines(Path(file)).Skip(1).Select(line => line.Split(','))];

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
