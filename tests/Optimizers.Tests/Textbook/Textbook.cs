namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Holds the library's answers to values that are worked out without it.</summary>
internal static class Textbook
{
    /// <summary>Asserts that a portfolio meets its constraints and target, and has its stated figures.</summary>
    public static void ConfirmFigures(PortfolioProblem problem, Portfolio portfolio)
    {
        double[] weights = PlainLoops.InOrder(portfolio.Weights, problem.Assets);
        double mean = PlainLoops.Mean(problem, weights);
        double risk = new PlainRisk(problem.Scenarios, weights).Of(portfolio.Objective);
        string context = portfolio.Objective.Key;

        Assert.True(PlainLoops.Comply(problem, weights, slack: 1e-9), $"{context} breaks a constraint.");
        Close.To(mean, portfolio.Mean, 0, 1e-14, context);
        Close.To(risk, portfolio.Risk, 1e-10, 1e-14, context);
        Close.To(PlainLoops.Turnover(problem, weights), portfolio.Turnover ?? 0, 0, 1e-13, context);
        if (portfolio.Target is { } target)
        {
            Assert.InRange(mean - target.Mean, -1e-11, target.IsExact ? 1e-11 : double.PositiveInfinity);
        }
    }

    /// <summary>Asserts the same, and that the portfolio is proven and has the least risk at its target.</summary>
    public static void ConfirmOptimal(PortfolioProblem problem, Portfolio portfolio)
    {
        ConfirmFigures(problem, portfolio);
        Expect.Proven(portfolio);
        RiskMeasure measure = portfolio.Objective;
        if (!PlainRisk.IsSmooth(measure))
        {
            double least = TextbookProgram.LeastRisk(problem, measure, portfolio.Target);
            Close.To(least, portfolio.Risk, 1e-7, 1e-10, measure.Key);
            return;
        }

        // A convex measure lies above its tangent, so no portfolio saves more risk than the tangent can fall.
        double[] weights = PlainLoops.InOrder(portfolio.Weights, problem.Assets);
        double[] gradient = new PlainRisk(problem.Scenarios, weights).Gradient(measure);
        double leastOfTangent = TextbookProgram.LeastCost(problem, gradient, portfolio.Target);
        Close.To(leastOfTangent, PlainLoops.Dot(gradient, weights), 0, 1e-6 * Math.Abs(portfolio.Risk), measure.Key);
    }

    /// <summary>Asserts that a problem whose constraints can be met has no answer, for the reason given.</summary>
    public static void ConfirmNoAnswer(PortfolioProblem problem, RiskMeasure objective, NoSolutionException claim)
    {
        if (claim.Reason == NoSolutionReason.Unbounded)
        {
            double gain = TextbookProgram.FreeGain(problem, LinearStandIn(objective));
            Assert.True(gain > 1e-10, $"No mix gains without adding to {objective}. {claim.Message}");
            return;
        }

        // Only a riskiness can be infinite, and it is finite at any positive mean.
        Assert.True(claim.Reason == NoSolutionReason.Undefined, claim.Message);
        Assert.True(objective is FosterHart or AumannSerrano, claim.Message);
        Assert.InRange(TextbookProgram.HighestMean(problem, afterCosts: false), double.NegativeInfinity, 1e-12);
    }

    // A piecewise linear measure that is at most 0 only for mixes which add nothing to the given one.
    private static RiskMeasure LinearStandIn(RiskMeasure measure) =>
        measure switch
        {
            Volatility or Semideviation { Threshold: null } => new MeanAbsoluteDeviation(),
            _ when PlainRisk.IsSmooth(measure) => new WorstCase(),
            _ => measure,
        };
}
