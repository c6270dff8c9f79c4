using PortfolioOpt.Data;
using PortfolioOpt.Optimizers.Engines;
using PortfolioOpt.Optimizers.Engines.Holdings;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Tests;

public class HoldingsSearchTests
{
    // The least variance known for ten of the OR-Library FTSE stocks, each of at least 1%.
    private static readonly (double Mean, double Variance)[] BestKnown =
    [
        (0.0037684678, 2.308652244e-04),
        (0.0038853994, 2.358045131e-04),
        (0.0039438654, 2.385857484e-04),
        (0.004236191, 2.537730951e-04),
        (0.0044700477, 2.664514557e-04),
        (0.0045285138, 2.699099816e-04),
    ];

    private static readonly Constraints LongAndShort = new()
    {
        MaxAssets = 8,
        MinHolding = 0.02,
        MinWeight = -0.3,
    };

    private static PortfolioProblem TenOfFtse() =>
        new(
            AssetVectorFile.Read(RealData.Path("orlib-ftse-means.csv")),
            CovarianceFile.Read(RealData.Path("orlib-ftse-covariance.csv"))
        )
        {
            Constraints = new() { MaxAssets = 10, MinHolding = 0.01 },
        };

    private static ReturnTarget Target(double mean, bool exact) =>
        exact ? ReturnTarget.Exactly(mean) : ReturnTarget.AtLeast(mean);

    // Too large to prove, and with many local optima.
    private static PortfolioProblem Rugged(SolveOptions options) =>
        new(RandomProblem.Plain(4, 50, 90)) { Constraints = LongAndShort, Options = options };

    private static Neighbourhood NeighbourhoodOf(PortfolioProblem problem, RiskMeasure measure)
    {
        var objective = (ConvexObjective)ObjectiveCatalog.Find(measure);
        var run = new SolveRun(problem.Resolved, measure, null, default);
        return new Neighbourhood(run, objective, objective.CreateLinearSolver, new HoldingLimits(problem.Resolved));
    }

    // The whole problem, with rules in place of the limits on holdings.
    private static Portfolio SolveWhole(
        PortfolioProblem problem,
        RiskMeasure measure,
        Holding[] held,
        ReturnTarget? target
    )
    {
        Constraints limits = problem.Constraints;
        LinearRule Rule(string asset, int j) =>
            held.FirstOrDefault(holding => holding.Asset == j).Sign switch
            {
                0 => LinearRule.Bound(asset, 0, 0),
                1 => LinearRule.Bound(asset, min: limits.MinHolding),
                _ => LinearRule.Bound(asset, max: -limits.MinHolding),
            };
        LinearRule[] rules = [.. limits.Rules, .. problem.Assets.Select(Rule)];
        return problem.With(limits with { MaxAssets = null, MinHolding = 0, Rules = rules }).Optimize(measure, target);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EachBestKnownVarianceIsMetAlone(bool exact)
    {
        var problem = TenOfFtse();

        foreach ((double mean, double variance) in BestKnown)
        {
            double risk = problem.Optimize(new Volatility(), Target(mean, exact)).Risk;

            Close.To(variance, risk * risk, 1e-8, context: $"mean {mean}");
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheBestKnownVariancesAreMetAsOneFrontier(bool exact)
    {
        ReturnTarget[] targets = [.. BestKnown.Select(known => Target(known.Mean, exact))];

        var points = TenOfFtse().Frontier(new Volatility(), targets).Points;

        Assert.Equal(BestKnown.Length, points.Count);
        Assert.All(points, (point, i) => Close.To(BestKnown[i].Variance, point.Risk * point.Risk, 1e-8));
    }

    [Fact]
    public void TheBestKnownVariancesAreMetOnTheirGrid()
    {
        // The means of this grid differ from the known ones in their ninth digit.
        var targets = ReturnTarget.Range(BestKnown[0].Mean, BestKnown[^1].Mean, 14, exact: true);

        var points = TenOfFtse().Frontier(new Volatility(), targets).Points;

        foreach ((double mean, double variance) in BestKnown)
        {
            Portfolio point = Assert.Single(points, each => Math.Abs(each.Mean - mean) < 1e-8);
            Close.To(variance, point.Risk * point.Risk, 1e-6, context: $"mean {mean}");
        }
    }

    [Theory]
    [InlineData("volatility")]
    [InlineData("es:0.1")]
    [InlineData("semideviation")]
    public void ASolveOnTheHoldingsAloneIsThatOfTheWholeProblem(string name)
    {
        // A current short position that is sold adds to the turnover and the costs from outside the holdings.
        var measure = MeasureCatalog.Parse(name);
        var problem = new PortfolioProblem(RandomProblem.Plain(2, 9, 70))
        {
            Constraints = LongAndShort with
            {
                MaxLeverage = 1.3,
                MaxTurnover = 1.6,
                Rules = [LinearRule.Group("A", ["S1", "S2"], 0.2, 0.45), LinearRule.Group("B", ["S8", "S9"], 0, 0.1)],
            },
            Current = new AssetVector(["S1", "S3", "S4", "S6", "S9"], [0.5, 0.4, -0.1, -0.1, 0.3]),
            CostRate = 0.001,
        };
        Holding[] held = [new(0, 1), new(1, 1), new(2, 1), new(3, -1), new(4, 1)];
        double mean = SolveWhole(problem, measure, held, null).Mean;

        foreach (ReturnTarget? target in new ReturnTarget?[] { null, ReturnTarget.AtLeast(mean + 1e-4) })
        {
            Trial trial = NeighbourhoodOf(problem, measure).Solve(held, target);

            Close.To(SolveWhole(problem, measure, held, target).Risk, trial.Risk, 1e-7);
        }

        Assert.Null(NeighbourhoodOf(problem, measure).Solve(held[2..], null));
        Assert.Null(NeighbourhoodOf(problem, measure).Solve(held, ReturnTarget.AtLeast(1)));
    }

    [Fact]
    public void WhereNoBoundBindsTheEstimatesOfVarianceAreExact()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(3, 12, 200))
        {
            Constraints = Constraints.AllowShort with { MaxAssets = 6 },
        };
        var target = ReturnTarget.Exactly(0.006);
        var neighbourhood = NeighbourhoodOf(problem, new Volatility());
        Trial from = neighbourhood.Solve([.. Enumerable.Range(0, 5).Select(j => new Holding(j, 1))], target);
        var model = neighbourhood.ModelAt(from, target, new Random(0));

        Move[] moves = MoveRanking.Best(model, neighbourhood.Limits, 1_000, _ => true);

        // Each of 5 holdings or none leaves, and each of 7 others or none enters.
        Assert.Equal((6 * 8) - 1, moves.Length);
        Assert.Equal(moves.Select(move => move.Change).Order(), moves.Select(move => move.Change));
        foreach (Move move in moves)
        {
            double risk = neighbourhood.Solve(move.ApplyTo(from.Holdings), target).Risk;
            Close.To(risk * risk, from.Risk * (from.Risk + (2 * move.Change)), 1e-4, context: $"{move}");
        }
    }

    [Theory]
    [InlineData("volatility")]
    [InlineData("es:0.1")]
    [InlineData("mad")]
    public void AWalkFromAPoorStartMeetsEnumeration(string name)
    {
        var measure = MeasureCatalog.Parse(name);
        foreach (int seed in Expect.Seeds(3))
        {
            var problem = new PortfolioProblem(RandomProblem.Plain(seed, 12, 60))
            {
                Constraints = new()
                {
                    MaxAssets = 3,
                    MinHolding = 0.1,
                    MaxWeight = 0.45,
                },
            };
            Holding[][] choices =
            [
                .. from k in Enumerable.Range(0, 12)
                from j in Enumerable.Range(0, k)
                from i in Enumerable.Range(0, j)
                select new Holding[] { new(i, 1), new(j, 1), new(k, 1) },
            ];
            double[] risks = Array.ConvertAll(choices, held => SolveWhole(problem, measure, held, null).Risk);
            var neighbourhood = NeighbourhoodOf(problem, measure);
            Trial worst = neighbourhood.Solve(choices[Array.IndexOf(risks, risks.Max())], null);
            var walk = new HoldingsWalk(neighbourhood, null, worst, seed);

            walk.Explore(work: 100, startsAtBest: true);
            Portfolio searched = problem.Optimize(measure);

            Close.To(risks.Min(), walk.Best.Risk, 1e-7, context: $"seed {seed}");
            Close.To(risks.Min(), searched.Risk, 1e-7, context: $"seed {seed}");
            Assert.Equal(SolveStatus.Optimal, searched.Status);
        }
    }

    [Theory]
    [InlineData("volatility")]
    [InlineData("es:0.2")]
    [InlineData("fh")]
    public void AWalkOnAwkwardDataEndsOnHoldingsThatHaveItsRisk(string name)
    {
        var measure = MeasureCatalog.Parse(name);
        foreach (Shape shape in Enum.GetValues<Shape>())
        {
            var problem = new PortfolioProblem(RandomProblem.Scenarios(new Random((int)shape), shape, size: 2))
            {
                Constraints = LongAndShort with { MaxAssets = 3, MaxLeverage = 1.4 },
            };
            var neighbourhood = NeighbourhoodOf(problem, measure);
            Trial start = problem
                .Assets.Select((_, j) => neighbourhood.Solve([new Holding(j, 1)], null))
                .First(trial => trial is not null);
            var walk = new HoldingsWalk(neighbourhood, null, start, seed: 0);

            walk.Explore(work: 60, startsAtBest: false);

            double whole = SolveWhole(problem, measure, walk.Best.Holdings, null).Risk;
            Assert.InRange(walk.Best.Holdings.Length, 1, 3);
            Close.To(whole, walk.Best.Risk, 1e-6, absolute: 1e-9, context: $"{shape}");
        }
    }

    [Fact]
    public void MoreEffortNeverGivesMoreRisk()
    {
        double[] efforts = [0.01, 0.05, 0.2, 1, 2];

        double[] risks = Array.ConvertAll(efforts, effort =>
            Rugged(new() { Effort = effort }).Optimize(new ExpectedShortfall(0.1)).Risk
        );

        Assert.All(risks.Zip(risks[1..]), pair => Assert.True(pair.Second <= pair.First + 1e-12));
        Assert.True(risks[^1] < risks[0] - 1e-5);
    }

    [Theory]
    [InlineData("volatility")]
    [InlineData("es:0.1")]
    public void AFrontierRisesAndIsTheSameOnAnyNumberOfThreads(string name)
    {
        IReadOnlyList<Portfolio> On(int threads) =>
            Rugged(new() { Threads = threads, Effort = 0.2 }).Frontier(MeasureCatalog.Parse(name), 8).Points;

        var one = On(1);
        var three = On(3);

        Assert.Contains(one, point => point.Status == SolveStatus.Feasible);
        Assert.Equal(one.Select(point => point.Risk).Order(), one.Select(point => point.Risk));
        Assert.Equal(one.Select(point => point.LowerBound), three.Select(point => point.LowerBound));
        Assert.Equal(one.SelectMany(point => point.Weights), three.SelectMany(point => point.Weights));
    }

    [Fact]
    public void TheSeedChangesTheWalks()
    {
        double RiskWith(int seed) =>
            Rugged(new() { Seed = seed, Effort = 0.1 }).Optimize(new ExpectedShortfall(0.1)).Risk;

        Assert.True(Enumerable.Range(0, 4).Select(RiskWith).Distinct().Count() > 1);
    }
}
