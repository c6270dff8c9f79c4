using Google.OrTools.LinearSolver;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// Writes VaR or a piecewise linear measure into a program, as an expression whose least value at any weights is their
/// risk.
/// </summary>
internal sealed class TextbookForms(Solver solver, PortfolioProblem problem, Variable[] weights)
{
    private const double Infinity = double.PositiveInfinity;

    private readonly double[] probabilities = PlainLoops.Probabilities(problem.Scenarios);

    /// <summary>The portfolio's loss in each scenario.</summary>
    private LinearExpr[] Losses => field ??= [.. probabilities.Select((_, s) => Named(-weights.Dot(ReturnsIn(s))))];

    public LinearExpr Of(RiskMeasure measure) =>
        measure switch
        {
            ExpectedShortfall shortfall => Shortfall(Losses, shortfall.Alpha),
            WorstCase => Largest(Losses),
            MeanAbsoluteDeviation => AbsoluteDeviation(),
            LowerPartialMoment => MeanExcess(Losses, Number(0)),
            Expectile expectile => ExpectileOfLoss(expectile.Tau),
            ConditionalDrawdown drawdown => Shortfall(Drawdowns(), drawdown.Alpha),
            MaximumDrawdown => Largest(Drawdowns()),
            Spectral spectral => Sum(Levels(spectral).Select(level => level.Weight * Shortfall(Losses, level.Alpha))),
            ValueAtRisk valueAtRisk => Quantile(valueAtRisk),
            _ => throw new NotSupportedException($"Give {measure} its linear form here, or its gradient in PlainRisk."),
        };

    private static LinearExpr Sum(IEnumerable<LinearExpr> terms) => terms.ToArray().Sum();

    private double[] ReturnsIn(int scenario) => [.. weights.Select((_, j) => problem.Scenarios.ReturnsOf(j)[scenario])];

    private LinearExpr NewVariable(double min = -Infinity, double max = Infinity) =>
        1 * solver.MakeNumVar(min, max, "");

    private LinearExpr Number(double value) => NewVariable(value, value);

    // A variable that equals the expression, so that the rows which use it stay short.
    private LinearExpr Named(LinearExpr expression)
    {
        LinearExpr variable = NewVariable();
        solver.Add(variable - expression == 0);
        return variable;
    }

    private LinearExpr Mean(IEnumerable<LinearExpr> values) => Sum(values.Select((x, s) => probabilities[s] * x));

    // E max(0, value - level).
    private LinearExpr MeanExcess(LinearExpr[] values, LinearExpr level)
    {
        LinearExpr[] excesses = [.. values.Select(_ => NewVariable(min: 0))];
        for (int s = 0; s < values.Length; s++)
        {
            solver.Add(excesses[s] >= values[s] - level);
        }

        return Mean(excesses);
    }

    // The least z + E max(0, loss - z) / α.
    private LinearExpr Shortfall(LinearExpr[] losses, double alpha)
    {
        LinearExpr z = NewVariable();
        return z + (MeanExcess(losses, z) / alpha);
    }

    private LinearExpr Largest(LinearExpr[] losses)
    {
        LinearExpr largest = NewVariable();
        foreach (LinearExpr loss in losses.Where((_, s) => probabilities[s] > 0))
        {
            solver.Add(largest >= loss);
        }

        return largest;
    }

    // Deviations above and below the mean balance, so E |L - E L| = 2 E max(0, L - E L).
    private LinearExpr AbsoluteDeviation() => 2 * MeanExcess(Losses, Named(Mean(Losses)));

    // The least e with (1 - τ) E(L - e)⁺ ≤ τ E(e - L)⁺, where E(e - L)⁺ = e - E L + E(L - e)⁺.
    private LinearExpr ExpectileOfLoss(double tau)
    {
        LinearExpr e = NewVariable();
        solver.Add((1 - (2 * tau)) * MeanExcess(Losses, e) <= tau * (e - Mean(Losses)));
        return e;
    }

    // The drawdown is the one before plus the loss, or 0 at a new peak.
    private LinearExpr[] Drawdowns()
    {
        LinearExpr[] drawdowns = [.. Losses.Select(_ => NewVariable(min: 0))];
        LinearExpr before = Number(0);
        for (int s = 0; s < drawdowns.Length; s++)
        {
            solver.Add(drawdowns[s] >= (probabilities[s] > 0 ? before + Losses[s] : before));
            before = drawdowns[s];
        }

        return drawdowns;
    }

    // On T equally likely scenarios, a spectrum with the weights φ[1] ≥ φ[2] ≥ ... is the mix of ES at k/T with the
    // weights k (φ[k] - φ[k + 1]).
    private IEnumerable<(double Alpha, double Weight)> Levels(Spectral spectral)
    {
        if (spectral.Aversion is not double aversion)
        {
            return spectral.Levels;
        }

        Assert.True(problem.Scenarios.IsSample);
        double count = probabilities.Length;
        double WeightUpTo(int k) => PlainRisk.ExponentialWeight(aversion, Math.Min(k / count, 1));
        double Phi(int k) => WeightUpTo(k) - WeightUpTo(k - 1);
        return Enumerable.Range(1, probabilities.Length).Select(k => (k / count, k * (Phi(k) - Phi(k + 1))));
    }

    // The least level that the loss passes only in excluded scenarios, whose probability is at most α.
    private LinearExpr Quantile(ValueAtRisk measure)
    {
        Assert.Equal(QuantileConvention.Upper, measure.Quantile);
        Constraints limits = problem.Constraints;
        double mostLeverage = 1 + (2 * weights.Length * Math.Max(0, -limits.MinWeight));
        double largestLoss = mostLeverage * probabilities.Select((_, s) => ReturnsIn(s).Max(Math.Abs)).Max();
        LinearExpr level = NewVariable();
        Variable[] isExcluded = solver.MakeBoolVarArray(probabilities.Length);
        for (int s = 0; s < isExcluded.Length; s++)
        {
            solver.Add(Losses[s] <= level + (2 * largestLoss * isExcluded[s]));
        }

        solver.Add(isExcluded.Dot(probabilities) <= measure.Alpha + 1e-7);
        return level;
    }
}
