namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>The walk forward: fit, trade, hold.</summary>
internal sealed class Walk(
    ReturnHistory history,
    Windows windows,
    IReadOnlyList<RiskMeasure> measures,
    BacktestOptions options,
    CancellationToken token
)
{
    // A search starts from its answer on the window before, which shares most rows. So that the windows can still be
    // fitted side by side, this holds within stretches of so many.
    private const int SearchedStretch = 8;

    private readonly WindowFit fit = new(history, windows, measures, options, token);

    /// <summary>
    /// Fits first, side by side, the windows whose answer does not depend on the holdings. The strategies then trade
    /// side by side, and fit the other windows as they come to them.
    /// </summary>
    public Account[] Run(IReadOnlyList<Strategy> strategies, IProgress<double>? progress)
    {
        var gate = new Lock();
        int done = 0;
        void Report(int fits)
        {
            lock (gate)
            {
                done += fits;
                progress?.Report((double)done / strategies.Count / windows.Rows.Length);
            }
        }

        Decision[]? FitAhead(int rebalance, Decision[]? before)
        {
            int row = windows.Rows[rebalance];
            if (options.FollowsHoldings || windows.IsAnyClosed(row))
            {
                return null;
            }

            Decision[] decisions = fit.ForAll(strategies, row, before);
            Report(strategies.Count);
            return decisions;
        }

        List<Decision[]?> FitStretch(int[] rebalances)
        {
            List<Decision[]?> fitted = [];
            foreach (int rebalance in rebalances)
            {
                token.ThrowIfCancellationRequested();
                fitted.Add(FitAhead(rebalance, fitted.LastOrDefault()));
            }

            return fitted;
        }

        bool isSearched = strategies.Any(strategy => strategy.Objective?.IsSearched() == true);
        int[][] stretches = [.. Enumerable.Range(0, windows.Rows.Length).Chunk(isSearched ? SearchedStretch : 1)];
        var byStretch = Jobs.Map(stretches.Length, k => FitStretch(stretches[k]), options.Threads, null, token);
        Decision[]?[] ahead = [.. byStretch.SelectMany(stretch => stretch)];
        Decision Decide(int strategy, Account account, int rebalance)
        {
            if (ahead[rebalance] is { } decisions)
            {
                return decisions[strategy];
            }

            token.ThrowIfCancellationRequested();
            Decision decision = fit.ForAccount(strategies[strategy], account, windows.Rows[rebalance]);
            Report(1);
            return decision;
        }

        Account Follow(int strategy) => Trade((account, rebalance) => Decide(strategy, account, rebalance));
        return Jobs.Map(strategies.Count, Follow, options.Threads, null, token);
    }

    // Runs one account through the rebalances. The decision is asked for by the account and the rebalance's number.
    private Account Trade(Func<Account, int, Decision> decide)
    {
        var account = new Account(windows, options);
        foreach ((int rebalance, int row) in windows.Rows.Index())
        {
            account.HoldUntil(row);
            if (account.IsRuined)
            {
                break;
            }

            account.Trade(decide(account, rebalance));
        }

        account.HoldUntil(history.Count);
        return account;
    }
}
