using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

public class AllocatorTests
{
    private static readonly Market Data = Market.Random(3);
    private static readonly RiskMeasure[] Measures = Sample.Measures("volatility,es,var");
    private static readonly ProblemRecipe Capped = new() { Constraints = new() { MaxWeight = 0.5 } };

    [Fact]
    public void AComparisonJudgesAUsersAllocatorByEveryMeasure()
    {
        Comparison comparison = Compare(Data.Problem(), new TwoBestMeans());
        ComparedAllocator compared = Assert.Single(comparison.Allocators);
        PortfolioProfile profile = compared.Profile;
        double[] risks = Sample.Textbook([.. Data.Columns[4].Zip(Data.Columns[3], (x, y) => (0.6 * x) + (0.4 * y))]);

        Assert.Equal(("Two best means", null, null), (profile.Name, profile.Solution, compared.Breach));
        Assert.Equal([0, 0, 0, 0.4, 0.6], profile.Weights.Values.ToArray());
        Close.To(0.0092, profile.Mean, 1e-12);
        Assert.Equal(risks, profile.Risks, Sample.Within(1e-12));
        double leastShortfall = Sample.Textbook(Data.Mix(Data.Problem().Optimize(Measures[1]).Weights))[1];
        Close.To(risks[1] - leastShortfall, comparison.LeastRisk.RegretsOf(profile)[1].Excess, 1e-9);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ABacktestHoldsWhatAUsersAllocatorChoosesFromEachWindow(bool followsHoldings)
    {
        Backtest test = Walk(new(20, 1) { FollowsHoldings = followsHoldings }, new TwoBestMeans());
        StrategyRecord record = test.Records[0];
        double Expected(int row)
        {
            double[][] ranked = [.. Data.Columns.OrderByDescending(column => column[(row - 20)..row].Sum())];
            return (0.6 * ranked[0][row]) + (0.4 * ranked[1][row]);
        }

        double[] returns = [.. Enumerable.Range(20, 80).Select(Expected)];
        Assert.Equal(returns, record.Returns, Sample.Within(1e-15));
        Close.To(Market.Volatility(returns), record.RealizedRisks[0], 1e-12);
        Assert.Equal(("Two best means", null), (record.Strategy.Name, record.Strategy.Objective));
        Assert.All(record.Rebalances, each => Assert.Equal((null, null), (each.Status, each.Breach)));
        Assert.DoesNotContain(test.Notes, note => note.Contains("mandate"));
    }

    [Fact]
    public void ABrokenMandateIsSaid()
    {
        Comparison comparison = Compare(
            Capped.ProblemFor(Data.Scenarios()),
            new TwoBestMeans(),
            Allocator.EqualWeights
        );
        Assert.Equal(["the limits on each weight", null], comparison.Allocators.Select(each => each.Breach));
        Assert.Contains("Two best means: its weights break the limits on each weight", Assert.Single(comparison.Notes));

        Backtest test = Walk(Capped.ApplyTo(new(60, 10), new(Data.Names)), new TwoBestMeans());
        Assert.All(test.Records[0].Rebalances, each => Assert.Equal("the limits on each weight", each.Breach));
        Assert.Contains(test.Notes, note => note.Contains("the weights of 4 of 4 windows break the mandate"));
    }

    [Fact]
    public void EveryKindOfLimitIsTested()
    {
        static string BreachOf(Constraints constraints)
        {
            var cash = new AssetVector(["A1"], [0]);
            PortfolioProblem problem = new ProblemRecipe { Constraints = constraints }.ProblemFor(
                Data.Scenarios(),
                cash
            );
            return new TwoBestMeans().Allocate(problem, CancellationToken.None).Breach;
        }

        Assert.Null(
            BreachOf(
                new()
                {
                    MaxWeight = 0.6,
                    MaxAssets = 2,
                    MinHolding = 0.4,
                    MaxTurnover = 1,
                }
            )
        );
        Assert.Equal("A1 >= 0.1", BreachOf(new() { Rules = [LinearRule.Bound("A1", min: 0.1)] }));
        Assert.Equal("the limits on holdings", BreachOf(new() { MaxAssets = 1 }));
        Assert.StartsWith("es", BreachOf(new() { RiskLimits = [new(new ExpectedShortfall(), 0.01)] }));
        Assert.Contains("no portfolio can meet", BreachOf(new() { MaxWeight = 0.1 }));
    }

    [Theory]
    [InlineData("A9", 1, "there is no asset named 'A9'")]
    [InlineData("A1", double.NaN, "'A1' is not a finite number")]
    [InlineData("A1", double.PositiveInfinity, "'A1' is not a finite number")]
    [InlineData("A1", 0.9999, "sum to 0.9999, not 1")]
    [InlineData("A1", 100, "sum to 100, not 1")]
    [InlineData(null, 1, "returned null")]
    public void UnusableWeightsAreAnErrorThatNamesTheAllocator(string? asset, double weight, string words)
    {
        var faulty = new Rule(problem => asset is null ? null : new(problem, new AssetVector([asset], [weight])));
        string inComparison = Assert.Throws<InputException>(() => Compare(Data.Problem(), faulty)).Message;
        Assert.StartsWith("The allocator 'Mine'", inComparison);
        Assert.Contains(words, inComparison);
        Assert.Equal(
            $"At row 61: {inComparison}",
            Assert.Throws<InputException>(() => Walk(new(60, 10), faulty)).Message
        );
    }

    [Fact]
    public void AnAllocatorWithoutAnAnswerLeavesTheOthers()
    {
        var none = new Rule(_ => throw new NoSolutionException(NoSolutionReason.Undefined, "No signal."));
        Comparison comparison = Compare(Data.Problem(), none, new TwoBestMeans());
        Assert.Equal([true, false], comparison.Allocators.Select(each => each.Profile is null));
        Assert.Equal(NoSolutionReason.Undefined, comparison.Allocators[0].Failure.Reason);
        Assert.Equal(["Mine has no answer. No signal."], comparison.Notes);

        Backtest test = Walk(new(60, 10), none, new TwoBestMeans());
        Assert.Equal([4, 0], test.Records.Select(record => record.UnansweredWindows));
        Assert.All(test.Records[0].Returns, each => Assert.Equal(0, each));
    }

    [Fact]
    public void AProofForAnotherProblemIsNotPassedOn()
    {
        IAllocator least = Allocator.Minimizing(new Volatility());
        var careless = new Rule(problem => least.Allocate(new PortfolioProblem(problem.Beliefs)));
        PortfolioProblem problem = Data.Problem(new() { MaxWeight = 0.21 });
        IReadOnlyList<ComparedAllocator> both = Compare(problem, least, careless).Allocators;

        Assert.Equal((SolveStatus.Optimal, null), (both[0].Profile.Solution.Status, both[0].Breach));
        Assert.Equal((null, "the limits on each weight"), (both[1].Profile.Solution, both[1].Breach));
    }

    [Fact]
    public void TheBuiltInAllocatorsMatchTheirClosedForms()
    {
        string[] names = ["A", "B"];
        var problem = new PortfolioProblem(new AssetVector(names, [1, 2]), Sample.Diagonal(names, [1, 9]));
        void Holds(double first, IAllocator allocator) =>
            Assert.Equal([first, 1 - first], allocator.Allocate(problem).Weights.Values.ToArray(), Sample.Within(1e-9));

        var volatility = new Volatility();
        Holds(0.5, Allocator.EqualWeights);
        Holds(0.75, Allocator.InverseVolatility);
        Holds(0.9, Allocator.Minimizing(volatility));
        Holds(0.3, Allocator.Minimizing(volatility, ReturnTarget.AtLeast(1.7)));
        Holds(0.9, Strategy.Minimizing(volatility));
        Holds(0.75, Strategy.InverseVolatility);

        // For uncorrelated assets, the best ratio is √Σ mean² / variance.
        Portfolio best = Allocator.Seeking(volatility, Goal.BestRatio()).Allocate(problem).Solution;
        Close.To(Math.Sqrt(1 + (4.0 / 9)), best.Mean / best.Risk, 1e-9);
    }

    [Fact]
    public void OnlyTheBacktestsOwnYardstickIgnoresTheEstimates()
    {
        var recipe = new ProblemRecipe { Covariance = Sample.Diagonal(Data.Names, [1, 1, 1, 1, 1]) };
        BacktestOptions walk = recipe.ApplyTo(new(60, 40), new(Data.Names));
        Backtest test = Walk(walk, Strategy.InverseVolatility, Allocator.InverseVolatility);
        double[] inverses = [.. Data.Columns.Select(column => 1 / Market.Volatility(column[..60]))];

        Close.To(inverses[0] / inverses.Sum(), test.Records[0].Rebalances[0].Weights["A1"], 1e-12);
        Close.To(0.2, test.Records[1].Rebalances[0].Weights["A1"], 1e-12);
    }

    private static Comparison Compare(PortfolioProblem problem, params IAllocator[] allocators) =>
        Comparison.Run(problem, Measures, new() { Points = 1, Allocators = allocators });

    private static Backtest Walk(BacktestOptions options, params IAllocator[] allocators) =>
        Backtest.Run(new(Data.Names, Data.Columns), [.. allocators.Select(Strategy.Of)], Measures, options);

    /// <summary>60% in the asset of the highest mean and 40% in the next, written with the public API alone.</summary>
    private sealed class TwoBestMeans : IAllocator
    {
        public string Name => "Two best means";

        public Allocation Allocate(PortfolioProblem problem, CancellationToken cancellationToken)
        {
            IEnumerable<string> best = problem.Assets.OrderByDescending(asset => problem.Means[asset]).Take(2);
            return new Allocation(problem, new AssetVector(best, [0.6, 0.4]));
        }
    }

    private sealed class Rule(Func<PortfolioProblem, Allocation> choose) : IAllocator
    {
        public string Name => "Mine";

        public Allocation Allocate(PortfolioProblem problem, CancellationToken cancellationToken) => choose(problem);
    }
}
