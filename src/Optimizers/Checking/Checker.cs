using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Checking;

/// <summary>The checked portfolio, or else what is wrong with the candidate.</summary>
internal readonly record struct Verdict(Portfolio? Portfolio, string? Fault)
{
    /// <exception cref="SolveFailedException">The check failed.</exception>
    public Portfolio Passed => Portfolio ?? throw new SolveFailedException(Fault!);

    public bool IsProven => Portfolio?.Status == SolveStatus.Optimal;
}

/// <summary>
/// Turns a candidate into an answer. It calls no engine: it tests the constraints as the user wrote them,
/// recomputes the risk with the measure core, and derives a lower bound from the certificate.
/// </summary>
internal sealed class Checker(ResolvedProblem problem, RiskMeasure objective, IRiskBound bound)
{
    private const string NeverLosesNote =
        "A mix exists that never loses in these scenarios, so its Foster-Hart riskiness "
        + "is 0 and its ES and VaR are 0 or negative. It may still lose in future.";

    private readonly PortfolioProblem source = problem.Source;
    private OutcomeBuffer? buffer;

    /// <summary>
    /// Tests all but the holdings and the risk limits, which the solvers above the engines see to. See
    /// <see cref="Compliance.Broken"/>.
    /// </summary>
    public Verdict Check(Candidate candidate, ReturnTarget? target) => Check([candidate], [target])[0];

    /// <summary>The same for several candidates, with one reading of the data for their risks.</summary>
    public Verdict[] Check(Candidate[] candidates, ReturnTarget?[] targets)
    {
        if (!Array.TrueForAll(candidates, HasFiniteWeights))
        {
            return candidates.Length == 1
                ? [new Verdict(null, "the weights are not finite numbers")]
                : [.. candidates.Zip(targets, Check)];
        }

        int threads = source.Options.Threads;
        double[][] weights = Array.ConvertAll(candidates, each => problem.Segments.Join(each.Weights));
        Outcomes[]? outcomes = OutcomesOf(weights, threads);
        Minorant[] below = bound.Below(candidates, threads);
        var verdicts = new Verdict[candidates.Length];
        for (int i = 0; i < verdicts.Length; i++)
        {
            double risk = outcomes is null ? VolatilityOf(weights[i], below[i]) : objective.Evaluate(outcomes[i]);
            verdicts[i] = Decide(candidates[i], targets[i], weights[i], outcomes?[i], risk, below[i]);
        }

        return verdicts;
    }

    /// <summary>
    /// Checks a candidate, and says whether the same evidence also proves an earlier point of the frontier. The bound
    /// from one certificate is linear in the target, so it then proves every mix of the two.
    /// </summary>
    public (Verdict Verdict, bool ProvesEarlier) CheckSegment(
        Portfolio earlier,
        Candidate candidate,
        ReturnTarget target
    )
    {
        Verdict verdict = Check(candidate, target);
        if (!verdict.IsProven)
        {
            return (verdict, false);
        }

        // A check uses up the costs of its minorant.
        Minorant below = bound.Below([candidate], source.Options.Threads)[0];
        Candidate atEarlier = candidate with { Weights = problem.PointOf(earlier) };
        double lower = LowerBound(atEarlier, earlier.Target, below, LeverageOf(earlier.Weights.Values));
        return (verdict, earlier.Risk - lower <= earlier.ClosedGap);
    }

    private static double LeverageOf(ReadOnlySpan<double> weights) =>
        Math.Max(1, TensorPrimitives.SumOfMagnitudes(weights));

    private bool HasFiniteWeights(Candidate candidate) =>
        candidate.Weights.Length == problem.Region.AssetCount
        && TensorPrimitives.IsFiniteAll<double>(candidate.Weights);

    // Null where the risk comes from a given covariance.
    private Outcomes[]? OutcomesOf(double[][] weights, int threads)
    {
        if (source.Beliefs.CovarianceFor(objective) is not null)
        {
            return null;
        }

        buffer ??= new OutcomeBuffer(source.Scenarios!, threads);
        return buffer.Of(weights);
    }

    private double VolatilityOf(double[] weights, Minorant below)
    {
        double? known = problem.Segments.AreWhole ? bound.RiskFrom(below, weights) : null;
        return known ?? source.Covariance!.VolatilityOf(weights);
    }

    private Verdict Decide(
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

        double leverage = LeverageOf(w);
        double noisePerUnit = outcomes is null
            ? Tolerance.CovarianceFloor * source.Covariance!.GrossVolatilityOf(w)
            : Tolerance.GapFloor * problem.ReturnScale;
        double noise = leverage * noisePerUnit;
        double closed = Math.Max(Tolerance.Gap * Math.Abs(risk), noise);
        double lower = LowerBound(candidate, target, below, leverage);
        if (lower > risk + closed)
        {
            return new Verdict(null, Invariant($"the lower bound {lower} is above the risk {risk}"));
        }

        double[] rowPrices = candidate.Certificate.RowPrices;
        IReadOnlyList<BindingLimit> Binding() => new PricedAnswer(problem, weights, below, rowPrices).Binding();
        var portfolio = new Portfolio(objective, weights, Binding)
        {
            Target = target,
            Mean = source.MeanOf(weights),
            Turnover = source.TurnoverOf(weights),
            Risk = risk,
            LowerBound = Math.Min(lower, risk),
            ClosedGap = closed,
            Engine = candidate.Engine,
            Notes = Notes(outcomes, hasNoRisk: risk <= noise),
        };
        return new Verdict(portfolio, null);
    }

    private double LowerBound(Candidate candidate, ReturnTarget? target, Minorant below, double leverage)
    {
        double lower = Math.Max(below.Floor, candidate.Certificate.SolverBound);
        if (below.Costs is null)
        {
            return lower;
        }

        double least = new Lagrangian(problem, candidate, target, leverage).Least(below.Costs);
        double linear = (least + below.Constant) / below.Divisor;

        // Unlike Math.Max, this passes over a NaN from wrong evidence.
        return linear > lower ? linear : lower;
    }

    private string[] Notes(Outcomes? outcomes, bool hasNoRisk)
    {
        if (hasNoRisk && ObjectiveCatalog.Find(objective)?.NoteAtZeroRisk is { } note)
        {
            return [note];
        }

        return outcomes?.WorstLoss <= 0 ? [NeverLosesNote] : [];
    }
}
