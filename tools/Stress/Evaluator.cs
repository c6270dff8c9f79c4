using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>The mean, the risk and the broken constraints of any weights, from the plain data of a case.</summary>
internal sealed class Evaluator
{
    private readonly Case problem;
    private readonly ScenarioSet excess;

    public Evaluator(Case problem)
    {
        this.problem = problem;
        ExcessReturns = problem.Benchmark is { } index
            ? [.. problem.Returns.Select(column => column.Zip(index, (own, other) => own - other).ToArray())]
            : problem.Returns;
        excess = ScenarioSet.WrapColumns(problem.Assets, ExcessReturns, problem.Probabilities);
        Means = problem.GivenMeans ?? [.. problem.Returns.Select(Expected)];
        double rootMeanSquare = Math.Sqrt(ExcessReturns.Average(column => column.Average(x => x * x)));
        ReturnScale = rootMeanSquare > 0 ? rootMeanSquare : 1;
        MeanScale = Math.Max(Means.Max(Math.Abs) + (2 * problem.CostRate), 1e-3 * ReturnScale);
    }

    /// <summary>The returns on which risk is measured: those of the assets, less those of any benchmark.</summary>
    public double[][] ExcessReturns { get; }

    public double[] Means { get; }

    /// <summary>The typical size of a return.</summary>
    public double ReturnScale { get; }

    /// <summary>The size of the largest mean, with costs.</summary>
    public double MeanScale { get; }

    public static double Leverage(double[] weights) => weights.Sum(Math.Abs);

    public double Expected(double[] values) => values.Select((x, s) => x * excess.ProbabilityOf(s)).Sum();

    /// <summary>The mean after costs.</summary>
    public double Mean(double[] weights) =>
        weights.Zip(Means, (weight, mean) => weight * mean).Sum() - (problem.CostRate * Turnover(weights));

    public double Risk(RiskMeasure measure, double[] weights) => measure.Evaluate(excess.OutcomesOf(weights));

    /// <summary>
    /// Whether the returns cancel in every scenario. Rounding then decides whether the riskiness is 0 or infinite.
    /// </summary>
    public bool IsPerfectHedge(double[] weights)
    {
        double rounding = 1e-14 * ReturnScale * Leverage(weights);
        return excess.OutcomesOf(weights).Values.ToArray().All(x => Math.Abs(x) <= rounding);
    }

    /// <summary>The name of a constraint that the weights break by more than the slack, or null.</summary>
    public string? BrokenConstraint(double[] weights, double slack)
    {
        Constraints limits = problem.Limits;
        bool IsOutside(double value, double min, double max) => !(value >= min - slack && value <= max + slack);
        bool BreaksRule(LinearRule rule)
        {
            double value = rule.Coefficients.Sum(term => term.Value * weights[problem.Assets.IndexOf(term.Key)]);
            return IsOutside(value, rule.Min, rule.Max);
        }

        bool BreaksRiskLimit(RiskLimit limit) =>
            !(Risk(limit.Measure, weights) <= limit.Max + (slack * Math.Max(ReturnScale, Math.Abs(limit.Max))));

        double[] held = [.. weights.Where(weight => weight != 0)];
        (bool IsBroken, string Name)[] tests =
        [
            (IsOutside(weights.Sum(), 1, 1), "the budget"),
            (weights.Any(weight => IsOutside(weight, limits.MinWeight, limits.MaxWeight)), "a bound"),
            (IsOutside(Leverage(weights), 0, limits.MaxLeverage), "the leverage"),
            (IsOutside(Turnover(weights), 0, limits.MaxTurnover), "the turnover"),
            (held.Length > limits.MaxAssets, "the holdings"),
            (held.Any(weight => Math.Abs(weight) < limits.MinHolding - slack), "the holdings"),
        ];
        return tests.FirstOrDefault(test => test.IsBroken).Name
            ?? limits.Rules.FirstOrDefault(BreaksRule)?.Name
            ?? limits.RiskLimits.FirstOrDefault(BreaksRiskLimit)?.ToString();
    }

    private double Turnover(double[] weights) =>
        problem.Current?.Zip(weights, (from, to) => Math.Abs(to - from)).Sum() ?? 0;
}
