using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Checking;

/// <summary>The checked portfolio, or else what is wrong with the candidate.</summary>
internal readonly record struct Verdict(Portfolio? Portfolio, string? Fault)
{
    /// <exception cref="SolveFailedException">The check failed.</exception>
    public Portfolio Passed => Portfolio ?? throw new SolveFailedException(Fault!);
}

/// <summary>
/// Turns a candidate into an answer. It calls no engine: it tests the constraints as the user wrote them,
/// recomputes the risk with the measure core, and derives a lower bound from the certificate.
/// </summary>
internal sealed class Checker(ResolvedProblem problem, RiskMeasure objective, IRiskBound bound)
{
    private readonly PortfolioProblem source = problem.Source;
    private OutcomeBuffer? buffer;
    private double[]? deviations;

    /// <summary>
    /// Tests all but the holdings and the risk limits, which the solvers above the engines see to. See
    /// <see cref="Compliance.Broken"/>.
    /// </summary>
    public Verdict Check(Candidate candidate, ReturnTarget? target) => Check([candidate], [target])[0];

    /// <summary>The same for several candidates, with one reading of the data for their risks.</summary>
    public Verdict[] Check(Candidate[] candidates, ReturnTarget?[] targets)
    {
        if (
            Array.Exists(candidates, each =>
                each.Weights.Length != problem.Region.AssetCount || !TensorPrimitives.IsFiniteAll<double>(each.Weights)
            )
        )
        {
            return candidates.Length == 1
                ? [new Verdict(null, "the weights are not finite numbers")]
                : [.. candidates.Zip(targets, Check)];
        }

        int threads = source.Options.Threads;
        double[][] weights = Array.ConvertAll(candidates, each => problem.Segments.Join(each.Weights));
        Outcomes[]? outcomes =
            objective is Volatility && source.Covariance is not null
                ? null
                : (buffer ??= new(source.Scenarios!, threads)).Of(weights);
        Minorant[] below = bound.Below(candidates, threads);
        double Risk(int i) => outcomes is null ? VolatilityOf(weights[i], below[i]) : objective.Evaluate(outcomes[i]);
        return
        [
            .. candidates.Select(
                (candidate, i) => Judge(candidate, targets[i], weights[i], outcomes?[i], Risk(i), below[i])
            ),
        ];
    }

    // On whole weights, the costs of volatility's own bound are the covariance times those weights.
    private double VolatilityOf(double[] weights, Minorant below) =>
        bound is VolatilityFormulation && problem.Segments.AreWhole && below.Costs is { } product
            ? Math.Sqrt(Kernels.Dot(product, weights))
            : source.Covariance!.VolatilityOf(weights);

    private Verdict Judge(
        Candidate candidate,
        ReturnTarget? target,
        double[] w,
        Outcomes? outcomes,
        double risk,
        Minorant below
    )
    {
        var weights = new AssetVector(source.Assets, w);
        if (new Compliance(problem, weights).BrokenLinear(target) is { } broken)
        {
            return new Verdict(null, $"the weights break {broken}");
        }

        if (!double.IsFinite(risk))
        {
            return new Verdict(null, "the risk of the weights is not finite");
        }

        double leverage = Math.Max(1, TensorPrimitives.SumOfMagnitudes<double>(w));
        double floor =
            leverage
            * (
                outcomes is null
                    ? Tolerance.CovarianceFloor * GrossVolatility(w)
                    : Tolerance.GapFloor * problem.ReturnScale
            );
        double closed = Math.Max(Tolerance.Gap * Math.Abs(risk), floor);
        double lower = Math.Max(below.Floor, candidate.Certificate.SolverBound);
        if (below.Costs is not null)
        {
            double linear =
                (new Lagrangian(problem, candidate, target, leverage).Least(below.Costs) + below.Constant)
                / below.Divisor;
            lower = linear > lower ? linear : lower;
        }

        if (lower > risk + closed)
        {
            return new Verdict(null, Invariant($"the lower bound {lower} is above the risk {risk}"));
        }

        double[] rowPrices = candidate.Certificate.RowPrices;
        return new Verdict(
            new Portfolio(objective, weights, () => BindingLimits.Of(problem, weights, below, rowPrices))
            {
                Target = target,
                Mean = source.MeanOf(weights),
                Turnover = source.TurnoverOf(weights),
                Risk = risk,
                LowerBound = Math.Min(lower, risk),
                ClosedGap = closed,
                Engine = candidate.Engine,
                Notes = Notes(outcomes, riskless: objective is Volatility && risk <= floor),
            },
            null
        );
    }

    private static string[] Notes(Outcomes? outcomes, bool riskless) =>
        riskless
            ? ["A riskless mix exists in the sample: its return is the same in every scenario. It need not stay so."]
        : outcomes?.WorstLoss <= 0
            ?
            [
                "A mix exists that never loses in these scenarios, so its Foster-Hart riskiness "
                    + "is 0 and its ES and VaR are 0 or negative. It may still lose in future.",
            ]
        : [];

    // The volatility that the weights would have if nothing cancelled: the size of the rounding in their variance.
    private double GrossVolatility(double[] weights) =>
        Kernels.Dot(
            Array.ConvertAll(weights, Math.Abs),
            deviations ??= [.. source.Covariance!.Rows.Select((row, j) => Math.Sqrt(row[j]))]
        );
}
