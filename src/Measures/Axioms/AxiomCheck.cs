using System.Globalization;
using System.Numerics.Tensors;
using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace PortfolioOpt.Measures.Axioms;

/// <summary>Builds the positions of one axiom from a case, and decides whether the measure obeys it there.</summary>
internal sealed class AxiomCheck(RiskMeasure measure, Axiom axiom)
{
    // Shares of the largest outcome or risk in a case: a violation exceeds the first, and equal risks differ by less
    // than the second.
    private const double Violation = 1e-7;
    private const double Equality = 1e-11;

    public TrialResult Decide(Trial trial)
    {
        try
        {
            return axiom switch
            {
                Axiom.Monotonicity => Monotonicity(trial),
                Axiom.TranslationInvariance => Translation(trial),
                Axiom.PositiveHomogeneity => Homogeneity(trial),
                Axiom.Subadditivity => Additivity(trial, trial.Second, isComonotone: false),
                Axiom.Relevance => Relevance(trial),
                Axiom.ComonotonicAdditivity => Additivity(
                    trial,
                    RankedLike(trial.First, trial.Second),
                    isComonotone: true
                ),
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
            return Math.Abs(once.Risk - twice.Risk) > Violation * SizeOf(once, twice);
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static string Show(double value) =>
        double.IsFinite(value) ? (value + 0).ToString("G10", CultureInfo.InvariantCulture)
        : value > 0 ? "infinite"
        : "minus infinity";

    private static double SizeOf(params Exhibit[] positions) =>
        positions.Max(position =>
            Math.Max(
                Math.Abs(TensorPrimitives.MaxMagnitude(position.Outcomes.Values)),
                double.IsFinite(position.Risk) ? Math.Abs(position.Risk) : 0
            )
        );

    // An excess that is NaN, as between two infinite risks, is no violation.
    private static TrialResult Rule(double excess, Func<string> statement, params Exhibit[] positions) =>
        new(
            true,
            excess > Violation * SizeOf(positions) ? new Counterexample(statement(), positions) : null,
            positions.Any(position => double.IsInfinity(position.Risk))
        );

    private static Outcomes CoinToss(Outcomes x, Outcomes y) =>
        Outcomes.Wrap(
            [.. x.Values, .. y.Values],
            Array.ConvertAll<double, double>([.. x.Probabilities, .. y.Probabilities], p => p / 2)
        );

    private static int[] RankedLike(int[] leader, int[] values)
    {
        int[] ranked = new int[values.Length];
        foreach (
            (int scenario, int value) in Enumerable.Range(0, leader.Length).OrderBy(s => leader[s]).Zip(values.Order())
        )
        {
            ranked[scenario] = value;
        }

        return ranked;
    }

    private Exhibit Measured(string name, Outcomes outcomes) =>
        measure.Evaluate(outcomes) is var risk && !double.IsNaN(risk)
            ? new Exhibit(name, outcomes, risk)
            : throw new ArithmeticException(
                $"{measure.Title} is NaN for the outcomes "
                    + $"{string.Join(", ", outcomes.Values.ToArray().Select(Show))}. "
                    + "Return a number, or throw an InputException where the measure is not defined."
            );

    private TrialResult Monotonicity(Trial trial)
    {
        Exhibit x = Measured("X", trial.OutcomesOf(trial.First));
        Exhibit y = Measured("Y", trial.OutcomesOf(trial.First.Zip(trial.Second, (a, b) => a + Math.Abs(b))));
        return Rule(
            y.Risk - x.Risk,
            () =>
                $"Y is at least X in every scenario, but its risk, {Show(y.Risk)}, is above that of X, {Show(x.Risk)}.",
            x,
            y
        );
    }

    private TrialResult Translation(Trial trial)
    {
        double cash = (double)(trial.Cash * trial.Unit);
        Exhibit x = Measured("X", trial.OutcomesOf(trial.First));
        Exhibit moved = Measured(
            $"X {(cash < 0 ? '-' : '+')} {Show(Math.Abs(cash))}",
            trial.OutcomesOf(trial.First.Select(a => a + trial.Cash))
        );
        TrialResult result = Rule(
            Math.Abs(moved.Risk - x.Risk + cash),
            () =>
                $"X has the risk {Show(x.Risk)}, "
                + $"so {moved.Name} should have {Show(x.Risk - cash)}, but has {Show(moved.Risk)}.",
            x,
            moved
        );
        return result with { IsEdgeCase = result.IsEdgeCase || x.Risk == 0 || moved.Risk == 0 };
    }

    private TrialResult Homogeneity(Trial trial)
    {
        Exhibit x = Measured("X", trial.OutcomesOf(trial.First));
        Exhibit scaled = Measured(
            Invariant($"{trial.Factor} X"),
            trial.OutcomesOf(trial.First.Select(a => a * trial.Factor))
        );
        double expected = (double)trial.Factor * x.Risk;
        return Rule(
            Math.Abs(scaled.Risk - expected),
            () =>
                $"X has the risk {Show(x.Risk)}, "
                + $"so {scaled.Name} should have {Show(expected)}, but has {Show(scaled.Risk)}.",
            x,
            scaled
        );
    }

    private TrialResult Additivity(Trial trial, int[] second, bool isComonotone)
    {
        Exhibit x = Measured("X", trial.OutcomesOf(trial.First));
        Exhibit y = Measured("Y", trial.OutcomesOf(second));
        Exhibit sum = Measured("X + Y", trial.OutcomesOf(trial.First.Zip(second, (a, b) => a + b)));
        double excess = sum.Risk - x.Risk - y.Risk;
        string Figures(string relation) =>
            $"X + Y has the risk {Show(sum.Risk)}, "
            + $"{relation} the sum of {Show(x.Risk)} for X and {Show(y.Risk)} for Y.";
        return isComonotone
            ? Rule(
                Math.Abs(excess),
                () => $"X and Y never move in opposite directions, but {Figures("not")}",
                x,
                y,
                sum
            )
            : Rule(excess, () => Figures("more than"), x, y, sum);
    }

    private TrialResult Relevance(Trial trial)
    {
        if (!trial.First.ContainsAnyExcept(0))
        {
            return default;
        }

        Exhibit x = Measured("X", trial.OutcomesOf(trial.First.Select(a => -Math.Abs(a))));
        return new(
            true,
            x.Risk > 0 ? null : new Counterexample($"X can lose and never gains, but its risk is {Show(x.Risk)}.", [x])
        );
    }

    private TrialResult LevelSets(Trial trial)
    {
        Exhibit x = Measured("X", trial.DistributionOf(trial.First));
        if (!double.IsFinite(x.Risk) || AsRiskyAs(x, Measured("Y", trial.DistributionOf(trial.Second))) is not { } y)
        {
            return default;
        }

        Exhibit toss = Measured("coin toss", CoinToss(x.Outcomes, y.Outcomes));
        return Rule(
            Math.Abs(toss.Risk - x.Risk),
            () => $"X and Y both have the risk {Show(x.Risk)}, but a coin toss between them has {Show(toss.Risk)}.",
            x,
            y,
            toss
        );
    }

    // Moves a position to the risk of another: by cash or by scale, which is exact for most measures, or else by a
    // search over cash.
    private Exhibit? AsRiskyAs(Exhibit target, Exhibit y)
    {
        double size = SizeOf(target, y);
        double ratio = target.Risk / y.Risk;
        Exhibit? IfEqual(Func<double, double> change) =>
            Measured(y.Name, y.Outcomes.Map(value => (double)(decimal)change(value))) is var moved
            && Math.Abs(moved.Risk - target.Risk) <= Equality * SizeOf(target, moved)
                ? moved
                : null;
        double Gap(double cash) =>
            Math.Atan((Measured(y.Name, y.Outcomes.Map(value => value + (cash * size))).Risk - target.Risk) / size);
        return size is 0 or > 1e20
            ? null
            : (double.IsFinite(y.Risk) ? IfEqual(value => value + y.Risk - target.Risk) : null)
                ?? (ratio is > 1e-6 and < 1e6 ? IfEqual(value => value * ratio) : null)
                ?? (
                    Brent.TryFindRoot(Gap, -4, 4, Equality / 100, 60, out double root)
                        ? IfEqual(value => value + (root * size))
                        : null
                );
    }
}
