using System.Diagnostics;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace PortfolioOpt.Benchmarks.Releases;

/// <summary>
/// Times two installed releases as whole processes, in turn, and prints a Markdown table of their median times and of
/// the largest excess of risk in the new one's answers.
/// </summary>
internal sealed class ReleaseComparison(InstalledTool older, InstalledTool newer, InputFolder folder)
{
    public const string Flag = "--against";

    // A workload is run until it has taken this long, or this many times by each release.
    private const double EnoughSeconds = 20;
    private const int MostRounds = 11;

    /// <param name="arguments">The paths of the old and the new tool, then words that choose rows.</param>
    public static int Report(string[] arguments)
    {
        if (arguments is not [string oldPath, string newPath, .. var words])
        {
            Console.Error.WriteLine($"Usage: {Flag} OLD_TOOL NEW_TOOL [WORD...]");
            return 2;
        }

        bool IsChosen(Workload work) => words.All(word => work.Name.Contains(word, StringComparison.OrdinalIgnoreCase));
        using var folder = new InputFolder();
        var comparison = new ReleaseComparison(new InstalledTool(oldPath), new InstalledTool(newPath), folder);
        Console.WriteLine("| Work | Old | New | Faster by | Largest excess of risk | Runs |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        int failures = Workload.All.Where(IsChosen).Count(work => !comparison.TryWriteRow(work));
        return failures == 0 ? 0 : 1;
    }

    private static JsonNode Timed(InstalledTool tool, string[] arguments, List<double> seconds)
    {
        long start = Stopwatch.GetTimestamp();
        string output = tool.Run(arguments);
        seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        return JsonNode.Parse(output)!;
    }

    private static string Show(double seconds) =>
        seconds < 1 ? Invariant($"{1000 * seconds:F0} ms") : Invariant($"{seconds:F1} s");

    // A row that fails does not cost the others, which take minutes.
    private bool TryWriteRow(Workload work)
    {
        try
        {
            Console.WriteLine(Row(work));
            return true;
        }
        catch (InvalidOperationException failure)
        {
            Console.Error.WriteLine($"{work.Name}: {failure.Message}");
            return false;
        }
    }

    private string Row(Workload work)
    {
        string[] arguments = work.Arguments(folder);
        List<double> oldSeconds = [];
        List<double> newSeconds = [];
        JsonNode oldResult;
        JsonNode newResult;
        do
        {
            oldResult = Timed(older, arguments, oldSeconds);
            newResult = Timed(newer, arguments, newSeconds);
        } while (oldSeconds.Count < MostRounds && oldSeconds.Sum() + newSeconds.Sum() < EnoughSeconds);

        double before = oldSeconds.Median();
        double after = newSeconds.Median();
        var excessRisk = new ExcessRisk((objective, targets) => PointsAt(work, objective, targets));
        double excess = excessRisk.Largest(oldResult, newResult);
        return Invariant($"| {work.Name} | {Show(before)} | {Show(after)} | {before / after:F1} ")
            + Invariant($"| {excess:+0.00%;-0.00%;0} | {oldSeconds.Count} |");
    }

    private JsonArray PointsAt(Workload work, string objective, double[] targets)
    {
        Workload frontier = work with { Command = "frontier", Risk = objective };
        string list = string.Join(',', targets.Select(target => Invariant($"{target:R}")));
        string output = newer.Run([.. frontier.Arguments(folder), "--targets", list]);
        return JsonNode.Parse(output)!["frontiers"]![0]!["points"]!.AsArray();
    }
}
