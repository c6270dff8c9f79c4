using System.Globalization;
using System.Text.RegularExpressions;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>
/// Confirms the library's claim that a case has no answer or cannot be served. Each method returns what is wrong with
/// the claim, or null.
/// </summary>
internal sealed partial class RefusalJudge(Case problem, CancellationToken token)
{
    private const double Margin = 1e-6;

    private readonly Books books = new(problem);

    private Constraints Limits => problem.Limits;

    private Rivals Rivals => field ??= new Rivals(problem);

    /// <summary>The combinations that the manual lists as refused.</summary>
    public string? Doubt(InputException refusal)
    {
        bool isVar = problem.Objective is ValueAtRisk;
        bool capped = Limits.RiskLimits.Count > 0;
        bool unlimited = double.IsInfinity(Limits.MinWeight);
        (bool Applies, string Words)[] listed =
        [
            (
                problem.Objective is TailConditionalExpectation
                    || Limits.RiskLimits.Any(limit => limit.Measure is ValueAtRisk),
                "not known to be convex"
            ),
            (problem.CostRate > 0 && problem.Targets.Any(target => target.IsExact), "cannot be held exactly"),
            (isVar && problem.LimitsHoldings && capped, "at once"),
            (isVar && problem.Options.Exact && (problem.LimitsHoldings || capped || unlimited), "An exact VaR"),
            (problem.Options.Exact && problem.HasGoal, "only the least risk at a given mean"),
            (problem.LimitsHoldings && unlimited, "starts from an unbounded problem"),
            (problem.Ask == Ask.Corners && (problem.LimitsHoldings || capped), "not made of corners"),
            (problem.CovarianceError > Margin, "The covariance is not"),
            (Limits.Rules.Any(rule => !rule.Coefficients.Assets.All(problem.Assets.Contains)), "Unknown"),
        ];
        return listed.Any(entry => entry.Applies && refusal.Message.Contains(entry.Words, StringComparison.Ordinal))
            ? null
            : "the manual does not list this refusal";
    }

    public string? Doubt(NoSolutionException claim) =>
        claim.Reason switch
        {
            NoSolutionReason.Unbounded => claim.Mix is { } mix && Shows(mix) ? null : Unbounded(),
            NoSolutionReason.Undefined => claim.Message.StartsWith("There is no best ratio", StringComparison.Ordinal)
                ? NoRatio()
                : Infinite(),
            _ when claim.Conflict.Count > 0 => Conflict(claim.Conflict),
            _ when problem.Ask == Ask.MostReturn => Least(problem.At(null)) is { } least
            && least.Risk < problem.Parameter - (Margin * books.ReturnScale)
                ? $"the risk {least.Risk} is attainable"
            : problem.IsConvex && Rivals.All.Any(rival => books.Risk(problem.Objective, rival) <= problem.Parameter)
                ? "a random portfolio is within the cap"
            : null,
            _ => problem.Targets.All(IsAttainable) ? "every target is attainable" : StatedTop(claim.Message),
        };

    [GeneratedRegex(@"range is .*to (\S+) per period")]
    private static partial Regex Top();

    private Portfolio? Least(Case other)
    {
        try
        {
            return other.Solve(token)[0];
        }
        catch (NoSolutionException failure) when (failure.Reason != NoSolutionReason.Unbounded)
        {
            return null;
        }
    }

    // With room to spare. A risk limit is tested by minimising its measure under the other constraints.
    private bool IsAttainable(Case other, ReturnTarget? target)
    {
        if (other.Limits.RiskLimits is not [var limit, ..])
        {
            double noise = 1e-11 * books.MeanScale;
            return new Rivals(other).Ranges.Any(range =>
                target is not { } t
                || (t.Mean <= range.Highest + noise && (!t.IsExact || t.Mean >= range.Lowest - noise))
            );
        }

        Constraints rest = Boxed(other.Limits, 100) with { RiskLimits = [.. other.Limits.RiskLimits.Skip(1)] };
        return Least(other.At(target) with { Objective = limit.Measure, Limits = rest })?.Risk
            < limit.Max - (Margin * Math.Max(books.ReturnScale, Math.Abs(limit.Max)));
    }

    private bool IsAttainable(ReturnTarget target) => IsAttainable(problem, target);

    private static Constraints Boxed(Constraints limits, double box) =>
        limits with
        {
            MinWeight = Math.Max(limits.MinWeight, -box),
            MaxWeight = Math.Min(limits.MaxWeight, box),
        };

    // A user who takes the end of the stated range as the target must get an answer, and nothing higher may be
    // attainable.
    private string? StatedTop(string message)
    {
        if (Top().Match(message) is not { Success: true } match)
        {
            return null;
        }

        double top = double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        try
        {
            problem.At(ReturnTarget.AtLeast(top)).Solve(token);
        }
        catch (NoSolutionException failure) when (failure.Reason == NoSolutionReason.Infeasible)
        {
            return $"the stated top of the range is refused too: {failure.Message}";
        }
        catch (NoSolutionException failure)
        {
            return new RefusalJudge(problem.At(ReturnTarget.AtLeast(top)), token).Doubt(failure);
        }

        return IsAttainable(ReturnTarget.AtLeast(top + (10 * Margin * books.MeanScale)))
            ? "a mean above the stated range is attainable"
            : null;
    }

    // The named constraints must clash. Linear ones must also cease to when any one is dropped.
    private string? Conflict(IReadOnlyList<string> names)
    {
        Case Only(IEnumerable<string> kept)
        {
            bool Has(string flag) => kept.Any(name => name.StartsWith(flag, StringComparison.Ordinal));
            return problem with
            {
                Limits = new()
                {
                    MinWeight = Has("min-weight") ? Limits.MinWeight : double.NegativeInfinity,
                    MaxWeight = Has("max-weight") ? Limits.MaxWeight : double.PositiveInfinity,
                    MaxLeverage = Has("max-leverage") ? Limits.MaxLeverage : double.PositiveInfinity,
                    MaxTurnover = Has("max-turnover") ? Limits.MaxTurnover : double.PositiveInfinity,
                    MaxAssets = Has("max-assets") ? Limits.MaxAssets : null,
                    MinHolding = Has("min-holding") ? Limits.MinHolding : 0,
                    Rules = [.. Limits.Rules.Where(rule => kept.Contains(rule.Name))],
                },
            };
        }

        if (Limits.RiskLimits.Any(limit => names.Contains(limit.ToString())))
        {
            return IsAttainable(problem, null) ? "the risk limits can be met" : null;
        }

        return IsAttainable(Only(names), null) ? "the named constraints can hold together"
            : names.FirstOrDefault(name => !IsAttainable(Only(names.Where(other => other != name)), null))
                is { } needless
                ? $"the rest clash without {needless}"
            : null;
    }

    // A mix that costs nothing, has a risk below 0, and can be added to a portfolio many times over within the
    // constraints.
    private bool Shows(double[] mix) =>
        mix.Length == problem.Count
        && Limits.RiskLimits.Count == 0
        && mix.Max(Math.Abs) is var size
        && Rivals.All.FirstOrDefault() is { } start
        && books.Risk(problem.Objective, mix) < -Margin * size * books.ReturnScale
        && books.Broken([.. start.Zip(mix, (weight, change) => weight + (1e4 * change / size))], Margin) is null;

    // Either a linear program finds the arbitrage, or the answer keeps improving as a box around the weights grows.
    private string? Unbounded()
    {
        if (
            double.IsFinite(Limits.MinWeight)
            || double.IsFinite(Limits.MaxWeight)
            || double.IsFinite(Math.Min(Limits.MaxLeverage, Limits.MaxTurnover))
        )
        {
            return "the weights have limits";
        }

        Portfolio? Within(Case asked, double box) => Least(asked with { Limits = Boxed(Limits, box) });
        bool Grows(Portfolio? near, Portfolio? far) =>
            near is not null
            && far is not null
            && (
                far.Risk < near.Risk - (Margin * books.ReturnScale)
                || (
                    far.Mean > near.Mean + (1e-9 * books.MeanScale)
                    && (
                        problem.HasGoal
                        || far.Risk
                            <= near.Risk
                                + (Margin * books.ReturnScale * far.Weights.Sum(weight => Math.Abs(weight.Value)))
                    )
                )
            );
        bool limitsAllowGains = !Limits.RiskLimits.Any(limit =>
            limit.Measure is Volatility or MeanAbsoluteDeviation or Semideviation { Threshold: null }
        );
        Case least = problem.At(problem.Targets is [{ IsExact: true } first, ..] ? first : null);
        Case[] questions = problem.HasGoal ? [problem, least] : [least];
        return
            (limitsAllowGains && Polytope.HasArbitrage(problem))
            || questions.Any(asked => Grows(Within(asked, 100), Within(asked, 1000)))
            ? null
            : "there is no arbitrage, and a wider box gains nothing";
    }

    private string? NoRatio()
    {
        bool noneAbove = !IsAttainable(ReturnTarget.AtLeast(problem.Parameter + (Margin * books.MeanScale)));
        return
            noneAbove || Least(problem.At(ReturnTarget.AtLeast(problem.Parameter)))?.Risk <= Margin * books.ReturnScale
            ? null
            : "a mean above the rate is attainable, and only at some risk";
    }

    private string? Infinite()
    {
        if (problem.Objective is not (FosterHart or AumannSerrano))
        {
            return problem.LimitsHoldings && problem.Targets.Count > 0 && !problem.Targets.Any(IsAttainable)
                ? null
                : "the measure is finite everywhere";
        }

        bool Meets(double[] rival) =>
            problem.Targets.Count == 0
            || problem.Targets.Any(target => !target.IsExact && books.Mean(rival) >= target.Mean);
        bool meansAgree = problem is { GivenMeans: null, Benchmark: null };
        return Rivals.All.Any(rival =>
                Meets(rival)
                && !books.IsPerfectHedge(rival)
                && books.Risk(problem.Objective, rival) < books.ReturnScale / Margin
            )
                ? "a random portfolio has a finite risk"
            : meansAgree
            && problem.Targets.Any(target => target.Mean > Margin * books.ReturnScale && IsAttainable(target))
                ? "a positive mean is attainable"
            : null;
    }
}
