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
        RiskMeasure[] objectives = mode switch
        {
            "plain" or "traded" => [.. Catalogue.EveryConvex, new ValueAtRisk()],
            "screened" => Catalogue.MainConvex,
            _ => Catalogue.Main,
        };
        var alone = objectives.Select(objective => Figures(Problem(mode, Draw()), objective)).ToList();
        var sharedScenarios = Draw();
        var sharedProblem = Problem(mode, sharedScenarios);
        using var start = new Barrier(Threads);

        // Two threads race through the first use of the same problem, and the others through that of its scenarios.
        List<double[]> Race(int thread)
        {
            PortfolioProblem Next() => thread < 2 ? sharedProblem : Problem(mode, sharedScenarios);
            start.SignalAndWait();
            return [.. objectives.Select(objective => Figures(Next(), objective))];
        }

        var results = await Task.WhenAll(Enumerable.Range(0, Threads).Select(i => OnOwnThread(() => Race(i))));

        Assert.All(results, result => Assert.Equal(alone, result));
        Assert.Equal(RandomProblem.Columns(Draw()), RandomProblem.Columns(sharedScenarios));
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

    private static PortfolioProblem Problem(string mode, ScenarioSet scenarios) =>
        new(scenarios)
        {
            Current = new AssetVector(scenarios.Assets, [0.2, 0.2, 0.2, 0.2, 0.2]),
            CostRate = mode == "traded" ? 0.001 : 0,
            Constraints = mode switch
            {
                "traded" => new() { MinWeight = -0.2, MaxLeverage = 1.2 },
                "holdings" => new() { MaxAssets = 3 },
                "capped" => new() { RiskLimits = [new(new MeanAbsoluteDeviation(), 0.02)] },
                _ => Constraints.LongOnly,
            },
            Options = new() { UseReferenceEngine = mode == "reference" },
        };

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static double[] Figures(PortfolioProblem problem, RiskMeasure objective)
    {
        static double[] OfPoint(Portfolio point) =>
            [.. point.Weights.Values, point.Risk, point.LowerBound, .. point.Binding.Select(limit => limit.Cost ?? -1)];
        return [.. Expect.Some(problem.Frontier(objective, 3).Points).SelectMany(OfPoint)];
    }
}
