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
    private static readonly Decision NoAssets = Decision.Unanswered(
        "No asset has a full window.",
        NoSolutionReason.Undefined
    );

    public Account[] Run(IReadOnlyList<Strategy> strategies, IProgress<double>? progress) =>
        options.FollowsHoldings ? StrategiesInParallel(strategies, progress) : WindowsInParallel(strategies, progress);

    // No decision depends on another, so all windows are fitted before any is traded.
    private Account[] WindowsInParallel(IReadOnlyList<Strategy> strategies, IProgress<double>? progress)
    {
        Decision[] Fit(int rebalance)
        {
            int row = windows.Rows[rebalance];
            if (windows.Before(row) is not { } window)
            {
                return [.. strategies.Select(_ => NoAssets)];
            }

            PortfolioProblem problem = options.Problem(window, null);
            return [.. strategies.Select(strategy => Decide(strategy, problem, window, row))];
        }

        Decision[][] decisions = Jobs.Map(windows.Rows.Length, Fit, options.Threads, progress, token);
        Account Replay(int strategy) => Trade((_, rebalance) => decisions[rebalance][strategy]);
        return [.. Enumerable.Range(0, strategies.Count).Select(Replay)];
    }

    // Each fit needs the holdings that the one before it left.
    private Account[] StrategiesInParallel(IReadOnlyList<Strategy> strategies, IProgress<double>? progress)
    {
        var gate = new Lock();
        int done = 0;
        Decision Fit(Strategy strategy, Account account, int row)
        {
            token.ThrowIfCancellationRequested();
            Decision decision = windows.Before(row) is { } window
                ? Decide(strategy, options.Problem(window, account.WeightsIn(window)), window, row)
                : NoAssets;
            lock (gate)
            {
                done++;
                progress?.Report((double)done / strategies.Count / windows.Rows.Length);
            }

            return decision;
        }

        Account Follow(int strategy) =>
            Trade((account, rebalance) => Fit(strategies[strategy], account, windows.Rows[rebalance]));
        return Jobs.Map(strategies.Count, Follow, options.Threads, null, token);
    }

    // Runs one account through the rebalances. The decision is asked for by the account and the rebalance's number.
    private Account Trade(Func<Account, int, Decision> decide)
    {
        var account = new Account(history, windows, options);
        for (int i = 0; i < windows.Rows.Length && !account.IsRuined; i++)
        {
            account.Follow(decide(account, i), windows.Rows[i]);
        }

        return account;
    }

    private Decision Decide(Strategy strategy, PortfolioProblem problem, ScenarioSet window, int row)
    {
        if (problem.Benchmark != options.Benchmark)
        {
            throw new InvalidOperationException(
                $"The problem and {nameof(BacktestOptions)} must name the same benchmark."
            );
        }

        Decision decision;
        try
        {
            decision = strategy.Choose(problem, window, token);
        }
        catch (InputException fault) when (!strategy.IsBuiltIn)
        {
            throw new InputException($"At row {history.LabelOf(row)}: {fault.Message}", fault);
        }

        if (decision.Weights is not { } weights)
        {
            return decision;
        }

        return decision with
        {
            PredictedRisks = problem.RisksOf(measures, weights),
            PredictedMean = weights.Zip(problem.Means, (weight, mean) => weight.Value * mean.Value).Sum(),
        };
    }
}
