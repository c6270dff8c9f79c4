namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>What a backtest did with the assets that lack values. Unlike the walk, it sees the whole history.</summary>
internal sealed class GapNotes
{
    private const int NamesShown = 8;

    private readonly Backtest test;
    private readonly Windows windows;
    private readonly List<string> late = [];
    private readonly List<string> never = [];
    private readonly List<string> worthless = [];
    private readonly List<string> ended = [];
    private readonly List<string> withGaps = [];

    public GapNotes(Backtest test, Windows windows)
    {
        this.test = test;
        this.windows = windows;
        Array.ForEach(windows.Records, Classify);
    }

    private ReturnHistory History => test.History;

    public IEnumerable<string> All() => OfAssets().Concat(OfRebalances());

    private static string Listed(List<string> names)
    {
        string shown = string.Join(", ", names.Take(NamesShown));
        return names.Count > NamesShown ? Invariant($"{shown} and {names.Count - NamesShown} more") : shown;
    }

    private void Classify(TradingRecord asset)
    {
        string name = $"'{asset.Name}'";
        int joins = Array.FindIndex(windows.Rows, asset.CanFit);
        if (joins < 0)
        {
            never.Add(name);
            return;
        }

        if (joins > 0)
        {
            late.Add($"{name} ({History.LabelOf(windows.Rows[joins])})");
        }

        ReadOnlySpan<double> returns = asset.Returns;
        int last = returns.LastIndexOfAnyExcept(double.NaN);
        if (asset.IsWorthless(History.Count))
        {
            worthless.Add($"{name} ({History.LabelOf(returns.LastIndexOfAnyExcept(double.NaN, 0))})");
        }
        else if (last < History.Count - 1)
        {
            ended.Add($"{name} ({History.LabelOf(last)})");
        }

        int gaps = returns[returns.IndexOfAnyExcept(double.NaN)..last].Count(double.NaN);
        if (gaps > 0)
        {
            withGaps.Add(Invariant($"{name} ({gaps})"));
        }
    }

    private IEnumerable<string> OfAssets()
    {
        if (late.Count > 0)
        {
            yield return $"Joining once they have a full window: {Listed(late)}.";
        }

        if (never.Count > 0)
        {
            yield return $"Never bought, for want of a full window: {Listed(never)}.";
        }

        if (worthless.Count > 0)
        {
            yield return $"Worthless after a loss of 100%, and not bought again: {Listed(worthless)}.";
        }

        if (ended.Count > 0)
        {
            yield return $"Values end early: {Listed(ended)}. A holding cannot be sold, and stays at its last price "
                + Invariant($"until it is paid out at that price after {windows.Records[0].LongestHalt} rows. ")
                + "Any loss on delisting is missing: add the final price, or 0 for a total loss.";
        }

        if (withGaps.Count > 0)
        {
            yield return $"Rows without a value: {Listed(withGaps)}. A holding takes its move when it trades again, "
                + "and fits use the days that the assets share. An asset is not bought while it has been suspended "
                + Invariant($"for over {100 * TradingRecord.ToleratedSuspension}% of the window.");
        }

        if (test.Options.Expanding && late.Count > 0)
        {
            yield return "An expanding window holds only the rows that its assets share, "
                + "so it shortens when one joins.";
        }
    }

    private IEnumerable<string> OfRebalances()
    {
        if (windows.Rows[0] > test.FirstRow)
        {
            yield return $"The first purchase waits in cash until row {History.LabelOf(windows.Rows[0])}, "
                + "as some assets are on holiday.";
        }

        Rebalance[] frozen = [.. test.Records.SelectMany(each => each.Rebalances).Where(each => each.Frozen.Count > 0)];
        if (frozen.Length > 0)
        {
            List<string> names = [.. frozen.SelectMany(each => each.Frozen).Distinct().Select(name => $"'{name}'")];
            int count = frozen.DistinctBy(each => each.Row).Count();
            double largest = frozen.Max(each => each.Frozen.Sum(asset => Math.Abs(each.Weights[asset])));
            yield return Invariant($"At {count} of {windows.Rows.Length} rebalances a holding could not be traded, ")
                + $"and kept its weight: {Listed(names)}. "
                + Invariant($"This tied up as much as {100 * largest:0.#}% of a strategy's capital.");
        }
    }
}
