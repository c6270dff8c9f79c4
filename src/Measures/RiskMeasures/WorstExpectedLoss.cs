using System.Numerics.Tensors;

namespace PortfolioOpt.Measures;

/// <summary>
/// The generalised scenario measure: the worst expected loss over a set of probability vectors. Coherent, and every
/// coherent measure on finitely many scenarios has this form. The outcomes' own probabilities play no part.
/// </summary>
public sealed record WorstExpectedLoss : RiskMeasure
{
    private readonly double[][] vectors;

    /// <summary>Creates the measure from a copy of the vectors.</summary>
    /// <param name="probabilityVectors">Each holds one probability per scenario and sums to 1.</param>
    /// <exception cref="InputException">There is no vector, or one is not valid.</exception>
    public WorstExpectedLoss(params IEnumerable<double[]> probabilityVectors)
    {
        double[][] given = [.. probabilityVectors];
        if (given.Length == 0)
        {
            throw new InputException("There are no probability vectors. Give at least one.");
        }

        vectors = [.. given.Select((vector, i) => Checked(vector, given[0].Length, i + 1))];
    }

    /// <inheritdoc/>
    public override string Key => "worst-expected-loss";

    /// <inheritdoc/>
    public override string Title => "Worst expected loss";

    /// <inheritdoc/>
    /// <exception cref="InputException">The number of outcomes is not the length of the vectors.</exception>
    public override double Evaluate(Outcomes outcomes)
    {
        ArgumentNullException.ThrowIfNull(outcomes);
        return outcomes.Count == vectors[0].Length
            ? vectors.Max(vector => 0 - TensorPrimitives.Dot(outcomes.Values, vector))
            : throw new InputException(
                $"There are {outcomes.Count} outcomes, "
                    + $"but each probability vector has {vectors[0].Length} entries. Give one outcome per scenario."
            );
    }

    private static double[] Checked(double[] vector, int count, int number)
    {
        try
        {
            return Probability.CopyOf(vector, count)
                ?? throw new InputException("It is empty. Give one probability per scenario.");
        }
        catch (InputException refusal)
        {
            throw new InputException($"Probability vector {number}: {refusal.Message}", refusal);
        }
    }
}
