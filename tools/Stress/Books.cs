using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Stress;

/// <summary>What any weights earn, risk and break in a case, worked out from its plain data.</summary>
internal sealed class Books
{
    private readonly Case problem;
    private readonly ScenarioSet excess;

    public Books(Case problem)
    {
        this.problem = problem;
        Excess = problem.Benchmark is { } index
            ? [.. problem.Returns.Select(column => column.Zip(index, (own, other) => own - other).ToArray())]
            : problem.Returns;
        excess = ScenarioSet.WrapColumns(problem.Assets, Excess, problem.Probabilities);
        Means = problem.GivenMeans ?? [.. problem.Returns.Select(Expected)];
        ReturnScale = Math.Sqrt(Excess.Average(column => column.Average(x => x * x))) is > 0 and var size ? size : 1;
        MeanScale = Math.Max(Means.Max(Math.Abs) + (2 * problem.CostRate), 1e-3 * ReturnScale);
    }

    /// <summary>The returns on which risk is measured.</summary>
    public double[][] Excess { get; }

    public double[] Means { get; }

    public double ReturnScale { get; }

    public double MeanScale { get; }

    public static double Leverage(double[] w) => w.Sum(Math.Abs);

    public double Expected(double[] values) => values.Select((x, s) => x * excess.ProbabilityOf(s)).Sum();

    public double Mean(double[] w) =>
        w.Zip(Means, (weight, mean) => weight * mean).Sum() - (problem.CostRate * Turnover(w));

    public double Risk(RiskMeasure measure, double[] w) => measure.Evaluate(excess.OutcomesOf(w));

    /// <summary>
    /// Whether the returns cancel in every scenario. What rounding leaves of them has a riskiness of 0 or infinity by
    /// chance.
    /// </summary>
    public bool IsPerfectHedge(double[] w) =>
        excess.OutcomesOf(w).Values.ToArray().All(x => Math.Abs(x) <= 1e-14 * ReturnScale * Leverage(w));

    /// <summary>The name of a constraint that the weights pass by more than the slack, or null.</summary>
    public string? Broken(double[] w, double slack)
    {
        Constraints limits = problem.Limits;
        bool Outside(double value, double min, double max) => !(value >= min - slack && value <= max + slack);
        return Outside(w.Sum(), 1, 1) ? "the budget"
            : w.Any(weight => Outside(weight, limits.MinWeight, limits.MaxWeight)) ? "a bound"
            : Outside(Leverage(w), 0, limits.MaxLeverage) ? "the leverage"
            : Outside(Turnover(w), 0, limits.MaxTurnover) ? "the turnover"
            : w.Count(weight => weight != 0) > limits.MaxAssets
            || w.Any(weight => weight != 0 && Math.Abs(weight) < limits.MinHolding - slack)
                ? "the holdings"
            : limits
                .Rules.FirstOrDefault(rule =>
                    Outside(
                        rule.Coefficients.Sum(term => term.Value * w[problem.Assets.IndexOf(term.Key)]),
                        rule.Min,
                        rule.Max
                    )
                )
                ?.Name
                ?? limits
                    .RiskLimits.FirstOrDefault(limit =>
                        !(Risk(limit.Measure, w) <= limit.Max + (slack * Math.Max(ReturnScale, Math.Abs(limit.Max))))
                    )
                    ?.ToString();
    }

    private double Turnover(double[] w) => problem.Current?.Zip(w, (from, to) => Math.Abs(to - from)).Sum() ?? 0;
}
