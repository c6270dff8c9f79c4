using System.Numerics.Tensors;
using static System.FormattableString;

namespace PortfolioOpt.Measures.Estimates;

/// <summary>Exponential weighting of a history, as scenario probabilities, so that every measure gets it.</summary>
public static class HalfLife
{
    // Leaves room to multiply two probabilities without underflow.
    private const int MostHalvings = 500;

    /// <summary>
    /// The same returns, with a probability that halves with every <paramref name="rows"/> rows of age. The last row is
    /// the newest.
    /// </summary>
    /// <exception cref="InputException">
    /// The scenarios already have probabilities, or the half-life is too short to give the oldest row any.
    /// </exception>
    public static ScenarioSet Weigh(ScenarioSet history, double rows)
    {
        ArgumentNullException.ThrowIfNull(history);
        Require.Positive(rows, "The half-life");
        if (!history.IsSample)
        {
            throw new InputException(
                "A half-life weights a history by age, and these scenarios have probabilities of their own. "
                    + "Leave out one of the two."
            );
        }

        int oldestAge = history.Count - 1;
        if (oldestAge / rows > MostHalvings)
        {
            double shortest = Math.Ceiling((double)oldestAge / MostHalvings);
            throw new InputException(
                Invariant($"A half-life of {rows} rows leaves the oldest of {history.Count} rows no weight. ")
                    + Invariant($"Give at least {shortest} rows, or a shorter history.")
            );
        }

        double[] weights = [.. Enumerable.Range(0, history.Count).Select(s => double.Exp2((s - oldestAge) / rows))];
        TensorPrimitives.Divide(weights, TensorPrimitives.Sum<double>(weights), weights);
        return ScenarioSet.WrapColumns(history.Assets, history.Columns, weights, history.Labels);
    }

    /// <summary>1 / Σ p²: the number of equally likely rows that would estimate a mean as well.</summary>
    public static double EffectiveRows(ScenarioSet scenarios)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        return scenarios.IsSample ? scenarios.Count : 1 / TensorPrimitives.SumOfSquares(scenarios.Probabilities);
    }
}
