using PortfolioOpt.Analysis;
using PortfolioOpt.Analysis.Backtesting;
using PortfolioOpt.Analysis.Forecasts;
using PortfolioOpt.Analysis.Regulation;
using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;

namespace Consumer;

internal static class UsesAnalysis
{
    private static readonly Volatility Deviation = new();
    private static readonly ExpectedShortfall Shortfall = new(0.1);
    private static readonly RiskMeasure[] Both = [Deviation, Shortfall];

    public static void Run(ScenarioSet recent, ScenarioSet history)
    {
        Comparisons(recent);
        Diversification(new(recent));
        Backtests(recent);
        Forecasts(history.OutcomesOf(0));
        Regulation(history.OutcomesOf(0));
    }

    private static void Comparisons(ScenarioSet scenarios)
    {
        PortfolioProblem problem = new(scenarios);
        ComparisonOptions options = new() { Points = 2, CommonMean = null };
        Comparison[] comparisons =
        [
            Comparison.Run(problem, [Deviation]),
            Comparison.Run(problem, [Deviation], null, null, default),
            Comparison.Run(new(scenarios), [Deviation, Shortfall], new() { Points = 3 }),
            Comparison.Run(problem, objectives: Both, options with { Targets = [ReturnTarget.AtLeast(-1)] }),
            Comparison.Run(problem, new List<ExpectedShortfall> { Shortfall }, options, progress: null),
        ];
        foreach (Comparison each in comparisons)
        {
            PortfolioProfile least = each.LeastRisk.Portfolios[0];
            Regret regret = each.LeastRisk.RegretsOf(each.EqualWeights)[0];
            Print("comparison", least.Solution?.Risk, regret.Excess, each.Frontiers[0].Points[0].Risks[0]);
        }

        Comparison first = comparisons[0];
        Print("findings", first.Findings(null).Count == first.Findings(value => $"{value}").Count);
        try
        {
            Comparison.Run(problem, []);
        }
        catch (ArgumentException)
        {
            Print("no objectives", "refused");
        }

        AssetVector weights = new(scenarios.Assets, [0.1, 0.2, 0.3, 0.4]);
        PortfolioProfile own = new("own", weights, problem, [Shortfall, new MeanLoss()], tailProbability: 0.1);
        Print("profile", own.Risks[1], own.Tail[0].Loss, own.Contributions[0].ByAsset?["A"], own.Solution);
        Print("spread", Concentration.Of(new(scenarios), weights).Holdings, Concentration.Overlap(weights, weights));
        Print("tail", TailScenario.Of(scenarios, weights, probability: 0.05).Count);
        Print("parts", RiskContributions.Of(problem, Deviation, new(scenarios.Assets, [1, 0, 0, 0])).SumToRisk);
    }

    private static void Diversification(PortfolioProblem problem)
    {
        IndependentBonds bonds = new(defaultProbability: 0.02) { Threads = 1 };
        Print("bonds", bonds.RisksOf([Shortfall], bonds: 3)[0], bonds.Scenarios(2).Count);
        Print("curve", BondCurve.Of(new(), [new ValueAtRisk(0.05)], 8, null, default)[0].Rises[0]);
        Print("choice", BondChoice.Of(bonds, Shortfall, count: 3).EqualWeightsRisk);
        Print("crossing", TailCrossing.Of(new(), [0.5, 2], default)[1].ExpectedShortfall);
        Print("holdings", HoldingsRisk.Curve(problem, [new MeanLoss()], draws: 5, progress: null)[0].Bands[0].Median);
        Print("pairs", RiskyPair.Find(problem, [Deviation], null)[0].Count);

        RiskLine line = RiskLine.Between(problem.Optimize(Deviation), problem.Optimize(Shortfall), problem, [.. Both]);
        Print("line", line.WeightsAt(share: 0.5)["A"], RiskLine.BetweenOptima(problem, Both, [], null)?.From.Risk);
    }

    private static void Backtests(ScenarioSet scenarios)
    {
        BacktestOptions walk = new(Window: 40, Step: 20) { CostRate = 0.001, Initial = null };
        ProblemRecipe recipe = new()
        {
            ShrinkMeans = true,
            HalfLifeRows = 30,
            Constraints = new() { MaxWeight = 0.6 },
            Options = new() { Threads = 1 },
        };
        BacktestOptions[] walks =
        [
            walk with
            {
                Expanding = true,
                Problem = (window, _) => new(window),
            },
            walk with
            {
                FollowsHoldings = true,
                Problem = (window, held) => new(window) { Current = held },
            },
            recipe.ApplyTo(new(40, 20), scenarios.Assets),
            (recipe with { HalfLifeRows = null, ShrinkCovariance = true }).ApplyTo(walk, new(scenarios.Assets)),
        ];
        ReturnHistory history = ReturnHistory.Of(scenarios);
        Strategy[] strategies =
        [
            Strategy.Minimizing(Deviation, null),
            Strategy.Minimizing(objective: Shortfall, target: default),
            Strategy.Seeking(Deviation, Goal.Utility(2)),
        ];
        foreach (BacktestOptions each in walks)
        {
            StrategyRecord record = Backtest.Run(history, strategies, Both, each).Records[0];
            Print(record.Strategy.Objective!.Key, record.Mean, record.GrowthOver(52), record.Rebalances[1].Status);
        }

        Backtest test = Backtest.Run(history, [Strategy.EqualWeights, Strategy.InverseVolatility], [Shortfall], walk);
        Differences differences = Differences.Of(test, resamples: 200, block: null)!;
        Interval gap = differences.OfMean(test.Records[0], test.Records[1]);
        var (window, step) = test.Options;
        Print("differences", gap.Estimate, differences.OfRisk(test.Records[0], test.Records[1], 0).High, window, step);
        Print("alone", Backtest.Run(history, [Strategy.EqualWeights], Both, new(40, 40), null, default).FirstRow);
        Print("window problem", walk.Problem(scenarios, null).Assets.Count);
    }

    private static void Forecasts(Outcomes returns)
    {
        ForecastOptions options = new() { Window = 600, Alpha = 0.05 };
        ForecastCheck check = ForecastCheck.Run(returns, ForecastMethod.Exponential, options with { Decay = 0.9 });
        RiskForecast first = check.Forecasts[0];
        Print("forecast", first.ValueAtRisk, check.JointScore, check.Coverage.Kupiec.PValue);
        Print("light", ForecastCheck.Run(returns, default, null, default).Coverage.Light is TrafficLight.Green);
        Print("coverage", new Coverage([true, false, false], alpha: 0.1).Expected, Coverage.LightRows);
        Print("scores", ConsistentScores.OfValueAtRisk(1, outcome: -2, 0.05), ConsistentScores.OfExpectile(1, -2, 0.1));
        Print("joint score", ConsistentScores.OfExpectedShortfall(1, 2, -3, alpha: 0.05));
    }

    private static void Regulation(Outcomes returns)
    {
        Print("Basel", BaselCharges.Of(returns, 252, BaselCharges.LeastMultiplier, null).StressedCharge);
        UcitsExposure exposure = UcitsExposure.Of(returns, periodsPerYear: 252);
        Print("UCITS", exposure.ValueAtRisk, exposure.MeetsRelativeLimit(exposure), UcitsExposure.AbsoluteLimit);
        Print("class", RiskClass.Of(returns, 52).Class, RiskClass.OfAnnual(Distribution.Normal(0, 0.12)).Class);

        double[][] worstTwo = [new[] { 0.5, 0.5 }];
        Print("statistic", new NaturalRiskStatistic(worstTwo, worstTwo).Evaluate(returns));
    }
}
