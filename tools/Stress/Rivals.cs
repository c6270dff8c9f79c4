namespace PortfolioOpt.Stress;

/// <summary>
/// Portfolios that meet a case's constraints, found without the library: corners of the region and mixes of them.
/// </summary>
internal sealed class Rivals
{
    // A rival may pass a constraint only by rounding, or it could beat a true bound.
    private const double Slack = 1e-13;

    private static readonly double[] Shares = [1e-4, 1e-2, 0.3];

    private readonly Books books;
    private readonly List<double[]> points = [];

    public Rivals(Case problem)
    {
        books = new Books(problem);
        var random = new Random(0);
        using var region = new Polytope(problem);
        foreach (int[]? _ in region.Choices().Where(_ => region.AnyPoint() is not null))
        {
            double[][] ends = [.. new[] { region.Furthest(-1), region.Furthest(1) }.OfType<double[]>()];
            Ranges.Add(
                (
                    ends.Select(books.Mean).DefaultIfEmpty(double.NegativeInfinity).Min(),
                    ends.Select(books.Mean).DefaultIfEmpty(double.PositiveInfinity).Max()
                )
            );
            double[][] corners =
            [
                .. Enumerable
                    .Range(0, problem.LimitsHoldings ? 2 : 8)
                    .Select(_ => region.RandomCorner(random))
                    .Append(region.BestInScenarios())
                    .OfType<double[]>(),
                .. ends,
            ];
            double[][] near = [.. corners.Where(corner => Books.Leverage(corner) < 100)];
            points.AddRange(near);
            points.AddRange(
                near.Select(_ => near.Aggregate((mix, corner) => Mix(mix, corner, random.NextDouble() / 2)))
            );
        }
    }

    /// <summary>
    /// The lowest and highest mean under the linear constraints, for each choice of holdings that they allow.
    /// </summary>
    public List<(double Lowest, double Highest)> Ranges { get; } = [];

    public IEnumerable<double[]> All => points.Where(Complies);

    public bool Complies(double[] weights) => books.Broken(weights, Slack) is null;

    /// <summary>
    /// The rivals, small steps from an answer towards them, and the mixes of those that have the answer's mean.
    /// </summary>
    public IEnumerable<double[]> Around(double[] answer)
    {
        double mean = books.Mean(answer);
        double[][] few = [.. points.Where((_, i) => i % (1 + (points.Count / 24)) == 0)];
        double[][] above = [.. few.Where(point => books.Mean(point) > mean)];
        double[][] below = [.. few.Where(point => books.Mean(point) < mean)];
        IEnumerable<double[]> level = above.Zip(below, (high, low) =>
            Mix(low, high, (mean - books.Mean(low)) / (books.Mean(high) - books.Mean(low)))
        );
        return points
            .Concat(few.Concat(level).SelectMany(point => Shares.Select(share => Mix(answer, point, share))))
            .Where(Complies);
    }

    private static double[] Mix(double[] from, double[] to, double share) =>
        [.. from.Zip(to, (a, b) => a + (share * (b - a)))];
}
