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
    private static readonly Decision NoAssets = new(null)
    {
        Failure = "No asset has a full window.",
        Reason = NoSolutionReason.Undefined,
    };

    public Account[] Run(IReadOnlyList<Strategy> strategies, IProgress<double>? progress) =>
        options.FollowsHoldings ? InOrder(strategies, progress) : AtOnce(strategies, progress);

    // No decision depends on another, so all windows are fitted first, side by side.
    private Account[] AtOnce(IReadOnlyList<Strategy> strategies, IProgress<double>? progress)
    {
        Decision[] Fit(int row)
        {
            if (windows.Before(row) is not { } window)
            {
                return [.. strategies.Select(_ => NoAssets)];
            }

            PortfolioProblem problem = options.Problem(window, null);
            return [.. strategies.Select(strategy => Decide(strategy, problem, window))];
        }

        Decision[][] decisions = Jobs.Map(
            windows.Rows.Length,
            i => Fit(windows.Rows[i]),
            options.Threads,
            progress,
            token
        );
        return [.. strategies.Select((_, s) => Keep((_, i) => decisions[i][s]))];
    }

    private Account[] InOrder(IReadOnlyList<Strategy> strategies, IProgress<double>? progress)
    {
        var gate = new Lock();
        int done = 0;
        Decision Fit(Strategy strategy, Account account, int row)
        {
            token.ThrowIfCancellationRequested();
            Decision decision = windows.Before(row) is { } window
                ? Decide(strategy, options.Problem(window, account.HeldOf(window)), window)
                : NoAssets;
            lock (gate)
            {
                progress?.Report((double)++done / strategies.Count / windows.Rows.Length);
            }

            return decision;
        }

        return Jobs.Map(
            strategies.Count,
            s => Keep((account, i) => Fit(strategies[s], account, windows.Rows[i])),
            options.Threads,
            null,
            token
        );
    }

    private Account Keep(Func<Account, int, Decision> decide)
    {
        var account = new Account(history, windows, options);
        for (int i = 0; i < windows.Rows.Length && !account.IsRuined; i++)
        {
            account.Follow(decide(account, i), windows.Rows[i]);
        }

        return account;
    }

    private Decision Decide(Strategy strategy, PortfolioProblem problem, ScenarioSet window)
    {
        if (problem.Benchmark != options.Benchmark)
        {
            throw new InvalidOperationException(
                $"The problem and {nameof(BacktestOptions)} must name the same benchmark."
            );
        }

        Decision decision = strategy.Choose(problem, window, token);
        return decision.Weights is { } weights
            ? decision with
            {
                PredictedRisks = problem.RisksOf(measures, weights),
                PredictedMean = weights.Zip(problem.Means, (weight, mean) => weight.Value * mean.Value).Sum(),
            }
            : decision;
    }
}
