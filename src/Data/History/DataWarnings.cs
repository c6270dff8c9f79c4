using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Warns of returns and dates that look like faults in the data. It changes nothing.</summary>
internal sealed class DataWarnings
{
    // A step between dates is a gap above this many days (markets close for up to ten at New Year) and usual steps.
    private const double LongestBreakInDays = 12;
    private const double LongestBreakInSteps = 2.5;

    private readonly Panel panel;
    private readonly SplitWarnings splits;

    // The row of the panel on which the first return ends: 1 for prices, and otherwise 0.
    private readonly int firstRow;

    private DataWarnings(Panel panel, SplitWarnings splits, int firstRow)
    {
        this.panel = panel;
        this.splits = splits;
        this.firstRow = firstRow;
    }

    private bool ArePrices => firstRow > 0;

    // Whether the rows follow one another in time, unlike scenarios.
    private bool IsHistory => ArePrices || panel.Times is not null;

    /// <param name="panel">The rows and assets of the returns.</param>
    /// <param name="returns">By asset. Where they come from prices, they start at the panel's second row.</param>
    /// <param name="frequency">The frequency of the dates, if they have one.</param>
    /// <param name="splits">The splits that were found before resampling; null to find them in these returns.</param>
    public static List<string> Find(Panel panel, double[][] returns, Frequency? frequency, SplitWarnings? splits)
    {
        bool areSplitsKnown = splits is not null;
        splits ??= new SplitWarnings(panel, returns);
        var finder = new DataWarnings(panel, splits, panel.Count - returns[0].Length);
        string[][] byAsset = new string[returns.Length][];
        // All tests of an asset run together, while its returns are in the cache.
        void Examine(PanelColumn column, int j)
        {
            if (!areSplitsKnown)
            {
                splits.Search(column, j);
            }

            byAsset[j] = [.. finder.OfAsset(column, returns[j])];
        }

        panel.ForEachColumn(Examine);
        return [.. byAsset.SelectMany(warnings => warnings), .. finder.OfDates(frequency)];
    }

    private static string More(List<int> found) => found.Count > 1 ? $" (and {found.Count - 1} more like it)" : "";

    private IEnumerable<string> OfAsset(PanelColumn column, double[] returns)
    {
        if (SuspectReturns.StaleRun(returns, IsHistory, ArePrices) is (int start, int length))
        {
            yield return length == returns.Length ? NeverMoves(column) : StaleWarning(column, start, length);
        }

        if (splits.About(column) is { } warning)
        {
            yield return warning;
        }

        (List<int> jumps, List<int> spikes) = SuspectReturns.Outliers(returns, IsHistory);
        jumps.RemoveAll(period => splits.Explains(column, returns[period]));
        if (jumps is [int jump, ..])
        {
            double factor = 1 + returns[jump];
            string size = MessageText.Number(Math.Round(Math.Max(factor, 1 / factor)));
            yield return $"{Place(column, jump)}: the price {(factor > 1 ? "rises" : "falls")} by a factor of {size} "
                + $"on {Label(jump)}{More(jumps)}. "
                + "Check for a change of unit, such as pence and pounds, or for a split that was not adjusted.";
        }

        if (spikes is [int spike, ..])
        {
            string percent = MessageText.Number(Math.Round(returns[spike] * 100));
            yield return $"{Place(column, spike)}: a spike of {percent}% on {Label(spike)} "
                + $"is reversed at once{More(spikes)}. Check the value.";
        }
    }

    private static string NeverMoves(PanelColumn column) =>
        $"'{column.Name}' never moves, so it looks riskless. Unless it is cash, leave it out with --assets.";

    private string StaleWarning(PanelColumn column, int start, int length) =>
        $"'{column.Name}' does not move for {length} periods, from {Label(start)} to {Label(start + length - 1)}. "
        + "If it was delisted or suspended, it looks safer than it is: "
        + "leave it out with --assets, or select other dates.";

    private IEnumerable<string> OfDates(Frequency? frequency)
    {
        if (panel.Times is not DateTime[] times || times.Length < 3)
        {
            yield break;
        }

        if (frequency is Frequency known)
        {
            double longest = Math.Max(LongestBreakInDays, LongestBreakInSteps * Calendar.StepOf(known).Usual);
            int[] gaps = panel.Rows(row => row > 0 && (times[row] - times[row - 1]).TotalDays > longest);
            if (gaps.Length > 0)
            {
                int row = gaps.MaxBy(row => times[row] - times[row - 1]);
                yield return $"The {FrequencyNames.Of(known)} dates have {MessageText.Count(gaps.Length, "long gap")}, "
                    + $"the longest from {panel.Label(row - 1)} to {panel.Label(row)}."
                    + (ArePrices ? " The return across a gap counts as one period." : "");
            }
        }
        else if (times.Any(time => time.TimeOfDay != TimeSpan.Zero))
        {
            yield return "The rows are times within days. "
                + "Each step counts as one period, nights included; to use daily closes, give --frequency daily.";
        }
        else
        {
            yield return "The dates are not daily, weekly, monthly, quarterly or yearly, "
                + "yet each step counts as one period. To even them out, give --frequency.";
        }
    }

    private string Label(int period) => panel.Label(firstRow + period);

    private string Place(PanelColumn column, int period) => panel.Place(column, firstRow + period);
}
