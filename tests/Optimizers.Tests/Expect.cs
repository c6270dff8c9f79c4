using PortfolioOpt.Optimizers.Engines;

namespace PortfolioOpt.Optimizers.Tests;

internal static class Expect
{
    public static RiskMeasure[] Convex => [new Volatility(), new ExpectedShortfall(), new FosterHart()];

    public static RiskMeasure[] All => [.. Convex, new ValueAtRisk()];

    /// <summary>The convex objectives beyond the default ones.</summary>
    public static RiskMeasure[] Others =>
        [
            new Expectile(),
            new MeanAbsoluteDeviation(),
            new WorstCase(),
            new Semideviation(),
            new Semideviation(null),
            new Semideviation(0.01),
            new AumannSerrano(),
            new Entropic(),
            new EntropicValueAtRisk(0.2),
            new ConditionalDrawdown(0.1),
            new MaximumDrawdown(),
            new Spectral(),
            Spectral.Mix((0.05, 0.5), (0.2, 0.3), (1, 0.2)),
        ];

    public static RiskMeasure[] EveryConvex => [.. Convex, .. Others];

    public static IEnumerable<int> Seeds(int count) => Enumerable.Range(0, count);

    /// <summary>Optimal, with a closed gap, from the first engine.</summary>
    public static void Proven(Portfolio portfolio)
    {
        Assert.Equal(SolveStatus.Optimal, portfolio.Status);
        Assert.InRange(portfolio.Risk - portfolio.LowerBound, 0, (1e-7 * Math.Abs(portfolio.Risk)) + 1e-9);
        Assert.DoesNotContain(ConvexSolver.FallbackNote, portfolio.Notes);
    }

    public static NoSolutionException NoSolution(NoSolutionReason reason, Func<object> solve)
    {
        var failure = Assert.Throws<NoSolutionException>(solve);
        Assert.Equal(reason, failure.Reason);
        return failure;
    }

    /// <summary>The result, or null where no answer exists.</summary>
    public static T OrNone<T>(Func<T> solve)
        where T : class
    {
        try
        {
            return solve();
        }
        catch (NoSolutionException failure) when (failure.Reason != NoSolutionReason.Infeasible)
        {
            return null;
        }
    }

    public static void SoundVarFrontier(PortfolioProblem problem, Frontier frontier)
    {
        var measure = (ValueAtRisk)frontier.Objective;
        var points = frontier.Points;
        for (int i = 0; i < points.Count; i++)
        {
            var shortfall = problem.Optimize(new ExpectedShortfall(measure.Alpha), points[i].Target);
            Assert.True(
                points[i].Risk <= problem.RiskOf(measure, shortfall.Weights) + 1e-12,
                $"Point {i} is above the ES portfolio."
            );
            Assert.True(i == 0 || points[i].Risk >= points[i - 1].Risk, $"VaR falls at point {i}.");
            Assert.True(
                i == 0
                    || points[i].Mean
                        >= double.Lerp(points[0].Mean, points[^1].Target!.Value.Mean, i / (points.Count - 1.0)) - 1e-12,
                $"Point {i} misses its even target."
            );
        }
    }
}
