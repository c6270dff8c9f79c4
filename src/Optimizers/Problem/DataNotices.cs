using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers;

/// <summary>
/// Finds what makes answers less telling than they look: constant assets, twins, and too few scenarios.
/// </summary>
internal static class DataNotices
{
    private const double PerfectCorrelation = 1 - 1e-10;

    public static IReadOnlyList<string> Of(AssetList assets, ScenarioSet? scenarios, CovarianceMatrix? covariance)
    {
        List<string> notices = [.. covariance?.Notices ?? []];
        scenarios = scenarios?.Possible();

        // Perfectly correlated assets have proportional deviations from their means, and proportional rows of a
        // covariance.
        double[]? Direction(int j, double[] into) =>
            scenarios is null
                ? Unit(covariance!.Row(j), 0, into)
                : Unit(scenarios.ReturnsOf(j), scenarios.Means.Values[j], into);

        // A fingerprint is the length of an asset's direction along one random direction; NaN for a constant.
        double[] probe = Probe(scenarios?.Count ?? assets.Count);
        double[] work = new double[probe.Length];
        double[] other = new double[probe.Length];
        double Fingerprint(int j) => Direction(j, work) is { } unit ? Math.Abs(Kernels.Dot(unit, probe)) : double.NaN;
        double[] fingerprints = [.. Enumerable.Range(0, assets.Count).Select(Fingerprint)];

        string[] constant = [.. assets.Where((_, j) => double.IsNaN(fingerprints[j]))];
        if (constant.Length > 0)
        {
            notices.Add(
                $"Constant return, like cash: {Spelling.Quote(constant)}. "
                    + "Least-risk portfolios will favour it; leave it out if it is not truly riskless."
            );
        }

        double Correlation(int i, int j) =>
            scenarios is null
                ? covariance![i, j] / Math.Sqrt(covariance[i, i] * covariance[j, j])
                : Kernels.Dot(Direction(i, work), Direction(j, other));
        foreach (int[] group in Groups(fingerprints, (i, j) => Math.Abs(Correlation(i, j)) > PerfectCorrelation))
        {
            string names = Spelling.Quote([.. group.Select(j => assets[j])]);
            notices.Add(
                $"Duplicate or perfectly correlated assets: {names}. Other splits between them may be just as good."
            );
        }

        if (scenarios is not null && assets.Count >= scenarios.Count)
        {
            notices.Add(
                $"There are {assets.Count} assets and only {scenarios.Count} scenarios, "
                    + "so some mixes look far safer than they are. Use more scenarios or fewer assets."
            );
        }

        return notices;
    }

    // Only assets with nearly equal fingerprints are compared, which saves computing every correlation.
    private static IEnumerable<int[]> Groups(double[] fingerprints, Func<int, int, bool> twins)
    {
        double near = Math.Sqrt(2 * (1 - PerfectCorrelation));
        var left = new SortedSet<int>(Enumerable.Range(0, fingerprints.Length));
        while (left.Count > 0)
        {
            int first = left.Min;
            bool IsTwin(int j) => Math.Abs(fingerprints[j] - fingerprints[first]) <= near && twins(first, j);
            int[] group = [.. left.Where(j => j == first || IsTwin(j))];
            left.ExceptWith(group);
            if (group.Length > 1)
            {
                yield return group;
            }
        }
    }

    private static double[] Probe(int length)
    {
        var random = new Random(0);
        double[] probe = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble())];
        return Unit(probe, 0.5, probe)!;
    }

    // Null for a constant. The margin covers returns computed from a price that grows at a fixed rate.
    private static double[]? Unit(ReadOnlySpan<double> values, double centre, double[] unit)
    {
        TensorPrimitives.Subtract(values, centre, unit);
        double length = TensorPrimitives.Norm(unit);
        TensorPrimitives.Divide(unit, length, unit);
        return length > Tolerance.Constraint * Math.Abs(centre) * Math.Sqrt(values.Length) ? unit : null;
    }
}
