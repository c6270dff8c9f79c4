using System.Numerics.Tensors;
using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>The rules that scenario probabilities and tail probabilities obey.</summary>
internal static class Probability
{
    /// <summary>A cumulative probability within this relative distance of a tail probability equals it.</summary>
    public const double Rounding = 1e-10;

    /// <summary>The relative size of the rounding in a sum of outcomes: a mean below this share of E|X| is 0.</summary>
    public const double SumResolution = 1e-15;

    /// <summary>The least probability that a double holds with full precision.</summary>
    public const double Least = 2.2250738585072014e-308;

    /// <summary>Probabilities whose sum is within this distance of 1 sum to 1.</summary>
    public const double SumTolerance = 1e-9;

    /// <summary>A checked copy that sums to 1, or null for an empty span, which means equally likely.</summary>
    public static double[]? CopyOf(ReadOnlySpan<double> probabilities, int count)
    {
        if (probabilities.IsEmpty)
        {
            return null;
        }

        if (probabilities.Length != count)
        {
            throw new InputException(
                $"There are {count} scenarios but {probabilities.Length} probabilities. Give one for each."
            );
        }

        for (int s = 0; s < count; s++)
        {
            if (!(probabilities[s] >= 0))
            {
                throw new InputException(
                    Invariant($"The probability of scenario {s + 1} is {probabilities[s]}. Give a number from 0 to 1.")
                );
            }
        }

        double sum = TensorPrimitives.Sum(probabilities);
        if (Math.Abs(sum - 1) > SumTolerance)
        {
            throw new InputException(
                Invariant($"The probabilities sum to {sum:G12}, not 1. Correct them, or divide each by their sum.")
            );
        }

        double[] copy = new double[count];
        TensorPrimitives.Divide(probabilities, sum, copy);
        return copy;
    }

    /// <summary>Refuses a tail probability outside (0, 0.5], naming what a confidence level probably meant.</summary>
    public static double CheckTail(double alpha, string measure) =>
        alpha switch
        {
            > 0 and <= 0.5 => alpha,
            > 0.5 and < 1 => throw new InputException(
                Invariant($"{measure}:{alpha} asks for a tail probability above 0.5. ")
                    + Invariant($"If {alpha} is a confidence level, use {measure}:{1 - alpha:G10}.")
            ),
            _ => throw new InputException(
                Invariant($"{measure}:{alpha} is out of range: the tail probability is ")
                    + Invariant($"above 0 and at most 0.5. For the worst 5%, use {measure}:0.05.")
            ),
        };

    /// <summary>Refuses a convention that interpolates.</summary>
    public static QuantileConvention CheckExact(QuantileConvention quantile, string measure) =>
        quantile is QuantileConvention.Upper or QuantileConvention.Lower
            ? quantile
            : throw new InputException(
                $"{measure} takes the upper or the lower quantile. "
                    + "The interpolations of Excel and MATLAB serve only to measure the VaR of a sample."
            );

    /// <summary>The mean, exact for a constant. Empty probabilities mean equally likely.</summary>
    public static double Mean(ReadOnlySpan<double> values, ReadOnlySpan<double> probabilities)
    {
        bool isConstant = values[0] == values[^1] && !values.ContainsAnyExcept(values[0]);
        if (isConstant)
        {
            return values[0];
        }

        return probabilities.IsEmpty
            ? TensorPrimitives.Sum(values) / values.Length
            : TensorPrimitives.Dot(values, probabilities);
    }
}
