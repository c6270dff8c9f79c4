using System.Text.Json.Nodes;

namespace PortfolioOpt.Benchmarks.Releases;

/// <summary>How much more risk the new release's answers have than the old one's, as a share of the old risk.</summary>
/// <param name="solveAt">The new release's frontier points for an objective at some targets.</param>
internal sealed class ExcessRisk(Func<string, double[], JsonArray> solveAt)
{
    // Targets that differ by no more than this share are the same.
    private const double SameTarget = 1e-6;

    /// <summary>The largest excess in two results of one command line. Negative if all answers are better.</summary>
    public double Largest(JsonNode older, JsonNode newer)
    {
        if (older["frontiers"] is not null)
        {
            return Paired(older["frontiers"], newer["frontiers"]).Max(pair => OnFrontier(pair.Older, pair.Newer));
        }

        if (older["strategies"] is not null)
        {
            return Paired(older["strategies"], newer["strategies"]).Max(pair => InWindows(pair.Older, pair.Newer));
        }

        return older["line"] is { } line
            ? AtEnds(line, newer["line"]!)
            : AtPoints(older["portfolios"], newer["portfolios"]).Max();
    }

    private static (JsonNode Older, JsonNode Newer)[] Paired(JsonNode? older, JsonNode? newer) =>
        older!.AsArray().Count == newer!.AsArray().Count
            ? [.. older.AsArray().Zip(newer.AsArray(), (first, second) => (first!, second!))]
            : throw new InvalidOperationException($"The releases differ in the length of {older.GetPath()}.");

    private static double Excess(JsonNode? older, JsonNode? newer) =>
        ((double)newer! - (double)older!) / Math.Abs((double)older!);

    private static IEnumerable<double> AtPoints(JsonNode? older, JsonNode? newer) =>
        Paired(older, newer).Select(pair => Excess(pair.Older["risk"], pair.Newer["risk"]));

    // A backtest is judged by each fit's risk within its own window.
    private static double InWindows(JsonNode older, JsonNode newer)
    {
        string objective = (string)older["objective"]!;
        JsonNode? RiskOf(JsonNode rebalance) => rebalance["predicted"]?[objective];
        return Paired(older["rebalances"], newer["rebalances"])
            .Where(pair => RiskOf(pair.Older) is not null)
            .Max(pair => RiskOf(pair.Newer) is { } risk ? Excess(RiskOf(pair.Older), risk) : double.PositiveInfinity);
    }

    // The portfolios that diversify optimises are the two ends of its line.
    private static double AtEnds(JsonNode older, JsonNode newer)
    {
        JsonNode? RiskAt(JsonNode line, Index end) =>
            line["rows"]!.AsArray()[end]!["measures"]![(string)older["ends"]!.AsArray()[end]!["objective"]!];
        return Math.Max(Excess(RiskAt(older, 0), RiskAt(newer, 0)), Excess(RiskAt(older, ^1), RiskAt(newer, ^1)));
    }

    private static double[] TargetsOf(JsonArray points) =>
        [.. points.Skip(1).Select(point => (double)point!["target"]!)];

    // The targets start at the mean of the least-risk portfolio. Where a search finds another one, the new release is
    // asked again, for the old targets.
    private double OnFrontier(JsonNode older, JsonNode newer)
    {
        JsonArray oldPoints = older["points"]!.AsArray();
        JsonArray newPoints = newer["points"]!.AsArray();
        double[] targets = TargetsOf(oldPoints);
        static bool AreSame(double first, double second) => Math.Abs(first - second) <= SameTarget * Math.Abs(first);
        if (oldPoints.Count == newPoints.Count && !targets.Zip(TargetsOf(newPoints), AreSame).Contains(false))
        {
            return AtPoints(oldPoints, newPoints).Max();
        }

        JsonArray again = solveAt((string)older["objective"]!, targets);
        again.Insert(0, newPoints[0]!.DeepClone());
        return AtPoints(oldPoints, again).Max();
    }
}
