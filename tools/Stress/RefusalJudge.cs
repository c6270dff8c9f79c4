using System.Globalization;
using System.Text.RegularExpressions;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>
/// Confirms the library's claim that a case has no answer or cannot be served. Each "Doubt" method returns what is
/// wrong with the claim, or null.
/// </summary>
internal sealed partial class RefusalJudge(Case problem, CancellationToken token)
{
    // A claim is doubted only where it is wrong by this share of the scale of the returns or the means.
    private const double Margin = 1e-6;

    private readonly Evaluator evaluator = new(problem);

    private Constraints Limits => problem.Limits;

    private Rivals Rivals => field ??= new Rivals(problem);

    /// <summary>A refusal must be of a combination that the manual lists, and in the words for it.</summary>
    public string? Doubt(InputException refusal)
    {
        bool isVar = problem.Objective is ValueAtRisk;
        bool limitsVar = Limits.RiskLimits.Any(limit => limit.Measure is ValueAtRisk);
        bool limitsRiskOrHoldings = problem.LimitsHoldings || problem.LimitsRisk;
        bool hasUnlimitedShorts = double.IsInfinity(Limits.MinWeight);
        (bool Applies, string Words)[] listed =
        [
            (problem.Objective is TailConditionalExpectation || limitsVar, "not known to be convex"),
            (problem.CostRate > 0 && problem.Targets.Any(target => target.IsExact), "cannot be held exactly"),
            (isVar && problem.LimitsHoldings && problem.LimitsRisk, "at once"),
            (isVar && problem.Options.Exact && (limitsRiskOrHoldings || hasUnlimitedShorts), "An exact VaR"),
            (problem.Options.Exact && problem.HasGoal, "only the least risk at a given mean"),
            (problem.LimitsHoldings && hasUnlimitedShorts, "starts from an unbounded problem"),
            (problem.Question == Question.Corners && limitsRiskOrHoldings, "not made of corners"),
            (problem.IsWalked && problem.Options.UseReferenceEngine, "not find the corners"),
            (problem.CovarianceError > Margin, "The covariance is not"),
            (Limits.Rules.Any(rule => !rule.Coefficients.Assets.All(problem.Assets.Contains)), "Unknown"),
        ];
        return listed.Any(entry => entry.Applies && refusal.Message.Contains(entry.Words, StringComparison.Ordinal))
            ? null
            : "the manual does not list this refusal";
    }

    public string? Doubt(NoSolutionException claim)
    {
        bool isAboutRatio = claim.Message.StartsWith("There is no best ratio", StringComparison.Ordinal);
        return claim.Reason switch
        {
            NoSolutionReason.Unbounded when claim.Mix is { } mix && IsEndlessGain(mix) => null,
            NoSolutionReason.Unbounded => DoubtUnbounded(),
            NoSolutionReason.Undefined when isAboutRatio => DoubtNoRatio(),
            NoSolutionReason.Undefined => DoubtInfiniteRisk(),
            _ when claim.Conflict.Count > 0 => DoubtConflict(claim.Conflict),
            _ when problem.Question == Question.MostReturn => DoubtCapOutOfReach(),
            _ when problem.Targets.All(IsAttainable) => "every target is attainable",
            _ => DoubtStatedRange(claim.Message),
        };
    }

    [GeneratedRegex(@"range is .*to (\S+) per period")]
    private static partial Regex TopOfRange();

    private static Constraints InBox(Constraints limits, double box) =>
        limits with
        {
            MinWeight = Math.Max(limits.MinWeight, -box),
            MaxWeight = Math.Min(limits.MaxWeight, box),
        };

    // The library's answer to another question, or null if it has none.
    private Portfolio? Answer(Case other)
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

    private bool IsAttainable(ReturnTarget target) => IsAttainable(problem, target);

    // A risk limit must be met with room to spare. It is tested by minimising its measure under the other constraints.
    private bool IsAttainable(Case other, ReturnTarget? target)
    {
        if (!other.LimitsRisk)
        {
            double noise = 1e-11 * evaluator.MeanScale;
            double least = target?.Mean ?? double.NegativeInfinity;
            double most = target is { IsExact: true } ? least : double.PositiveInfinity;
            return new Rivals(other).MeanRanges.Any(range =>
                least <= range.Highest + noise && most >= range.Lowest - noise
            );
        }

        RiskLimit limit = other.Limits.RiskLimits[0];
        Constraints rest = InBox(other.Limits, 100) with { RiskLimits = [.. other.Limits.RiskLimits.Skip(1)] };
        Portfolio? safest = Answer(other.At(target) with { Objective = limit.Measure, Limits = rest });
        return safest?.Risk < limit.Max - (Margin * Math.Max(evaluator.ReturnScale, Math.Abs(limit.Max)));
    }

    private string? DoubtCapOutOfReach()
    {
        double cap = problem.Parameter;
        if (Answer(problem.At(null)) is { } least && least.Risk < cap - (Margin * evaluator.ReturnScale))
        {
            return $"the risk {least.Risk} is attainable";
        }

        return problem.IsConvex && Rivals.All.Any(rival => evaluator.Risk(problem.Objective, rival) <= cap)
            ? "a random portfolio is within the cap"
            : null;
    }

    // A user who takes the end of the stated range as the target must get an answer, and nothing higher may be
    // attainable.
    private string? DoubtStatedRange(string message)
    {
        Match match = TopOfRange().Match(message);
        if (!match.Success)
        {
            return null;
        }

        double top = double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        Case atTop = problem.At(ReturnTarget.AtLeast(top));
        try
        {
            atTop.Solve(token);
        }
        catch (NoSolutionException failure) when (failure.Reason == NoSolutionReason.Infeasible)
        {
            return $"the stated top of the range is refused too: {failure.Message}";
        }
        catch (NoSolutionException failure)
        {
            return new RefusalJudge(atTop, token).Doubt(failure);
        }

        return IsAttainable(ReturnTarget.AtLeast(top + (10 * Margin * evaluator.MeanScale)))
            ? "a mean above the stated range is attainable"
            : null;
    }

    // The named constraints must clash. Linear ones must also cease to when any one is dropped.
    private string? DoubtConflict(IReadOnlyList<string> names)
    {
        if (Limits.RiskLimits.Any(limit => names.Contains(limit.ToString())))
        {
            return IsAttainable(problem, null) ? "the risk limits can be met" : null;
        }

        if (CanHoldTogether(names))
        {
            return "the named constraints can hold together";
        }

        string? needless = names.FirstOrDefault(name => !CanHoldTogether(names.Where(other => other != name)));
        return needless is null ? null : $"the rest clash without {needless}";
    }

    private bool CanHoldTogether(IEnumerable<string> names)
    {
        bool Has(string flag) => names.Any(name => name.StartsWith(flag, StringComparison.Ordinal));
        var named = new Constraints
        {
            MinWeight = Has("min-weight") ? Limits.MinWeight : double.NegativeInfinity,
            MaxWeight = Has("max-weight") ? Limits.MaxWeight : double.PositiveInfinity,
            MaxLeverage = Has("max-leverage") ? Limits.MaxLeverage : double.PositiveInfinity,
            MaxTurnover = Has("max-turnover") ? Limits.MaxTurnover : double.PositiveInfinity,
            MaxAssets = Has("max-assets") ? Limits.MaxAssets : null,
            MinHolding = Has("min-holding") ? Limits.MinHolding : 0,
            Rules = [.. Limits.Rules.Where(rule => names.Contains(rule.Name))],
        };
        return IsAttainable(problem with { Limits = named }, null);
    }

    // Whether a mix has a risk below 0, and can be added to a portfolio many times over within the constraints.
    private bool IsEndlessGain(double[] mix)
    {
        if (mix.Length != problem.AssetCount || problem.LimitsRisk || Rivals.All.FirstOrDefault() is not { } start)
        {
            return false;
        }

        double size = mix.Max(Math.Abs);
        double[] far = [.. start.Zip(mix, (weight, change) => weight + (1e4 * change / size))];
        return evaluator.Risk(problem.Objective, mix) < -Margin * size * evaluator.ReturnScale
            && evaluator.BrokenConstraint(far, Margin) is null;
    }

    // Either a linear program finds the arbitrage, or the answer keeps improving as a box around the weights grows.
    private string? DoubtUnbounded()
    {
        double[] weightLimits = [Limits.MinWeight, Limits.MaxWeight, Limits.MaxLeverage, Limits.MaxTurnover];
        if (weightLimits.Any(double.IsFinite))
        {
            return "the weights have limits";
        }

        // An arbitrage has a deviation from its own mean, so a limit on that deviation stops it.
        bool limitsDeviation = Limits.RiskLimits.Any(limit =>
            limit.Measure is Volatility or MeanAbsoluteDeviation or Semideviation { Threshold: null }
        );
        if (!limitsDeviation && Polytope.HasArbitrage(problem))
        {
            return null;
        }

        Case leastRisk = problem.At(problem.Targets is [{ IsExact: true } first, ..] ? first : null);
        Case[] questions = problem.HasGoal ? [problem, leastRisk] : [leastRisk];
        return questions.Any(GainsFromWiderBox) ? null : "there is no arbitrage, and a wider box gains nothing";
    }

    private bool GainsFromWiderBox(Case asked)
    {
        Portfolio? near = Answer(asked with { Limits = InBox(Limits, 100) });
        Portfolio? far = Answer(asked with { Limits = InBox(Limits, 1000) });
        if (near is null || far is null)
        {
            return false;
        }

        double riskMargin = Margin * evaluator.ReturnScale;
        bool hasLessRisk = far.Risk < near.Risk - riskMargin;
        bool hasNoMoreRisk = far.Risk <= near.Risk + (riskMargin * Evaluator.Leverage([.. far.Weights.Values]));
        bool hasHigherMean = far.Mean > near.Mean + (1e-9 * evaluator.MeanScale);
        return hasLessRisk || (hasHigherMean && (problem.HasGoal || hasNoMoreRisk));
    }

    private string? DoubtNoRatio()
    {
        double riskFree = problem.Parameter;
        if (!IsAttainable(ReturnTarget.AtLeast(riskFree + (Margin * evaluator.MeanScale))))
        {
            return null;
        }

        bool isRiskless = Answer(problem.At(ReturnTarget.AtLeast(riskFree)))?.Risk <= Margin * evaluator.ReturnScale;
        return isRiskless ? null : "a mean above the rate is attainable, and only at some risk";
    }

    private string? DoubtInfiniteRisk()
    {
        IReadOnlyList<ReturnTarget> targets = problem.Targets;
        if (!problem.MinimisesRiskiness)
        {
            bool holdingsRuleOutTargets = problem.LimitsHoldings && targets.Count > 0 && !targets.Any(IsAttainable);
            return holdingsRuleOutTargets ? null : "the measure is finite everywhere";
        }

        bool MeetsSomeTarget(double[] rival) =>
            targets.Count == 0 || targets.Any(target => !target.IsExact && evaluator.Mean(rival) >= target.Mean);
        bool HasFiniteRisk(double[] rival) =>
            !evaluator.IsPerfectHedge(rival)
            && evaluator.Risk(problem.Objective, rival) < evaluator.ReturnScale / Margin;
        if (Rivals.All.Where(MeetsSomeTarget).Any(HasFiniteRisk))
        {
            return "a random portfolio has a finite risk";
        }

        // A riskiness is finite at a positive mean of the returns that it is measured on.
        bool targetsAreSuchMeans = problem.GivenMeans is null && problem.Benchmark is null;
        IEnumerable<ReturnTarget> positive = targets.Where(target => target.Mean > Margin * evaluator.ReturnScale);
        return targetsAreSuchMeans && positive.Any(IsAttainable) ? "a positive mean is attainable" : null;
    }
}
