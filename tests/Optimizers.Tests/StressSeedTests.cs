using PortfolioOpt.Stress;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Cases of the stress tool that each show one way to go wrong, and the judges that tell.</summary>
public class StressSeedTests
{
    [Fact]
    public void NearlyTiedMeansAreProvenAtTheEndsOfTheirRange() =>
        Gives(Outcome.Optimal, [1627, 2511, 2915, 3409, 4600, 4974, 5371, 7647, 8164, 8748, 9025, 9459]);

    [Fact]
    public void SearchesGetThroughNearlyTiedMeans() =>
        Assert.All([2174, 3559, 5955, 6749, 7273, 8061, 8074], seed => Assert.NotEmpty(Sound(seed).Points));

    [Fact]
    public void ARefusedTargetGetsTheRangeOfTheWholeMandate() => Gives(Outcome.NoAnswer, [45, 118, 414, 598, 631, 745]);

    [Fact]
    public void ALimitOnARiskinessThatIsInfiniteEverywhereIsNamed() =>
        Assert.All([243, 939, 1190], seed => Assert.StartsWith("No portfolio meets the limit", Sound(seed).Detail));

    [Fact]
    public void ALimitOnARiskinessClosesWithUnlikelyScenariosAndPerfectHedges() =>
        Assert.All([724, 5618], seed => Assert.NotEmpty(Sound(seed).Points));

    [Fact]
    public void ARiskLimitCanStopAnArbitrage() =>
        Assert.All([3870, 5523, 6141], seed => Assert.DoesNotContain("unbounded", Sound(seed).Detail));

    [Fact]
    public void LargePositionsSteepPlanesSureLossesAndCoarseEnginesDoNotStallThePlanesOrAGoal() =>
        Gives(Outcome.NoAnswer, [1345, 3467, 4918, 5076, 6240]);

    [Fact]
    public void AGoalIsFoundBelowMeansOfInfiniteRiskiness() => Gives(Outcome.Optimal, [5995, 7369, 9448, 9706]);

    [Fact]
    public void EntropicVarIsProvenOnAKinkWithoutItsFallback() =>
        Gives(Outcome.Optimal, [360, 1706, 2463, 3941, 5134, 6506, 9241]);

    [Fact]
    public void ARisklessMixWithASureLossIsNoArbitrage() => Gives(Outcome.Optimal, [48497]);

    [Fact]
    public void TheReferenceEngineMeetsATargetAmongBarelyTiedMeans() => Assert.NotEmpty(Sound(42569).Points);

    [Fact]
    public void ATraceOfATinyMeanOutweighsTheRoundingInAPerfectHedge() => Gives(Outcome.NoAnswer, [43192]);

    [Fact]
    public void AnArbitrageOutsideTheTailOfVarIsConfirmed() => Gives(Outcome.NoAnswer, [44790, 44817]);

    [Fact]
    public void AFrontierUnderHoldingsAndACurvedLimitReachesItsOwnTop() => Assert.Equal(4, Sound(50353).Points.Count);

    [Fact]
    public void NoiseInTheCovarianceOfCashIsMended() => Gives(Outcome.Optimal, [1400, 2688, 7330]);

    [Fact]
    public void APerfectHedgeSplitIntoPiecesHasAFiniteRiskiness() =>
        Assert.All([6569, 10092, 14517], seed => Sound(seed));

    [Fact]
    public void BothEnginesRefuseAnArbitrage() => Gives(Outcome.NoAnswer, [11365]);

    [Fact]
    public void GlopAnswersNextToASteepEnd() => Assert.NotEmpty(Sound(18946).Points);

    [Fact]
    public void LimitsOnHoldingsCanStopAMeanThatHasNoOtherLimit() => Gives(Outcome.Searched, [22427]);

    [Fact]
    public void ARiskLimitIsDecidedWhereTheRiskinessIsVast() => Assert.All([24659, 25705], seed => Sound(seed));

    [Fact]
    public void TheTopOfARiskLimitIsFoundAmongDuplicatesAndUnderHoldings() =>
        Assert.All([34129, 37665], seed => Sound(seed));

    [Fact]
    public void AFrontierKeepsItsLeastRiskPointBelowMeansOfInfiniteRiskiness() =>
        Gives(Outcome.Optimal, [13759, 14125]);

    [Fact]
    public void ALimitOnVarIsRefusedBeforeAnyTarget() => Gives(Outcome.Refused, [2436]);

    [Fact]
    public void TheJudgesFaultAWorsePortfolioAndAFalseClaim()
    {
        var scenarios = RandomProblem.Plain(1, 4, 60);
        var problem = new Case(
            "Plain",
            scenarios.Assets,
            [.. scenarios.Assets.Select((_, j) => scenarios.ReturnsOf(j).ToArray())],
            null
        );
        var worse = (problem with { Limits = new() { MaxWeight = 0.26 } }).Solve(CancellationToken.None);
        var refusals = new RefusalJudge(problem, CancellationToken.None);

        Assert.Contains(new AnswerJudge(problem, CancellationToken.None).Faults(worse), fault =>
            fault.Contains("below the bound")
        );
        Assert.Contains(
            new AnswerJudge(problem with { Limits = new() { MaxWeight = 0.25 } }, CancellationToken.None).Faults(worse),
            fault => fault.Contains("break a bound")
        );
        Assert.NotNull(refusals.Doubt(NoSolutionException.Arbitrage()));
        Assert.NotNull(refusals.Doubt(NoSolutionException.Conflicting(Budget.FullyInvested, ["min-weight 0"])));
        Assert.NotNull(refusals.Doubt(new InputException("No.")));
    }

    private static Trial Sound(int seed)
    {
        var trial = Trial.Of(new Generator(seed).Draw(), TimeSpan.FromMinutes(2));
        Assert.True(trial.Outcome != Outcome.Fault, $"Seed {seed}: {trial.Detail}");
        return trial;
    }

    private static void Gives(Outcome outcome, int[] seeds) =>
        Assert.All(seeds, seed => Assert.Equal((seed, outcome), (seed, Sound(seed).Outcome)));
}
