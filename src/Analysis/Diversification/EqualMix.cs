using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis;

/// <summary>
/// Equal weights in some assets, scored under several measures. It keeps the sum of their returns, so one more asset
/// costs one more column. An instance serves one thread.
/// </summary>
internal sealed class EqualMix(PortfolioProblem problem, IReadOnlyList<RiskMeasure> measures)
{
    private readonly ScenarioSet? scenarios = problem.Scenarios;
    private readonly double[] sums = new double[problem.Scenarios?.Count ?? 0];
    private readonly List<int> held = [];

    // Outcomes are immutable, and a measure of the user's own may keep them. The built-in ones do not.
    private readonly bool reusesReturns = measures.All(each => each.GetType().Assembly == typeof(RiskMeasure).Assembly);
    private double[]? returns;

    /// <summary>The risks of equal weights in just these assets.</summary>
    public double[] RisksOf(params ReadOnlySpan<int> assets)
    {
        held.Clear();
        Array.Clear(sums);
        return RisksAfterAdding(assets);
    }

    /// <summary>The risks of equal weights in the assets held so far and these.</summary>
    public double[] RisksAfterAdding(ReadOnlySpan<int> assets)
    {
        held.AddRange(assets);
        Outcomes? outcomes = scenarios is null ? null : OutcomesAfterAdding(scenarios, assets);
        double RiskOf(RiskMeasure measure) =>
            outcomes is not null && problem.ReadsScenarios(measure)
                ? measure.Evaluate(outcomes)
                : problem.RiskOf(measure, problem.Assets.EqualWeights([.. held]));
        return [.. measures.Select(RiskOf)];
    }

    private Outcomes OutcomesAfterAdding(ScenarioSet all, ReadOnlySpan<int> assets)
    {
        foreach (int asset in assets)
        {
            Kernels.AddScaled(1, all.ReturnsOf(asset), sums);
        }

        if (returns is null || !reusesReturns)
        {
            returns = new double[sums.Length];
        }

        TensorPrimitives.Multiply(sums, 1.0 / held.Count, returns);
        return all.OutcomesOf(assets[0]).With(returns);
    }
}
