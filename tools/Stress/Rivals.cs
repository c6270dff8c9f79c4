namespace PortfolioOpt.Stress;

/// <summary>
/// Portfolios that meet a case's constraints, found without the library: corners of the region and mixes of them.
/// </summary>
internal sealed class Rivals
{
    // A rival may break a constraint only by rounding, or it could beat a true bound.
    private const double Slack = 1e-13;

    private static readonly double[] StepSizes = [1e-4, 1e-2, 0.3];

    private readonly Evaluator evaluator;
    private readonly List<double[]> points = [];

    public Rivals(Case problem)
    {
        evaluator = new Evaluator(problem);
        var random = new Random(0);
        using var region = new Polytope(problem);
        foreach (int[]? holdings in region.ChoicesOfHoldings())
        {
            region.Holdings = holdings;
            if (!region.IsEmpty())
            {
                Explore(region, random, randomCorners: problem.LimitsHoldings ? 2 : 8);
            }
        }
    }

    /// <summary>
    /// The lowest and highest mean under the linear constraints, for each choice of holdings that they allow.
    /// </summary>
    public List<(double Lowest, double Highest)> MeanRanges { get; } = [];

    public IEnumerable<double[]> All => points.Where(Complies);

    public bool Complies(double[] weights) => evaluator.BrokenConstraint(weights, Slack) is null;

    /// <summary>
    /// The rivals, and small steps from an answer towards them and towards those mixes of them that have its mean.
    /// </summary>
    public IEnumerable<double[]> Around(double[] answer)
    {
        double mean = evaluator.Mean(answer);
        double[] MixAtMean(double[] high, double[] low) =>
            Mix(low, high, (mean - evaluator.Mean(low)) / (evaluator.Mean(high) - evaluator.Mean(low)));

        int stride = 1 + (points.Count / 24);
        double[][] few = [.. points.Where((_, i) => i % stride == 0)];
        IEnumerable<double[]> above = few.Where(point => evaluator.Mean(point) > mean);
        IEnumerable<double[]> below = few.Where(point => evaluator.Mean(point) < mean);
        IEnumerable<double[]> aims = few.Concat(above.Zip(below, MixAtMean));
        IEnumerable<double[]> steps = aims.SelectMany(aim => StepSizes.Select(share => Mix(answer, aim, share)));
        return points.Concat(steps).Where(Complies);
    }

    private static double[] Mix(double[] from, double[] to, double share) =>
        [.. from.Zip(to, (a, b) => a + (share * (b - a)))];

    private void Explore(Polytope region, Random random, int randomCorners)
    {
        double[][] ends = [.. new[] { region.ExtremeMeanInBox(-1), region.ExtremeMeanInBox(1) }.OfType<double[]>()];
        double[] means = [.. ends.Select(evaluator.Mean)];
        MeanRanges.Add(means is [] ? (double.NegativeInfinity, double.PositiveInfinity) : (means.Min(), means.Max()));

        double[]?[] corners =
        [
            .. Enumerable.Range(0, randomCorners).Select(_ => region.RandomCorner(random)),
            region.BestInScenarios(),
            .. ends,
        ];
        double[][] moderate = [.. corners.OfType<double[]>().Where(corner => Evaluator.Leverage(corner) < 100)];
        double[] RandomMix() => moderate.Aggregate((mix, corner) => Mix(mix, corner, random.NextDouble() / 2));
        points.AddRange(moderate);
        points.AddRange(moderate.Select(_ => RandomMix()));
    }
}
