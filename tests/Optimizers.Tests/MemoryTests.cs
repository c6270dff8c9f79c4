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
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 12_000, 10));
        var capped = new PortfolioProblem(problem.Scenarios)
        {
            Constraints = new() { RiskLimits = [new(new Volatility(), 1)] },
        };

        Expect.Refused(
            "12,000 assets, needs about 3.5 GB of memory, and this process has 500 MB. Use fewer assets",
            () => problem.Optimize(new Volatility())
        );
        Expect.Refused("3.5 GB", () => problem.CornerPortfolios());
        Expect.Refused("1.2 GB", () => capped.Optimize(new ExpectedShortfall()));
        Expect.Proven(problem.Optimize(new ExpectedShortfall()));
    }

    [Fact]
    public void NewtonsMethodOnVeryManyShortPositionsIsRefused()
    {
        var scenarios = RandomProblem.Plain(1, 6_000, 10);
        var problem = new PortfolioProblem(scenarios) { Constraints = new() { MinWeight = -0.1 } };

        Expect.Refused("Newton's method on", () => problem.Optimize(new Entropic()));
    }

    [Fact]
    public void AHugeModelForOrToolsIsRefusedAndTheTunedEngineSolvesIt()
    {
        var shortfall = new ExpectedShortfall();
        var onOrTools = new PortfolioProblem(Long.Value) { Options = new() { UseReferenceEngine = true } };

        Expect.Refused("4 assets and 600,000 scenarios needs about 1.5 GB", () => onOrTools.Optimize(shortfall));
        Expect.Proven(new PortfolioProblem(Long.Value).Optimize(shortfall));
    }

    [Theory]
    [InlineData("var", null)]
    [InlineData("es", 2)]
    public void AHugeMixedIntegerProgramIsRefusedBeforeTheSearch(string objective, int? most)
    {
        var problem = new PortfolioProblem(Long.Value)
        {
            Constraints = new() { MaxAssets = most },
            Options = new() { Exact = true },
        };

        Expect.Refused("Use the search alone", () => problem.Optimize(MeasureCatalog.Parse(objective)));
    }

    [Theory]
    [InlineData("cdar")]
    [InlineData("max-drawdown")]
    public void PlanesOverVeryManyScenariosAreRefused(string objective)
    {
        var problem = new PortfolioProblem(Long.Value);

        Expect.Refused("needs about 576 MB", () => problem.Optimize(MeasureCatalog.Parse(objective)));
    }

    [Fact]
    public void ASpectrumNeedsNoRoomForPlanes() =>
        Expect.Proven(new PortfolioProblem(Long.Value).Optimize(new Spectral()));

    [Fact]
    public void AnAbsurdNumberOfPointsIsRefused()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 5, 50));

        Expect.Refused("1,000,000 points needs about 580 MB", () => problem.Frontier(new Volatility(), 1_000_000));
        Expect.Refused("Ask for fewer points", () => ReturnTarget.Range(0, 1, int.MaxValue, exact: false));
    }

    private static void LimitHeap(ulong bytes)
    {
        AppContext.SetData("GCHeapHardLimit", bytes);
        GC.RefreshMemoryLimit();
    }
}
