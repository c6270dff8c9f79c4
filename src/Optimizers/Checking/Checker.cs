using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Model;

namespace PortfolioOpt.Optimizers.Checking;

/// <summary>The checked portfolio, or else what is wrong with the candidate.</summary>
internal readonly record struct Verdict(Portfolio? Portfolio, string? Fault);

/// <summary>
/// Turns a candidate into an answer. It shares no code with the engines: it tests the constraints as the user
/// wrote them, recomputes the risk with the measure core, and derives a lower bound from the certificate.
/// </summary>
internal sealed class Checker(ResolvedProblem problem, RiskMeasure objective, IRiskBound bound)
{
    private readonly PortfolioProblem source = problem.Source;

    public Verdict Check(Candidate candidate, ReturnTarget? target)
    {
        double[] w = candidate.Weights;
        if (w.Length != source.Assets.Count || !TensorPrimitives.IsFiniteAll<double>(w))
        {
            return new Verdict(null, "the weights are not finite numbers");
        }

        var weights = new AssetVector(source.Assets, w);
        double mean = source.MeanOf(weights), leverage = Math.Max(1, TensorPrimitives.SumOfMagnitudes<double>(w));
        if (BrokenLimit(weights, mean, target, leverage) is { } broken)
        {
            return new Verdict(null, $"the weights break {broken}");
        }

        Outcomes? outcomes = objective is Volatility && source.Covariance is not null ? null : problem.Scenarios.OutcomesOf(w);
        double risk = outcomes is null ? source.RiskOf(objective, weights) : objective.Evaluate(outcomes);
        if (!double.IsFinite(risk))
        {
            return new Verdict(null, "the risk of the weights is not finite");
        }

        double floor = leverage * (outcomes is null ? Tolerance.CovarianceFloor * GrossVolatility(w) : Tolerance.GapFloor * problem.ReturnScale);
        double closed = Math.Max(Tolerance.Gap * Math.Abs(risk), floor);
        double lower = bound.Of(candidate, new Lagrangian(problem, candidate, target, leverage));
        if (lower > risk + closed)
        {
            return new Verdict(null, Invariant($"the lower bound {lower} is above the risk {risk}"));
        }

        return new Verdict(
            new Portfolio(objective, weights)
            {
                Target = target,
                Mean = mean,
                Risk = risk,
                LowerBound = double.IsNaN(lower) ? double.NegativeInfinity : Math.Min(lower, risk),
                Status = risk - lower <= closed ? SolveStatus.Optimal : SolveStatus.Feasible,
                Engine = candidate.Engine,
                Notes = Notes(outcomes, riskless: objective is Volatility && risk <= floor),
            },
            null);
    }

    private static string[] Notes(Outcomes? outcomes, bool riskless) =>
        riskless ? ["A riskless mix exists in the sample: its return is the same in every scenario. It need not stay so."]
        : outcomes?.WorstLoss <= 0 ? ["A mix exists that never loses in these scenarios, so its Foster-Hart riskiness is 0 and its ES and VaR are 0 or negative. It may still lose in future."]
        : [];

    private string? BrokenLimit(AssetVector weights, double mean, ReturnTarget? target, double leverage)
    {
        // Rounding grows with the size of the positions, but far more slowly than the tolerance would.
        double slack = Math.Max(Tolerance.Constraint, Tolerance.Snap * leverage);
        bool Outside(double value, double min, double max, double unit) => !(value >= min - (slack * unit) && value <= max + (slack * unit));

        Constraints constraints = source.Constraints;
        if (Outside(TensorPrimitives.Sum(weights.Values), 1, 1, 1))
        {
            return "the budget";
        }

        if (TensorPrimitives.Min(weights.Values) < constraints.MinWeight - slack || TensorPrimitives.Max(weights.Values) > constraints.MaxWeight + slack)
        {
            return "the limits on each weight";
        }

        if (target is { } t && Outside(mean, t.Mean, t.IsExact ? t.Mean : double.PositiveInfinity, problem.MeanScale))
        {
            return "the return target";
        }

        return constraints.Rules.FirstOrDefault(rule => Outside(
            rule.Coefficients.Sum(term => term.Value * weights[term.Key]),
            rule.Min,
            rule.Max,
            Math.Abs(TensorPrimitives.MaxMagnitude(rule.Coefficients.Values)) is > 0 and var size ? size : 1))?.Name;
    }

    // The volatility that the weights would have if nothing cancelled: the size of the rounding in their variance.
    private double GrossVolatility(double[] weights) =>
        weights.Select((weight, j) => Math.Abs(weight) * Math.Sqrt(problem.Covariance[j, j])).Sum();
}
