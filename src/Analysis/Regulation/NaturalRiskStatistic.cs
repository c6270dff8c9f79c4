using System.Numerics.Tensors;

namespace PortfolioOpt.Analysis.Regulation;

/// <summary>
/// The largest, over some weightings, of a weighted sum of the ordered losses of several data sets. VaR, ES and the
/// Basel charges are all of this form. Immutable.
/// </summary>
public sealed class NaturalRiskStatistic
{
    // By weighting, data set and rank of the loss.
    private readonly double[][][] weightings;

    /// <summary>Creates the statistic.</summary>
    /// <param name="weightings">
    /// One or more. Each has an array per data set, with the weight of its worst loss, its second worst and so on;
    /// losses past the end of the array have none. Weights are 0 or more, and include any multiplier.
    /// </param>
    /// <exception cref="InputException">
    /// There is no weighting, they differ in their number of data sets, or a weight is negative or not finite.
    /// </exception>
    public NaturalRiskStatistic(params IEnumerable<IEnumerable<double[]>> weightings)
    {
        this.weightings = [.. weightings.Select(weighting => weighting.Select(weights => weights.ToArray()).ToArray())];
        int dataSets = this.weightings.FirstOrDefault()?.Length ?? 0;
        if (dataSets == 0 || this.weightings.Any(weighting => weighting.Length != dataSets))
        {
            throw new InputException(
                "A natural risk statistic needs one or more weightings, each with an array "
                    + "of weights for every data set. Give an empty array for a set without weight."
            );
        }

        IEnumerable<double> all = this.weightings.SelectMany(weighting => weighting).SelectMany(weights => weights);
        if (all.Any(weight => !(weight >= 0 && double.IsFinite(weight))))
        {
            throw new InputException("A weight of a natural risk statistic is negative or not finite. Give 0 or more.");
        }
    }

    /// <summary>The statistic of samples of returns or profits, one per data set.</summary>
    /// <exception cref="InputException">
    /// The number of sets is wrong, or one has probabilities or fewer outcomes than weights.
    /// </exception>
    public double Evaluate(params IReadOnlyList<Outcomes> dataSets)
    {
        ArgumentNullException.ThrowIfNull(dataSets);
        if (dataSets.Count != weightings[0].Length)
        {
            throw new InputException(
                Invariant($"The statistic weights {weightings[0].Length} data sets, ")
                    + Invariant($"and there are {dataSets.Count}. Give one for each array of weights.")
            );
        }

        double[][] losses = [.. dataSets.Select(LossesOf)];
        double WeightedLoss(double[] weights, int set) =>
            TensorPrimitives.Dot<double>(weights, losses[set].AsSpan(0, weights.Length));
        return weightings.Max(weighting => weighting.Select(WeightedLoss).Sum());
    }

    // Worst first.
    private double[] LossesOf(Outcomes set, int index)
    {
        int needed = weightings.Max(weighting => weighting[index].Length);
        if (!set.IsSample || set.Count < needed)
        {
            throw new InputException(
                Invariant($"Data set {index + 1} does not fit its weights. ")
                    + Invariant($"Give a sample of at least {needed} outcomes, without probabilities.")
            );
        }

        return [.. set.Values.ToArray().Order().Select(outcome => -outcome)];
    }
}
