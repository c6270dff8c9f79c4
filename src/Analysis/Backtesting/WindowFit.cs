namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>Asks strategies for their weights at a rebalance.</summary>
internal sealed class WindowFit(
    ReturnHistory history,
    Windows windows,
    IReadOnlyList<RiskMeasure> measures,
    BacktestOptions options,
    CancellationToken token
)
{
    // A smaller share of the capital is rounding noise.
    private const double LeastFreeBudget = 1e-9;

    private static readonly Decision NoAssets = Decision.Unanswered(
        "No asset has a full window and a price to trade at.",
        NoSolutionReason.Undefined
    );

    private static readonly Decision NoBenchmark = Decision.Unanswered(
        "The benchmark lacks too many values in the window.",
        NoSolutionReason.Undefined
    );

    /// <summary>The decisions of a window in which the holdings do not matter.</summary>
    /// <param name="strategies">The strategies.</param>
    /// <param name="row">The row of the rebalance.</param>
    /// <param name="before">Their decisions at the rebalance before, from which a search starts; or null.</param>
    public Decision[] ForAll(IReadOnlyList<Strategy> strategies, int row, Decision[]? before)
    {
        if (windows.Before(row) is not { } window)
        {
            return [.. strategies.Select(_ => WithoutWindow(row))];
        }

        PortfolioProblem problem = options.Problem(window, null);
        return
        [
            .. strategies.Select((each, i) => Decide(each, Started(problem, each, before?[i].Weights), window, row)),
        ];
    }

    /// <summary>The decision for an account that has been held up to the row.</summary>
    public Decision ForAccount(Strategy strategy, Account account, int row)
    {
        AssetVector? frozen = account.FrozenWeights();
        if (windows.Before(row, frozen?.Assets ?? (IReadOnlyCollection<string>)[]) is not { } window)
        {
            return WithoutWindow(row);
        }

        AssetVector? held = options.FollowsHoldings ? account.WeightsIn(window) : null;
        PortfolioProblem problem = Started(ProblemInTurn(strategy)(window, held), strategy, held);
        if (frozen is null)
        {
            return Decide(strategy, problem, window, row);
        }

        // A problem of the user's own may have chosen among the window's assets.
        bool hasFrozen = frozen.Assets.All(asset => problem.Assets.IndexOf(asset) >= 0);
        var holdings = new FrozenHoldings(frozen);
        Constraints? mandate = hasFrozen ? problem.Constraints : null;
        Decision decision =
            hasFrozen && strategy.Objective is not null
                ? Decide(strategy, problem.With(holdings.FixedIn(problem.Constraints)), window, row)
                : AllocateRest(strategy, account, holdings, mandate, row);
        if (decision.Weights is not { } weights)
        {
            return decision with
            {
                Failure = $"{decision.Failure} {Spelling.Quote([.. frozen.Assets])} cannot be traded.",
            };
        }

        if (!hasFrozen)
        {
            return decision;
        }

        var whole = new Allocation(problem, weights);
        bool isYardstick = strategy is { IsBuiltIn: true, Objective: null };
        return Predicted(
            problem,
            decision with
            {
                Weights = whole.Weights,
                Breach = isYardstick ? null : whole.Breach,
            }
        );
    }

    private static PortfolioProblem Started(PortfolioProblem problem, Strategy strategy, AssetVector? start) =>
        start is not null && strategy.Objective?.IsSearched() == true ? problem.StartingFrom(start) : problem;

    // A threaded search runs beside other strategies' fits, so it would break any limit below every processor.
    private WindowProblem ProblemInTurn(Strategy strategy)
    {
        bool takesAll = strategy.Objective?.IsSearched() == true && options.Threads >= Environment.ProcessorCount;
        return takesAll ? options.ThreadedProblem ?? options.Problem : options.Problem;
    }

    private Decision WithoutWindow(int row) => windows.LacksBenchmark(row) ? NoBenchmark : NoAssets;

    // A rule cannot be told to leave a weight alone. It gets the assets that trade as a portfolio of their own.
    private Decision AllocateRest(
        Strategy strategy,
        Account account,
        FrozenHoldings frozen,
        Constraints? whole,
        int row
    )
    {
        if (frozen.FreeBudget < LeastFreeBudget)
        {
            return Decision.Unanswered("No capital is left to allocate.", NoSolutionReason.Undefined);
        }

        ScenarioSet window = windows.Before(row)!;
        AssetVector? held = options.FollowsHoldings ? frozen.AsSharesOfRest(account.WeightsIn(window)) : null;
        PortfolioProblem rest = options.Problem(window, held);
        if (whole is not null)
        {
            rest = rest.With(frozen.LeftOf(whole, rest.Assets));
        }

        Decision decision = Decide(strategy, rest, window, row);
        return decision.Weights is { } shares ? decision with { Weights = frozen.WithRest(shares) } : decision;
    }

    private Decision Decide(Strategy strategy, PortfolioProblem problem, ScenarioSet window, int row)
    {
        if (problem.Benchmark != options.Benchmark)
        {
            throw new InvalidOperationException(
                $"The problem and {nameof(BacktestOptions)} must name the same benchmark."
            );
        }

        try
        {
            return Predicted(problem, strategy.Choose(problem, window, token));
        }
        catch (InputException fault) when (!strategy.IsBuiltIn)
        {
            throw new InputException($"At row {history.LabelOf(row)}: {fault.Message}", fault);
        }
    }

    private Decision Predicted(PortfolioProblem problem, Decision decision)
    {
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
