using System.Numerics.Tensors;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Warns of returns that look like faults in the data. It changes nothing.</summary>
internal static class Suspects
{
    // Periods without a move: at the end of a history, where a delisting shows, and anywhere else.
    private const int StaleAtEnd = 5;
    private const int StaleInside = 20;

    // No market moves by this factor in one period. Pence against pounds is 100.
    private const double JumpFactor = 20;

    // A spike is at least this factor and this many times the asset's usual move, and all but this share of it is
    // undone at once.
    private const double SpikeFactor = 1.25;
    private const double SpikeMoves = 10;
    private const double SpikeRemainder = 0.15;

    /// <param name="panel">The rows and assets of the returns.</param>
    /// <param name="returns">By asset. Where they come from prices, they start at the panel's second row.</param>
    /// <param name="frequency">The frequency of the dates, if they have one.</param>
    public static List<string> Find(Panel panel, double[][] returns, Frequency? frequency)
    {
        int shift = panel.Count - returns[0].Length;
        bool isHistory = shift > 0 || panel.Times is not null;
        var found = new List<string>[returns.Length];
        panel.ForEachColumn(
            (column, j) =>
            {
                double[] own = returns[j];
                List<string> warnings = found[j] = [];
                string Label(int t) => panel.Label(t + shift);
                if (Stale(own, isHistory, shift > 0) is (int start, int length))
                {
                    warnings.Add(
                        length == own.Length
                            ? $"'{column.Name}' never moves, so it looks riskless. "
                                + "Unless it is cash, leave it out with --assets."
                            : $"'{column.Name}' does not move for {length} periods, "
                                + $"from {Label(start)} to {Label(start + length - 1)}. "
                                + "If it was delisted or suspended, it looks safer than it is: "
                                + "leave it out with --assets, or select other dates."
                    );
                }

                (List<int> jumps, List<int> spikes) = Outliers(own, isHistory);
                if (jumps is [int jump, ..])
                {
                    double factor = 1 + own[jump];
                    warnings.Add(
                        $"{panel.Place(column, jump + shift)}: the price {(factor > 1 ? "rises" : "falls")} "
                            + $"by a factor of {MessageText.Number(Math.Round(Math.Max(factor, 1 / factor)))} "
                            + $"on {Label(jump)}{More(jumps)}. "
                            + "Check for a change of unit, such as pence and pounds."
                    );
                }

                if (spikes is [int spike, ..])
                {
                    warnings.Add(
                        $"{panel.Place(column, spike + shift)}: "
                            + $"a spike of {MessageText.Number(Math.Round(own[spike] * 100))}% on "
                            + $"{Label(spike)} is reversed at once{More(spikes)}. Check the value."
                    );
                }
            }
        );
        return [.. found.SelectMany(warnings => warnings), .. Gaps(panel, frequency, shift > 0)];
    }

    private static string More(List<int> found) => found.Count > 1 ? $" (and {found.Count - 1} more like it)" : "";

    private static (int Start, int Length)? Stale(double[] returns, bool isHistory, bool arePrices)
    {
        // Any run that is long enough ends the history, or covers one of these pairs.
        bool hasRun = returns[^1] == 0;
        for (int t = 1; t < returns.Length && !hasRun; t += StaleInside - 1)
        {
            hasRun = returns[t] == 0 && returns[t - 1] == 0;
        }

        int zeros = hasRun ? returns.AsSpan().Count(0.0) : 0;
        if (zeros < StaleAtEnd || (zeros == returns.Length && !arePrices))
        {
            return null;
        }

        (int Start, int Length)? longest = null;
        for (int start = 0, end; start < returns.Length; start = end + 1)
        {
            for (end = start; end < returns.Length && returns[end] == 0; )
            {
                end++;
            }

            if (
                end - start >= (end == returns.Length ? StaleAtEnd : StaleInside)
                && end - start > (longest?.Length ?? 0)
            )
            {
                longest = (start, end - start);
            }
        }

        // Scenarios of rare events are mostly zeros, in no order.
        int others = returns.Length - (longest?.Length ?? 0);
        return isHistory || (others >= StaleInside && (zeros - longest?.Length) * 5 < others) ? longest : null;
    }

    private static (List<int> Jumps, List<int> Spikes) Outliers(double[] returns, bool isHistory)
    {
        List<int> jumps = [];
        List<int> spikes = [];
        if (Math.Abs(TensorPrimitives.MaxMagnitude<double>(returns)) < 1 - (1 / SpikeFactor))
        {
            return (jumps, spikes);
        }

        // Capped, so that the faults themselves do not count as usual.
        double usual = 0;
        foreach (double value in returns)
        {
            usual += Math.Min(Math.Abs(value), SpikeFactor - 1) / returns.Length;
        }

        for (int t = 0; t < returns.Length; t++)
        {
            double factor = 1 + returns[t];
            if (factor is <= 0 or (< SpikeFactor and > 1 / SpikeFactor))
            {
                continue;
            }

            double size = Math.Abs(Math.Log(factor));
            if (size > Math.Log(JumpFactor))
            {
                jumps.AddRange(isHistory || usual < 0.1 ? [t] : []);
            }
            else if (
                t + 1 < returns.Length
                && size > SpikeMoves * usual
                && Math.Abs(Math.Log(factor * (1 + returns[t + 1]))) < SpikeRemainder * size
            )
            {
                spikes.Add(t++);
            }
        }

        return (jumps, spikes);
    }

    private static IEnumerable<string> Gaps(Panel panel, Frequency? frequency, bool arePrices)
    {
        if (panel.Times is not DateTime[] times || times.Length < 3)
        {
            yield break;
        }

        if (frequency is not Frequency known)
        {
            yield return times.Any(time => time.TimeOfDay != TimeSpan.Zero)
                ? "The rows are times within days. "
                    + "Each step counts as one period, nights included; to use daily closes, give --frequency daily."
                : "The dates are not daily, weekly, monthly, quarterly or yearly, "
                    + "yet each step counts as one period. To even them out, give --frequency.";
            yield break;
        }

        // Markets close for up to ten days at New Year.
        double longest = Math.Max(12, 2.5 * Calendar.StepOf(known).Usual);
        int[] gaps = panel.Rows(row => row > 0 && (times[row] - times[row - 1]).TotalDays > longest);
        if (gaps.Length > 0)
        {
            int row = gaps.MaxBy(row => times[row] - times[row - 1]);
            yield return $"The {FrequencyNames.Of(known)} dates have {MessageText.Count(gaps.Length, "long gap")}, "
                + $"the longest from {panel.Label(row - 1)} to {panel.Label(row)}."
                + (arePrices ? " The return across a gap counts as one period." : "");
        }
    }
}
