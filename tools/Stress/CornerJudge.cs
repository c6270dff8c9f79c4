using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>Looks for a corner that is missing from a piecewise linear frontier, or that is given twice.</summary>
/// <param name="problem">The case.</param>
/// <param name="noise">The rounding in a point's risk.</param>
/// <param name="token">Ends the solves.</param>
internal sealed class CornerJudge(Case problem, Func<Portfolio, double> noise, CancellationToken token)
{
    // The gap of each end and that of the point between them.
    private const double Gap = 2e-7;

    // Corners whose weights are all this close are the same.
    private const double SameWeight = 1e-12;

    private const int AboutSampled = 12;

    // An answer may gain this much mean from the tolerance on its constraints. On a steep segment that saves much risk.
    private readonly double meanSlack = 1e-9 * new Evaluator(problem).MeanScale;

    /// <summary>All of a few items, or some of many, evenly spread and with both ends.</summary>
    public static T[] Sample<T>(IReadOnlyList<T> all)
    {
        int stride = 1 + (all.Count / AboutSampled);
        return [.. all.Where((_, i) => i % stride == 0 || i == all.Count - 1)];
    }

    public static bool EndsUnprovenSegment(Portfolio point) =>
        point.Notes.Any(note => note.Contains("unproven between a corner", StringComparison.Ordinal));

    public IEnumerable<string> Faults(IReadOnlyList<Portfolio> points)
    {
        if (!problem.IsWalked)
        {
            return [];
        }

        (Portfolio Low, Portfolio High)[] segments =
        [
            .. points.Zip(points.Skip(1)).Where(segment => !EndsUnprovenSegment(segment.Second)),
        ];
        return segments.Select(Repeated).Concat(Sample(segments).Select(Missing)).OfType<string>();
    }

    private static string? Repeated((Portfolio Low, Portfolio High) segment)
    {
        (Portfolio low, Portfolio high) = segment;
        bool isSame = low.Weights.All(weight => Math.Abs(weight.Value - high.Weights[weight.Key]) <= SameWeight);
        return isSame || high.Mean <= low.Mean ? $"the corner at the mean {low.Mean} is given twice" : null;
    }

    // The frontier is convex, so it is straight between two corners if it is not below their line halfway.
    private string? Missing((Portfolio Low, Portfolio High) segment)
    {
        (Portfolio low, Portfolio high) = segment;
        Portfolio halfway = problem.At(ReturnTarget.AtLeast((low.Mean + high.Mean) / 2)).Solve(token)[0];
        double share = Math.Min((halfway.Mean - low.Mean) / (high.Mean - low.Mean), 1);
        double line = double.Lerp(low.Risk, high.Risk, share);
        double slope = (high.Risk - low.Risk) / (high.Mean - low.Mean);
        double allowed = (Gap * Math.Max(Math.Abs(low.Risk), Math.Abs(high.Risk))) + noise(low) + noise(high);
        return halfway.Risk < line - allowed - (slope * meanSlack)
            ? $"a corner is missing: the risk at the mean {halfway.Mean} is {halfway.Risk}, not {line}"
            : null;
    }
}
