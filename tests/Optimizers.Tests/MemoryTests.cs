namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Runs alone, under a heap limit for the whole process.</summary>
[CollectionDefinition(nameof(MemoryTests), DisableParallelization = true)]
[Collection(nameof(MemoryTests))]
public sealed class MemoryTests : IDisposable
{
    private static readonly Lazy<ScenarioSet> Long = new(() => RandomProblem.Plain(1, 4, 600_000));

    public MemoryTests()
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        LimitHeap(500_000_000);
    }

    public void Dispose() => LimitHeap(0);

    [Fact]
    public void ACovarianceOfVeryManyAssetsIsRefusedAndEsIsSolved()
    {
        var scenarios = RandomProblem.Plain(1, 12_000, 10);
        var capped = new PortfolioProblem(scenarios)
        {
            Constraints = new() { RiskLimits = [new(new Volatility(), 1)] },
        };

        Refused(
            () => new PortfolioProblem(scenarios).Optimize(new Volatility()),
            "12,000 assets, needs about 3.5 GB of memory, and this process has 500 MB. Use fewer assets"
        );
        Refused(() => new PortfolioProblem(scenarios).CornerPortfolios(), "3.5 GB");
        Refused(() => capped.Optimize(new ExpectedShortfall()), "1.2 GB");
        Expect.Proven(new PortfolioProblem(scenarios).Optimize(new ExpectedShortfall()));
    }

    [Fact]
    public void NewtonsMethodOnVeryManyShortPositionsIsRefused() =>
        Refused(
            () =>
                new PortfolioProblem(RandomProblem.Plain(1, 6_000, 10))
                {
                    Constraints = new() { MinWeight = -0.1 },
                }.Optimize(new Entropic()),
            "Newton's method on"
        );

    [Fact]
    public void AHugeModelForOrToolsIsRefusedAndTheTunedEngineSolvesIt()
    {
        Refused(
            () =>
                new PortfolioProblem(Long.Value) { Options = new() { UseReferenceEngine = true } }.Optimize(
                    new ExpectedShortfall()
                ),
            "4 assets and 600,000 scenarios needs about 1.5 GB"
        );
        Expect.Proven(new PortfolioProblem(Long.Value).Optimize(new ExpectedShortfall()));
    }

    [Theory]
    [InlineData("var", null)]
    [InlineData("es", 2)]
    public void AHugeMixedIntegerProgramIsRefusedBeforeTheSearch(string objective, int? most) =>
        Refused(
            () =>
                new PortfolioProblem(Long.Value)
                {
                    Constraints = new() { MaxAssets = most },
                    Options = new() { Exact = true },
                }.Optimize(MeasureCatalog.Parse(objective)),
            "Use the search alone"
        );

    [Theory]
    [InlineData("cdar")]
    [InlineData("max-drawdown")]
    [InlineData("spectral")]
    public void PlanesOverVeryManyScenariosAreRefused(string objective) =>
        Refused(() => new PortfolioProblem(Long.Value).Optimize(MeasureCatalog.Parse(objective)), "needs about 576 MB");

    [Fact]
    public void AnAbsurdNumberOfPointsIsRefused()
    {
        Refused(
            () => new PortfolioProblem(RandomProblem.Plain(1, 5, 50)).Frontier(new Volatility(), 1_000_000),
            "1,000,000 points needs about 580 MB"
        );
        Refused(() => ReturnTarget.Range(0, 1, int.MaxValue, exact: false), "Ask for fewer points");
    }

    private static void Refused(Func<object> solve, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(solve).Message);

    private static void LimitHeap(ulong bytes)
    {
        AppContext.SetData("GCHeapHardLimit", bytes);
        GC.RefreshMemoryLimit();
    }
}
