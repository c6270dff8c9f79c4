namespace PortfolioOpt.Analysis.Backtesting;

/// <summary>A rule that picks weights from one window.</summary>
public sealed class Strategy
{
    private readonly Func<PortfolioProblem, ScenarioSet, CancellationToken, Decision> choose;

    private Strategy(
        string name,
        RiskMeasure? objective,
        Func<PortfolioProblem, ScenarioSet, CancellationToken, Decision> choose
    )
    {
        Name = name;
        Objective = objective;
        this.choose = choose;
    }

    /// <summary>The yardstick that holds every asset alike. It ignores the mandate, and pays the costs.</summary>
    public static Strategy EqualWeights { get; } =
        new("Equal weights", null, (problem, _, _) => new(problem.Assets.EqualWeights()));

    /// <summary>
    /// The yardstick with weights in proportion to 1 / each asset's volatility in the window. It ignores the mandate,
    /// and pays the costs.
    /// </summary>
    public static Strategy InverseVolatility { get; } =
        new("Inverse volatility", null, (problem, window, _) => ByInverseVolatility(problem.Assets, window));

    /// <summary>The name for people.</summary>
    public string Name { get; }

    /// <summary>The measure that is minimised; null for a yardstick.</summary>
    public RiskMeasure? Objective { get; }

    /// <summary>The portfolio of least risk, at a mean if one is given.</summary>
    public static Strategy Minimizing(RiskMeasure objective, ReturnTarget? target = null) =>
        Solving(objective, (problem, token) => problem.Optimize(objective, target, null, token));

    /// <summary>The efficient portfolio that best meets a goal.</summary>
    public static Strategy Seeking(RiskMeasure objective, Goal goal) =>
        Solving(objective, (problem, token) => problem.Optimize(objective, goal, null, token));

    internal Decision Choose(PortfolioProblem problem, ScenarioSet window, CancellationToken token)
    {
        try
        {
            return choose(problem, window, token);
        }
        catch (NoSolutionException none)
        {
            return new(null) { Failure = none.Message, Reason = none.Reason };
        }
        catch (SolveFailedException failed)
        {
            return new(null) { Failure = failed.Message };
        }
    }

    private static Strategy Solving(RiskMeasure objective, Func<PortfolioProblem, CancellationToken, Portfolio> solve)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return new(objective.Title, objective, (problem, _, token) =>
        {
            Portfolio best = solve(problem, token);
            return new(best.Weights) { Status = best.Status };
        });
    }

    private static Decision ByInverseVolatility(AssetList assets, ScenarioSet window)
    {
        var volatility = new Volatility();
        double[] inverses =
        [
            .. assets.Select(asset => 1 / volatility.Evaluate(window.OutcomesOf(window.Assets.IndexOf(asset)))),
        ];
        double sum = inverses.Sum();
        return double.IsFinite(sum)
            ? new(new AssetVector(assets, Array.ConvertAll(inverses, inverse => inverse / sum)))
            : new(null)
            {
                Failure =
                    $"'{assets[Array.IndexOf(inverses, inverses.Max())]}' does not move, "
                    + "so its volatility has no inverse.",
                Reason = NoSolutionReason.Undefined,
            };
    }
}

/// <summary>What a strategy made of one window: weights over the window's assets, or why there are none.</summary>
internal sealed record Decision(AssetVector? Weights)
{
    public SolveStatus? Status { get; init; }

    public string? Failure { get; init; }

    public NoSolutionReason? Reason { get; init; }

    public IReadOnlyList<double> PredictedRisks { get; init; } = [];

    public double PredictedMean { get; init; } = double.NaN;
}
