using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>Looks for what is wrong with the portfolios that the library gave for a case.</summary>
internal sealed class AnswerJudge(Case problem, CancellationToken token)
{
    // What the library promises: constraints to 1e-9, and an optimal risk to 1e-7.
    private const double Slack = 1e-9;
    private const double Gap = 1e-7;

    private readonly Evaluator evaluator = new(problem);
    private readonly Rivals rivals = new(problem);

    public IEnumerable<string> Faults(IReadOnlyList<Portfolio> points) =>
        points.Count == 0
            ? ["no portfolio came back"]
            : points
                .SelectMany(WrongFigures)
                .Concat(Sample(points).SelectMany(BetterRivals))
                .Concat(WrongShape(points))
                .Concat(new CornerJudge(problem, Noise, token).Faults(points))
                .Concat(Disagreements(Sample(points)));

    // A piecewise linear frontier can have thousands of corners, and some tests take a solve or a search each.
    private IReadOnlyList<Portfolio> Sample(IReadOnlyList<Portfolio> points) =>
        problem.IsWalked ? CornerJudge.Sample(points) : points;

    private double[] WeightsOf(Portfolio point) => [.. problem.Assets.Select(name => point.Weights[name])];

    // The rounding in a risk. From a covariance it is larger: the root of the rounding in a variance.
    private double Noise(Portfolio point)
    {
        double size = evaluator.ReturnScale * Evaluator.Leverage(WeightsOf(point));
        return Slack * Math.Max(Math.Abs(point.Risk), problem.CovarianceError is null ? size : size * 300);
    }

    // The risk that may be saved by missing a point's target. Where two means nearly tie, even rounding saves much.
    private double RiskSavedBy(double missedMean, Portfolio point)
    {
        double[] means = evaluator.Means;
        IEnumerable<double> differences = means.SelectMany(one => means.Select(other => one - other));
        double[] gaps = [.. differences.Where(gap => gap > 1e-14 * evaluator.MeanScale)];
        if (point.Target is null || gaps.Length == 0)
        {
            return 0;
        }

        double weightMoved = (missedMean + (1e-15 * evaluator.MeanScale)) / gaps.Min();
        return weightMoved * 10 * Math.Max(evaluator.ReturnScale, Math.Abs(point.Risk));
    }

    private IEnumerable<string> WrongFigures(Portfolio point)
    {
        double[] weights = WeightsOf(point);
        double mean = evaluator.Mean(weights);
        double risk = evaluator.Risk(problem.Objective, weights);
        double noise = Noise(point);
        double slack = Math.Max(Slack, 1e-13 * Evaluator.Leverage(weights));
        double meanSlack = slack * evaluator.MeanScale;
        string? broken = evaluator.BrokenConstraint(weights, slack);
        bool isOptimal = point.Status == SolveStatus.Optimal;
        bool hasGap = point.Risk - point.LowerBound > (Gap * Math.Abs(risk)) + noise;
        bool hasInvalidCost = point.Binding.Any(limit => limit.Cost is double cost && !(cost >= 0));
        bool passesCap = problem.Question == Question.MostReturn && risk > problem.Parameter + noise;
        (bool IsWrong, string Fault)[] tests =
        [
            (broken is not null, $"the weights break {broken}"),
            (!(Math.Abs(mean - point.Mean) <= meanSlack), $"the mean is {mean}, not {point.Mean}"),
            (!(Math.Abs(risk - point.Risk) <= noise), $"the risk is {risk}, not {point.Risk}"),
            (Miss(point.Target, mean) > meanSlack, $"the mean {mean} misses its target"),
            (!(point.LowerBound <= point.Risk), $"the bound {point.LowerBound} is above the risk {point.Risk}"),
            (isOptimal && hasGap, "optimal with an open gap"),
            (!isOptimal && point.Notes.Count == 0, "not proven, and no note says so"),
            (hasInvalidCost, "a binding limit has no valid cost"),
            (passesCap, $"the risk {risk} passes its cap"),
        ];
        return tests.Where(test => test.IsWrong).Select(test => test.Fault);
    }

    // By how much a mean misses a target.
    private static double Miss(ReturnTarget? target, double mean) =>
        target switch
        {
            null => 0,
            { IsExact: true } exact => Math.Abs(exact.Mean - mean),
            { } floor => Math.Max(floor.Mean - mean, 0),
        };

    private IEnumerable<string> BetterRivals(Portfolio point) =>
        rivals.Around(WeightsOf(point)).Select(rival => Beats(rival, point, "a random portfolio")).OfType<string>();

    private string? Beats(double[] rival, Portfolio point, string rivalName)
    {
        double mean = evaluator.Mean(rival);
        double risk = evaluator.Risk(problem.Objective, rival);
        double noise = Noise(point) * Math.Max(1, Evaluator.Leverage(rival));
        double miss = Miss(point.Target, mean);
        if (miss <= 1e-14 * evaluator.MeanScale && risk < point.LowerBound - noise - RiskSavedBy(miss, point))
        {
            return $"{rivalName} has the risk {risk}, below the bound {point.LowerBound}";
        }

        // The rival is charged the gap that an optimal answer may have.
        mean -= 10 * Gap * evaluator.MeanScale;
        risk = risk + (10 * Gap * Math.Abs(risk)) + noise;
        return point.Status == SolveStatus.Optimal && MeetsGoalBetter(mean, risk, point)
            ? $"{rivalName} meets the goal better: mean {mean} and risk {risk} against {point.Mean} and {point.Risk}"
            : null;
    }

    private bool MeetsGoalBetter(double mean, double risk, Portfolio point)
    {
        double parameter = problem.Parameter;
        return problem.Question switch
        {
            Question.MostReturn => risk <= parameter && mean > point.Mean,
            Question.BestRatio => risk > 0 && (mean - parameter) / risk > (point.Mean - parameter) / point.Risk,
            Question.Utility => mean - (parameter * risk) > point.Mean - (parameter * point.Risk),
            _ => false,
        };
    }

    private IEnumerable<string> WrongShape(IReadOnlyList<Portfolio> points)
    {
        foreach ((Portfolio lower, Portfolio higher) in points.Zip(points.Skip(1)))
        {
            bool falls = higher.Risk < lower.Risk - (Gap * Math.Abs(lower.Risk)) - Noise(lower);
            if (falls && higher.Target is { IsExact: false })
            {
                yield return $"the risk falls from {lower.Risk} to {higher.Risk} as the target rises";
            }
        }

        double top = points[^1].Mean;
        if (MustReachHighestMean(points) && RivalAbove(top) is { } beyond)
        {
            yield return $"the frontier ends at the mean {top}, and {evaluator.Mean(beyond)} is attainable";
        }

        // A frontier of one point is whole: its least risk is at the highest mean.
        int asked = problem.Question switch
        {
            Question.Targets => problem.Targets.Count,
            Question.Frontier when points.Count > 1 => (int)problem.Parameter,
            _ => points.Count,
        };
        bool mayLeaveOutTargets = problem.MinimisesRiskiness || problem.LimitsHoldings;
        if (points.Count != asked && !mayLeaveOutTargets)
        {
            yield return $"{points.Count} points came back for {asked}";
        }
    }

    private bool MustReachHighestMean(IReadOnlyList<Portfolio> points)
    {
        bool meanHasLimit =
            double.IsFinite(problem.Limits.MinWeight)
            && rivals.MeanRanges.All(range => range.Highest < 100 * evaluator.MeanScale);
        bool leftOutTargets = problem.MinimisesRiskiness && points.Count != (int)problem.Parameter;
        return problem.Question is Question.Frontier or Question.Corners && meanHasLimit && !leftOutTargets;
    }

    private double[]? RivalAbove(double mean) =>
        rivals.All.FirstOrDefault(rival =>
            evaluator.Mean(rival) > mean + (10 * Gap * evaluator.MeanScale)
            && double.IsFinite(evaluator.Risk(problem.Objective, rival))
        );

    // Points are solved again alone, by other means. Neither answer may be below the other's bound.
    private IEnumerable<string> Disagreements(IReadOnlyList<Portfolio> points)
    {
        if (problem.IsConvex && !problem.LimitsRisk)
        {
            Portfolio middle = points[points.Count / 2];
            return points.SelectMany(point => ConvexDisagreements(point, restate: ReferenceEquals(point, middle)));
        }

        // Searches are slow, so only the last point is solved again, and only if it was not asked for by its target.
        if (problem.Question is Question.LeastRisk or Question.Targets)
        {
            return [];
        }

        Case alone = Alone(points[^1], useReferenceEngine: false);
        return Compare(points[^1], "the point alone", alone, unit: 1) is { } fault ? [fault] : [];
    }

    private IEnumerable<string> ConvexDisagreements(Portfolio point, bool restate)
    {
        // A measure that is not piecewise linear has one engine, which then solves the point from a cold start.
        Case otherEngine = Alone(point, !problem.Options.UseReferenceEngine);
        if (Compare(point, "the point alone, with the other choice of engine", otherEngine, unit: 1) is { } fault)
        {
            yield return fault;
        }

        if (!restate)
        {
            yield break;
        }

        double unit = evaluator.ReturnScale > 0.01 ? 1e-4 : 1e4;
        Case restated = Restatement.Of(Alone(point, problem.Options.UseReferenceEngine), unit);
        if (Compare(point, "the problem in another order and unit", restated, unit) is { } restatedFault)
        {
            yield return restatedFault;
        }
    }

    // A bound holds for its own target, so a point that misses its floor within the tolerance is asked for at the mean
    // that it has.
    private Case Alone(Portfolio point, bool useReferenceEngine)
    {
        bool fallsShort =
            point.Target is { IsExact: false } && Miss(point.Target, point.Mean) > 1e-13 * evaluator.MeanScale;
        Case alone = problem.At(fallsShort ? ReturnTarget.AtLeast(point.Mean) : point.Target);
        return alone with { Options = problem.Options with { UseReferenceEngine = useReferenceEngine } };
    }

    private string? Compare(Portfolio point, string name, Case other, double unit)
    {
        try
        {
            Portfolio second = other.Solve(token)[0];
            double bound = second.LowerBound / unit;
            double offTarget = Math.Abs((point.Target?.Mean ?? point.Mean) - point.Mean);
            if (!problem.LimitsRisk && point.Risk < bound - Noise(point) - RiskSavedBy(offTarget, point))
            {
                return $"{name} has the bound {bound}, above the risk {point.Risk}";
            }

            return rivals.Complies(WeightsOf(second)) ? Beats(WeightsOf(second), point, name) : null;
        }
        catch (NoSolutionException failure)
            when (failure.Reason == NoSolutionReason.Undefined && evaluator.IsPerfectHedge(WeightsOf(point)))
        {
            return new RefusalJudge(other, token).Doubt(failure);
        }
        catch (Exception failure) when (failure is NoSolutionException or SolveFailedException or InputException)
        {
            return $"{name} fails at {point.Target?.Mean}: {failure.Message}";
        }
    }
}
