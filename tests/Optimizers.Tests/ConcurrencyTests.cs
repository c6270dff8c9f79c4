namespace PortfolioOpt.Optimizers.Tests;

public class ConcurrencyTests
{
    private const int Threads = 4;

    [Theory]
    [InlineData("plain")]
    [InlineData("traded")]
    [InlineData("reference")]
    [InlineData("capped")]
    [InlineData("holdings")]
    [InlineData("screened")]
    public async Task ThreadsThatShareAProblemOrItsScenariosGetTheBitsOfALoneSolve(string mode)
    {
        ScenarioSet Draw() => RandomProblem.Plain(5, 5, mode == "screened" ? 20_000 : 60);
        PortfolioProblem On(ScenarioSet scenarios) =>
            new(scenarios)
            {
                Current = new AssetVector(scenarios.Assets, [0.2, 0.2, 0.2, 0.2, 0.2]),
                CostRate = mode == "traded" ? 0.001 : 0,
                Constraints = new()
                {
                    MinWeight = mode == "traded" ? -0.2 : 0,
                    MaxLeverage = mode == "traded" ? 1.2 : double.PositiveInfinity,
                    MaxAssets = mode == "holdings" ? 3 : null,
                    RiskLimits = mode == "capped" ? [new(new MeanAbsoluteDeviation(), 0.02)] : [],
                },
                Options = new() { UseReferenceEngine = mode == "reference" },
            };
        RiskMeasure[] objectives =
            mode is "plain" or "traded" ? [.. Expect.EveryConvex, new ValueAtRisk()]
            : mode == "screened" ? Expect.Convex
            : Expect.All;
        var alone = objectives.Select(objective => Figures(On(Draw()), objective)).ToList();
        var shared = Draw();
        var one = On(shared);
        using var start = new Barrier(Threads);

        // Two threads race through the first use of the same problem, and the others through that of its scenarios.
        var results = await Task.WhenAll(
            Enumerable
                .Range(0, Threads)
                .Select(thread =>
                    Task.Factory.StartNew(
                        () =>
                        {
                            start.SignalAndWait();
                            return objectives
                                .Select(objective => Figures(thread < 2 ? one : On(shared), objective))
                                .ToList();
                        },
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                )
        );

        Assert.All(results, result => Assert.Equal(alone, result));
        Assert.All(Enumerable.Range(0, 5), j =>
            Assert.Equal(Draw().ReturnsOf(j).ToArray(), shared.ReturnsOf(j).ToArray())
        );
    }

    [Fact]
    public async Task CancellingOneSolveLeavesAnotherOfTheSameProblemAlone()
    {
        static PortfolioProblem Create() => new(RandomProblem.Plain(2, 150, 1_000));
        var shared = Create();
        using var source = new CancellationTokenSource(5);

        var cancelled = Task.Run(() => shared.Frontier(new Volatility(), 100_000, null, source.Token));
        double[] figures = Figures(shared, new Volatility());

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => cancelled);
        Assert.Equal(Figures(Create(), new Volatility()), figures);
    }

    private static double[] Figures(PortfolioProblem problem, RiskMeasure objective) =>
        [
            .. problem
                .Frontier(objective, 3)
                .Points.SelectMany(point =>
                    (double[])
                        [
                            .. point.Weights.Values,
                            point.Risk,
                            point.LowerBound,
                            .. point.Binding.Select(limit => limit.Cost ?? -1),
                        ]
                ),
        ];
}
