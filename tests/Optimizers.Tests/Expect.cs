using PortfolioOpt.Optimizers.Engines;

namespace PortfolioOpt.Optimizers.Tests;

internal static class Expect
{
    public static IEnumerable<int> Seeds(int count) => Enumerable.Range(0, count);

    /// <summary>The items, of which there must be some, so that a loop over them asserts something.</summary>
    public static IReadOnlyList<T> Some<T>(IEnumerable<T> items)
    {
        List<T> list = [.. items];
        Assert.NotEmpty(list);
        return list;
    }

    /// <summary>The points of two frontiers side by side. Both must have the same number.</summary>
    public static IReadOnlyList<(Portfolio Expected, Portfolio Actual)> Pairs(Frontier expected, Frontier actual)
    {
        Assert.Equal(expected.Points.Count, actual.Points.Count);
        return Some(expected.Points.Zip(actual.Points));
    }

    public static void SameRisks(Frontier expected, Frontier actual, double relative) =>
        Assert.All(Pairs(expected, actual), pair => Close.To(pair.Expected.Risk, pair.Actual.Risk, relative));

    /// <summary>Optimal, with a closed gap, from the first engine.</summary>
    public static void Proven(Portfolio portfolio)
    {
        Assert.Equal(SolveStatus.Optimal, portfolio.Status);
        Assert.InRange(portfolio.Risk - portfolio.LowerBound, 0, (1e-7 * Math.Abs(portfolio.Risk)) + 1e-9);
        Assert.DoesNotContain(ConvexSolver.FallbackNote, portfolio.Notes);
    }

    public static void AllProven(Frontier frontier) => Assert.All(Some(frontier.Points), Proven);

    public static NoSolutionException NoSolution(NoSolutionReason reason, Func<object> solve)
    {
        var failure = Assert.Throws<NoSolutionException>(solve);
        Assert.Equal(reason, failure.Reason);
        return failure;
    }

    /// <summary>Asserts that there is no answer for that reason, and that the message holds the words.</summary>
    public static void NoSolution(NoSolutionReason reason, string words, Func<object> solve) =>
        Assert.Contains(words, NoSolution(reason, solve).Message);

    /// <summary>Asserts that the input is refused, and that the message holds the words.</summary>
    public static void Refused(string words, Func<object> solve) =>
        Assert.Contains(words, Assert.Throws<InputException>(solve).Message);

    /// <summary>VaR rises along evenly spaced targets, and is never above that of the ES portfolio.</summary>
    public static void SoundVarFrontier(PortfolioProblem problem, Frontier frontier)
    {
        var measure = (ValueAtRisk)frontier.Objective;
        var points = Some(frontier.Points);
        foreach (var point in points)
        {
            var shortfall = problem.Optimize(new ExpectedShortfall(measure.Alpha), point.Target);
            double ofShortfall = problem.RiskOf(measure, shortfall.Weights);
            Assert.True(point.Risk <= ofShortfall + 1e-12, $"VaR is above the ES portfolio's at {point.Mean}.");
        }

        for (int i = 1; i < points.Count; i++)
        {
            double evenTarget = double.Lerp(points[0].Mean, points[^1].Target!.Value.Mean, i / (points.Count - 1.0));
            Assert.True(points[i].Risk >= points[i - 1].Risk, $"VaR falls at point {i}.");
            Assert.True(points[i].Mean >= evenTarget - 1e-12, $"Point {i} misses its even target.");
        }
    }
}
