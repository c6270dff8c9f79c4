using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>Looks for what is wrong with the portfolios that the library gave for a case.</summary>
internal sealed class AnswerJudge(Case problem, CancellationToken token)
{
    // What the library promises: constraints to 1e-9, and an optimal risk to 1e-7.
    private const double Slack = 1e-9;
    private const double Gap = 1e-7;

    private readonly Books books = new(problem);
    private readonly Rivals rivals = new(problem);

    public IEnumerable<string> Faults(IReadOnlyList<Portfolio> points) =>
        points
            .SelectMany(point => Figures(point).Concat(Beaten(point)))
            .Concat(Shape(points))
            .Concat(OtherWays(points));

    private double[] WeightsOf(Portfolio point) => [.. problem.Assets.Select(name => point.Weights[name])];

    // Rounding in a risk. From a covariance it is the root of the rounding in a variance.
    private double Noise(Portfolio point) =>
        Slack
        * Math.Max(
            Math.Abs(point.Risk),
            books.ReturnScale * Books.Leverage(WeightsOf(point)) * (problem.CovarianceError is null ? 1 : 300)
        );

    // Where two means nearly tie, a mean that is lower only by rounding can buy much risk.
    private double Conditioning(double meanShortfall)
    {
        double[] gaps =
        [
            .. books
                .Means.SelectMany(one => books.Means.Select(other => one - other))
                .Where(gap => gap > 1e-14 * books.MeanScale),
        ];
        return gaps.Length == 0 ? 0 : (Math.Abs(meanShortfall) + (1e-15 * books.MeanScale)) / gaps.Min() * 10;
    }

    private IEnumerable<string> Figures(Portfolio point)
    {
        double[] w = WeightsOf(point);
        double mean = books.Mean(w);
        double risk = books.Risk(problem.Objective, w);
        double slack = Math.Max(Slack, 1e-13 * Books.Leverage(w));
        double margin = slack * books.MeanScale;
        (bool IsWrong, string Fault)[] tests =
        [
            (books.Broken(w, slack) is not null, $"the weights break {books.Broken(w, slack)}"),
            (!(Math.Abs(mean - point.Mean) <= margin), $"the mean is {mean}, not {point.Mean}"),
            (!(Math.Abs(risk - point.Risk) <= Noise(point)), $"the risk is {risk}, not {point.Risk}"),
            (
                point.Target is { } target
                    && (mean < target.Mean - margin || (target.IsExact && mean > target.Mean + margin)),
                $"the mean {mean} misses its target"
            ),
            (!(point.LowerBound <= point.Risk), $"the bound {point.LowerBound} is above the risk {point.Risk}"),
            (
                point.Status == SolveStatus.Optimal
                    && point.Risk - point.LowerBound > (Gap * Math.Abs(risk)) + Noise(point),
                "optimal with an open gap"
            ),
            (point.Status != SolveStatus.Optimal && point.Notes.Count == 0, "not proven, and no note says so"),
            (
                point.Binding.Any(limit => limit.Cost is double cost && !(cost >= 0)),
                "a binding limit has no valid cost"
            ),
            (
                problem.Ask == Ask.MostReturn && risk > problem.Parameter + Noise(point),
                $"the risk {risk} passes its cap"
            ),
        ];
        return tests.Where(test => test.IsWrong).Select(test => test.Fault);
    }

    private IEnumerable<string> Beaten(Portfolio point) =>
        rivals.Around(WeightsOf(point)).Select(rival => Beats(rival, point, "a random portfolio")).OfType<string>();

    private string? Beats(double[] rival, Portfolio point, string who)
    {
        double mean = books.Mean(rival);
        double risk = books.Risk(problem.Objective, rival);
        double noise = Noise(point) * Math.Max(1, Books.Leverage(rival));
        double shortfall =
            point.Target is not { } target ? 0
            : target.IsExact ? Math.Abs(target.Mean - mean)
            : Math.Max(target.Mean - mean, 0);
        double allowance = point.Target is null
            ? 0
            : Conditioning(shortfall) * Math.Max(books.ReturnScale, Math.Abs(point.Risk));
        if (shortfall <= 1e-14 * books.MeanScale && risk < point.LowerBound - noise - allowance)
        {
            return $"{who} has the risk {risk}, below the bound {point.LowerBound}";
        }

        // The rival is charged the gap that an optimal answer may have.
        (mean, risk) = (mean - (10 * Gap * books.MeanScale), risk + (10 * Gap * Math.Abs(risk)) + noise);
        bool isBetter =
            point.Status == SolveStatus.Optimal
            && problem.Ask switch
            {
                Ask.MostReturn => risk <= problem.Parameter && mean > point.Mean,
                Ask.BestRatio => risk > 0
                    && (mean - problem.Parameter) / risk > (point.Mean - problem.Parameter) / point.Risk,
                Ask.Utility => mean - (problem.Parameter * risk) > point.Mean - (problem.Parameter * point.Risk),
                _ => false,
            };
        return isBetter
            ? $"{who} meets the goal better: mean {mean} and risk {risk} against {point.Mean} and {point.Risk}"
            : null;
    }

    private IEnumerable<string> Shape(IReadOnlyList<Portfolio> points)
    {
        foreach (
            (Portfolio lower, Portfolio higher) in points
                .Zip(points.Skip(1))
                .Where(pair => pair.Second.Target is { IsExact: false })
        )
        {
            if (higher.Risk < lower.Risk - (Gap * Math.Abs(lower.Risk)) - Noise(lower))
            {
                yield return $"the risk falls from {lower.Risk} to {higher.Risk} as the target rises";
            }
        }

        if (
            problem.Ask is Ask.Frontier or Ask.Corners
            && rivals.Ranges.All(range => range.Highest < 100 * books.MeanScale)
            && double.IsFinite(problem.Limits.MinWeight)
            && rivals.All.FirstOrDefault(rival =>
                books.Mean(rival) > points[^1].Mean + (10 * Gap * books.MeanScale)
                && double.IsFinite(books.Risk(problem.Objective, rival))
            )
                is { } beyond
            && (points.Count == (int)problem.Parameter || problem.Objective is not (FosterHart or AumannSerrano))
        )
        {
            yield return $"the frontier ends at the mean {points[^1].Mean}, and {books.Mean(beyond)} is attainable";
        }

        int asked =
            problem.Ask == Ask.Targets ? problem.Targets.Count
            : problem.Ask == Ask.Frontier && points.Count > 1 ? (int)problem.Parameter
            : points.Count;
        if (points.Count != asked && problem.Objective is not (FosterHart or AumannSerrano) && !problem.LimitsHoldings)
        {
            yield return $"{points.Count} points came back for {asked}";
        }
    }

    // The same point, solved alone by other means. Neither answer may be below the other's bound.
    private IEnumerable<string> OtherWays(IReadOnlyList<Portfolio> points)
    {
        bool isCheap = problem.IsConvex && problem.Limits.RiskLimits.Count == 0;
        bool isLinear =
            problem.Objective
            is ExpectedShortfall
                or WorstCase
                or MeanAbsoluteDeviation
                or Expectile
                or ConditionalDrawdown
                or MaximumDrawdown
                or Spectral { Levels.Count: > 0 };
        foreach (Portfolio point in isCheap ? points : [points[^1]])
        {
            // A bound holds for its own target, so a point that misses its target within the tolerance is compared at
            // the mean that it has.
            bool fallsShort =
                point.Target is { IsExact: false } floor && floor.Mean - point.Mean > 1e-13 * books.MeanScale;
            Case alone = problem.At(fallsShort ? ReturnTarget.AtLeast(point.Mean) : point.Target);
            List<(string Name, Case Other, double Unit)> ways =
            [
                (
                    isLinear && isCheap ? "the other engine" : "the point alone",
                    alone with
                    {
                        Options = problem.Options with
                        {
                            UseReferenceEngine = isCheap && !problem.Options.UseReferenceEngine,
                        },
                    },
                    1
                ),
            ];
            if (isCheap && ReferenceEquals(point, points[points.Count / 2]))
            {
                double unit = books.ReturnScale > 0.01 ? 1e-4 : 1e4;
                ways.Add(("the problem in another order and unit", Disguise.Of(alone, unit), unit));
            }

            foreach (
                (string name, Case other, double unit) in ways.Where(way =>
                    isCheap || problem.Ask is not (Ask.LeastRisk or Ask.Targets)
                )
            )
            {
                if (Compare(point, name, other, unit) is { } fault)
                {
                    yield return fault;
                }
            }
        }
    }

    private string? Compare(Portfolio point, string name, Case other, double unit)
    {
        try
        {
            Portfolio second = other.Solve(token)[0];
            double allowance = point.Target is { } target
                ? Conditioning(Math.Abs(target.Mean - point.Mean)) * Math.Max(books.ReturnScale, Math.Abs(point.Risk))
                : 0;
            return problem.Limits.RiskLimits.Count == 0
                && point.Risk < (second.LowerBound / unit) - Noise(point) - allowance
                    ? $"{name} has the bound {second.LowerBound / unit}, above the risk {point.Risk}"
                : rivals.Complies(WeightsOf(second)) ? Beats(WeightsOf(second), point, name)
                : null;
        }
        catch (NoSolutionException failure)
            when (failure.Reason == NoSolutionReason.Undefined && books.IsPerfectHedge(WeightsOf(point)))
        {
            return new RefusalJudge(other, token).Doubt(failure);
        }
        catch (Exception failure) when (failure is NoSolutionException or SolveFailedException or InputException)
        {
            return $"{name} fails at {point.Target?.Mean}: {failure.Message}";
        }
    }
}
