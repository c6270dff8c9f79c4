using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Parsing;
using PortfolioOpt.Optimizers.Trading;

namespace Consumer;

internal static class UsesOptimizers
{
    private static readonly ExpectedShortfall Shortfall = new(0.1);

    public static void Run(ScenarioSet scenarios)
    {
        Problems(scenarios);
        Targets(new(scenarios));
        Mandate(scenarios);
    }

    private static void Problems(ScenarioSet scenarios)
    {
        var returns = new double[3, 2];
        returns[0, 0] = 0.1;
        returns[1, 1] = 0.05;
        PortfolioProblem[] problems =
        [
            new(new(["A", "B"], returns)),
            new(new(["A", "B"], returns), "B"),
            new(scenarios, benchmark: "D")
            {
                Constraints = Constraints.AllowShort,
                Covariance = null,
                Current = null,
            },
            new(new(scenarios.Assets, [0.01, 0.02, 0.03, 0.04]), scenarios.Covariance()),
            new(means: scenarios.Means, covariance: scenarios.Covariance()),
            new(scenarios: scenarios) { Means = scenarios.Means, Covariance = scenarios.Covariance() },
        ];
        foreach (PortfolioProblem problem in problems)
        {
            Portfolio least = problem.Optimize(new Volatility());
            Print("problem", least.Risk, problem.Benchmark, problem.Scenarios?.Count, problem.AttainableMeans.Highest);
        }
    }

    private static void Targets(PortfolioProblem problem)
    {
        double mean = problem.MeanOf(new(problem.Assets, [0.25, 0.25, 0.25, 0.25]));
        Portfolio[] portfolios =
        [
            problem.Optimize(Shortfall, null),
            problem.Optimize(Shortfall, null, null, default),
            problem.Optimize(objective: Shortfall, target: default, cancellationToken: default),
            problem.Optimize(Shortfall, ReturnTarget.Exactly(mean), new Progress<SolveProgress>(_ => { })),
            problem.Optimize(Shortfall, Goal.MostReturn(maxRisk: 1)),
            problem.Optimize(Shortfall, goal: Goal.Utility(riskAversion: 2), progress: null),
            problem.Optimize(new Volatility(), Goal.BestRatio(riskFree: -0.01), null, default),
            .. problem.Frontier(Shortfall, 2, null, default).Points,
            .. problem.Frontier(Shortfall, [ReturnTarget.AtLeast(mean)], null).Points,
            .. problem.Frontier(Shortfall, targets: ReturnTarget.Range(mean, mean + 1e-5, 2, exact: false)).Points,
            problem.Frontier(new Volatility()).Points[^1],
            problem.CornerPortfolios(default).Points[0],
        ];
        foreach (Portfolio each in portfolios)
        {
            Print(each.Objective.Key, each.Mean, each.Risk, each.Status, each.Target?.IsExact, each.Weights["A"]);
        }

        Print("goal", Goal.Utility(2).ValueOf(portfolios[0] with { }), Engine.Simplex, (int)Engine.BranchAndBound);
        Print("own risk", problem.RiskOf(new MeanLoss(), new(problem.Assets, [1, 0, 0, 0])));

        try
        {
            problem.Optimize(Shortfall, ReturnTarget.AtLeast(1));
        }
        catch (NoSolutionException failure) when (failure.Reason is NoSolutionReason.Infeasible)
        {
            Print("out of reach", failure.Reason);
        }
        catch (SolveFailedException failure)
        {
            Print("failed", failure.Message);
        }
    }

    private static void Mandate(ScenarioSet scenarios)
    {
        Constraints limits = Constraints.LongOnly with
        {
            MaxWeight = 0.6,
            MaxTurnover = 1,
            MaxAssets = null,
            RiskLimits = [new(new WorstCase(), Max: 0.5)],
            Rules =
            [
                LinearRule.Bound("A", min: 0.1),
                LinearRule.Group("pair", ["B", "C"], max: 0.7),
                new("spread", new(["A", "B"], [1, -1]), -0.5, 0.5),
                .. ConstraintText.Parse("D <= 40%", "text", new(scenarios.Assets)),
            ],
        };
        var problem = new PortfolioProblem(scenarios)
        {
            Constraints = limits,
            Current = new(["A", "B"], [0.5, 0.5]),
            CostRate = 0.001,
            Options = new() { Threads = 1, UseReferenceEngine = true },
        };
        Portfolio best = problem.Optimize(Shortfall);
        var (measure, max) = limits.RiskLimits[0] with { Max = 0.4 };
        Print("mandate", best.Risk, best.LowerBound, best.Turnover, best.Binding.Count, measure.Key, max);

        TradeList trades = new(problem, best.Weights);
        ShareAllocation shares = new(problem, best.Weights, capital: 1e5, new(problem.Assets, [10, 20, 30, 40]));
        Print("trades", trades.Cost, trades.Trades[0].Change, shares.Cash, shares.Positions[0].Shares);

        var few = new PortfolioProblem(scenarios)
        {
            Constraints = new() { MaxAssets = 2, MinHolding = 0.1 },
            Options = new SolveOptions { Seed = 1 } with { Exact = true, TimeLimit = TimeSpan.FromMinutes(5) },
        };
        Print("few holdings", few.Optimize(Shortfall).Risk, few.TurnoverOf(best.Weights));
    }
}
