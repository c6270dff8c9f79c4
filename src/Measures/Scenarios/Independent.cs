using System.Numerics.Tensors;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures;

/// <summary>Discrete positions whose outcomes do not depend on each other.</summary>
public static class Independent
{
    private const int MostPairs = 1 << 24;

    // Sums closer than this share of the largest are one outcome, reached by adding in another order.
    private const double SameSum = 1e-14;

    /// <summary>
    /// The exact distribution of the sum, in rising order, with equal sums merged. A sum whose probability is too
    /// small for a double is kept, as in <see cref="Outcomes.FromLogProbabilities"/>.
    /// </summary>
    /// <exception cref="InputException">
    /// There is no position, or adding one of them would form more than 16,777,216 pairs of outcomes.
    /// </exception>
    public static Outcomes Sum(params IEnumerable<Outcomes> positions)
    {
        Outcomes[] all = [.. positions];
        if (all.Length == 0)
        {
            throw new InputException("There are no positions to add. Give at least one.");
        }

        double[] values = [0];
        double[] logs = [0];
        foreach (Outcomes position in all)
        {
            (values, logs) = Add(values, logs, position.Possible());
        }

        return Outcomes.FromLogProbabilities(values, logs);
    }

    private static (double[] Values, double[] Logs) Add(double[] values, double[] logs, Outcomes position)
    {
        long pairs = (long)values.Length * position.Count;
        if (pairs > MostPairs)
        {
            throw new InputException(
                $"The exact sum needs {pairs} pairs of outcomes, and the limit is {MostPairs}. "
                    + "Round the outcomes to a common step, so that equal sums merge, or add fewer positions."
            );
        }

        double[] sums = new double[pairs];
        double[] jointLogs = new double[pairs];
        for (int s = 0; s < position.Count; s++)
        {
            double log = position.LogProbabilities.IsEmpty
                ? Math.Log(position.ProbabilityOf(s))
                : position.LogProbabilities[s];
            TensorPrimitives.Add(values, position.Values[s], sums.AsSpan(s * values.Length));
            TensorPrimitives.Add(logs, log, jointLogs.AsSpan(s * values.Length));
        }

        return MergeEqual(sums, jointLogs);
    }

    // Sorts the sums, and replaces each run of equal ones by its middle one, with the probability of the whole run.
    private static (double[] Values, double[] Logs) MergeEqual(double[] sums, double[] logs)
    {
        Array.Sort(sums, logs);
        double tolerance = SameSum * Math.Max(Math.Abs(sums[0]), Math.Abs(sums[^1]));
        int kept = 0;
        int first = 0;
        while (first < sums.Length)
        {
            int next = first + 1;
            while (next < sums.Length && sums[next] - sums[first] <= tolerance)
            {
                next++;
            }

            sums[kept] = sums[(first + next) / 2];
            logs[kept] = Logarithms.OfSum(logs.AsSpan(first..next));
            kept++;
            first = next;
        }

        return (sums[..kept], logs[..kept]);
    }
}
