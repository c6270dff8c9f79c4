using System.Globalization;
using System.Numerics.Tensors;
using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace PortfolioOpt.Measures.Axioms;

/// <summary>Builds the positions of one axiom from a case, and decides whether the measure obeys it there.</summary>
internal sealed class AxiomCheck(RiskMeasure measure, Axiom axiom)
{
    // Both are shares of the largest outcome or risk in a case.
    private const double LeastViolation = 1e-7;
    private const double EqualRisks = 1e-11;

    public TrialResult Decide(Trial trial)
    {
        try
        {
            return axiom switch
            {
                Axiom.Monotonicity => Monotonicity(trial),
                Axiom.TranslationInvariance => Translation(trial),
                Axiom.PositiveHomogeneity => Homogeneity(trial),
                Axiom.Subadditivity => Subadditivity(trial),
                Axiom.Relevance => Relevance(trial),
                Axiom.ComonotonicAdditivity => ComonotonicAdditivity(trial),
                Axiom.ConvexLevelSets => LevelSets(trial),
                _ => throw new InvalidOperationException($"There is no axiom {axiom}."),
            };
        }
        catch (InputException)
        {
            // The measure is not defined for this case, such as one with probabilities.
            return default;
        }
    }

    /// <summary>
    /// Whether the risk changes when the same distribution is written as more scenarios, as a drawdown does.
    /// </summary>
    public bool SeesMoreThanTheDistribution(Trial trial)
    {
        try
        {
            Exhibit once = Measured("X", trial.DistributionOf(trial.First));
            Exhibit twice = Measured("X", CoinToss(once.Outcomes, once.Outcomes));
            return Math.Abs(once.Risk - twice.Risk) > LeastViolation * SizeOf(once, twice);
        }
        catch (InputException)
        {
            return false;
        }
    }

    // Adding 0 turns a negative zero into 0.
    private static string Show(double value) =>
        value switch
        {
            _ when double.IsFinite(value) => (value + 0).ToString("G10", CultureInfo.InvariantCulture),
            > 0 => "infinite",
            _ => "minus infinity",
        };

    // The largest outcome or finite risk, in absolute value.
    private static double SizeOf(params Exhibit[] positions)
    {
        static double SizeOfOne(Exhibit position)
        {
            double largestOutcome = Math.Abs(TensorPrimitives.MaxMagnitude(position.Outcomes.Values));
            return Math.Max(largestOutcome, double.IsFinite(position.Risk) ? Math.Abs(position.Risk) : 0);
        }

        return positions.Max(SizeOfOne);
    }

    // The axiom is broken if the excess is more than rounding. NaN, as between two infinite risks, is no violation.
    private static TrialResult ResultOf(double excess, Func<string> statement, params Exhibit[] positions)
    {
        bool isBroken = excess > LeastViolation * SizeOf(positions);
        return new TrialResult(
            Applies: true,
            Violation: isBroken ? new Counterexample(statement(), positions) : null,
            IsEdgeCase: positions.Any(position => double.IsInfinity(position.Risk))
        );
    }

    private static Outcomes CoinToss(Outcomes x, Outcomes y)
    {
        double[] probabilities = [.. x.Probabilities, .. y.Probabilities];
        return Outcomes.Wrap([.. x.Values, .. y.Values], Array.ConvertAll(probabilities, p => p / 2));
    }

    // The values, rearranged so that they rank the scenarios as the leader does.
    private static int[] RankedLike(int[] leader, int[] values)
    {
        int[] ranked = new int[values.Length];
        IEnumerable<int> worstFirst = Enumerable.Range(0, leader.Length).OrderBy(s => leader[s]);
        foreach ((int scenario, int value) in worstFirst.Zip(values.Order()))
        {
            ranked[scenario] = value;
        }

        return ranked;
    }

    private static string SumSentence(Exhibit x, Exhibit y, Exhibit sum, string relation) =>
        $"X + Y has the risk {Show(sum.Risk)}, {relation} the sum of {Show(x.Risk)} for X and {Show(y.Risk)} for Y.";

    private static string ExpectationSentence(Exhibit x, Exhibit changed, double expected) =>
        $"X has the risk {Show(x.Risk)}, "
        + $"so {changed.Name} should have {Show(expected)}, but has {Show(changed.Risk)}.";

    private Exhibit Measured(string name, Outcomes outcomes)
    {
        double risk = measure.Evaluate(outcomes);
        if (double.IsNaN(risk))
        {
            string values = string.Join(", ", outcomes.Values.ToArray().Select(Show));
            throw new ArithmeticException(
                $"{measure.Title} is NaN for the outcomes {values}. "
                    + "Return a number, or throw an InputException where the measure is not defined."
            );
        }

        return new Exhibit(name, outcomes, risk);
    }

    private TrialResult Monotonicity(Trial trial)
    {
        Exhibit x = Measured("X", trial.OutcomesOf(trial.First));
        Exhibit y = Measured("Y", trial.OutcomesOf(trial.First.Zip(trial.Second, (a, b) => a + Math.Abs(b))));
        string Statement() =>
            $"Y is at least X in every scenario, but its risk, {Show(y.Risk)}, is above that of X, {Show(x.Risk)}.";
        return ResultOf(y.Risk - x.Risk, Statement, x, y);
    }

    private TrialResult Translation(Trial trial)
    {
        double cash = (double)(trial.Cash * trial.Unit);
        string name = $"X {(cash < 0 ? '-' : '+')} {Show(Math.Abs(cash))}";
        Exhibit x = Measured("X", trial.OutcomesOf(trial.First));
        Exhibit moved = Measured(name, trial.OutcomesOf(trial.First.Select(a => a + trial.Cash)));
        double error = Math.Abs(moved.Risk - x.Risk + cash);
        TrialResult result = ResultOf(error, () => ExpectationSentence(x, moved, x.Risk - cash), x, moved);
        return result with { IsEdgeCase = result.IsEdgeCase || x.Risk == 0 || moved.Risk == 0 };
    }

    private TrialResult Homogeneity(Trial trial)
    {
        Exhibit x = Measured("X", trial.OutcomesOf(trial.First));
        Outcomes multiple = trial.OutcomesOf(trial.First.Select(a => a * trial.Factor));
        Exhibit scaled = Measured(Invariant($"{trial.Factor} X"), multiple);
        double expected = (double)trial.Factor * x.Risk;
        return ResultOf(Math.Abs(scaled.Risk - expected), () => ExpectationSentence(x, scaled, expected), x, scaled);
    }

    private TrialResult Subadditivity(Trial trial)
    {
        (Exhibit x, Exhibit y, Exhibit sum) = PairAndSum(trial, trial.Second);
        return ResultOf(sum.Risk - x.Risk - y.Risk, () => SumSentence(x, y, sum, "more than"), x, y, sum);
    }

    private TrialResult ComonotonicAdditivity(Trial trial)
    {
        (Exhibit x, Exhibit y, Exhibit sum) = PairAndSum(trial, RankedLike(trial.First, trial.Second));
        string Statement() => $"X and Y never move in opposite directions, but {SumSentence(x, y, sum, "not")}";
        return ResultOf(Math.Abs(sum.Risk - x.Risk - y.Risk), Statement, x, y, sum);
    }

    private (Exhibit X, Exhibit Y, Exhibit Sum) PairAndSum(Trial trial, int[] second)
    {
        Exhibit x = Measured("X", trial.OutcomesOf(trial.First));
        Exhibit y = Measured("Y", trial.OutcomesOf(second));
        Exhibit sum = Measured("X + Y", trial.OutcomesOf(trial.First.Zip(second, (a, b) => a + b)));
        return (x, y, sum);
    }

    private TrialResult Relevance(Trial trial)
    {
        if (!trial.First.ContainsAnyExcept(0))
        {
            return default;
        }

        Exhibit x = Measured("X", trial.OutcomesOf(trial.First.Select(a => -Math.Abs(a))));
        Counterexample? violation =
            x.Risk > 0 ? null : new Counterexample($"X can lose and never gains, but its risk is {Show(x.Risk)}.", [x]);
        return new TrialResult(Applies: true, violation);
    }

    private TrialResult LevelSets(Trial trial)
    {
        Exhibit x = Measured("X", trial.DistributionOf(trial.First));
        if (!double.IsFinite(x.Risk) || AsRiskyAs(x, Measured("Y", trial.DistributionOf(trial.Second))) is not { } y)
        {
            return default;
        }

        Exhibit toss = Measured("coin toss", CoinToss(x.Outcomes, y.Outcomes));
        string Statement() =>
            $"X and Y both have the risk {Show(x.Risk)}, but a coin toss between them has {Show(toss.Risk)}.";
        return ResultOf(Math.Abs(toss.Risk - x.Risk), Statement, x, y, toss);
    }

    // Changes Y until it has the risk of the target: by cash or by scale, one of which is exact for most measures, or
    // else by a search over cash. Null if none of them does it.
    private Exhibit? AsRiskyAs(Exhibit target, Exhibit y)
    {
        // Outcomes are rounded through decimals, whose range is limited.
        double size = SizeOf(target, y);
        if (size is 0 or > 1e20)
        {
            return null;
        }

        Exhibit? IfAsRisky(Func<double, double> change)
        {
            Exhibit moved = Measured(y.Name, y.Outcomes.Map(value => (double)(decimal)change(value)));
            return Math.Abs(moved.Risk - target.Risk) <= EqualRisks * SizeOf(target, moved) ? moved : null;
        }

        if (double.IsFinite(y.Risk) && IfAsRisky(value => value + y.Risk - target.Risk) is { } shifted)
        {
            return shifted;
        }

        double ratio = target.Risk / y.Risk;
        if (ratio is > 1e-6 and < 1e6 && IfAsRisky(value => value * ratio) is { } scaled)
        {
            return scaled;
        }

        // The cash is in units of the size, and the arctangent keeps an infinite risk finite for the search.
        double Gap(double cash)
        {
            double risk = Measured(y.Name, y.Outcomes.Map(value => value + (cash * size))).Risk;
            return Math.Atan((risk - target.Risk) / size);
        }

        bool isFound = Brent.TryFindRoot(Gap, -4, 4, EqualRisks / 100, maxIterations: 60, out double root);
        return isFound ? IfAsRisky(value => value + (root * size)) : null;
    }
}
