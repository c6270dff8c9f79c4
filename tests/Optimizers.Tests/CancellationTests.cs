using PortfolioOpt.Optimizers.Engines;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>No test here asserts a tight time: each solve would take minutes or more if it went on.</summary>
public class CancellationTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [Theory]
    [InlineData("volatility", "")]
    [InlineData("es", "")]
    [InlineData("expectile", "")]
    [InlineData("fh", "")]
    [InlineData("semideviation", "")]
    [InlineData("entropic-var", "")]
    [InlineData("spectral", "")]
    [InlineData("var", "")]
    [InlineData("cdar", "reference")]
    [InlineData("es", "capped")]
    [InlineData("var", "capped")]
    [InlineData("mad", "holdings")]
    [InlineData("var", "exact")]
    [InlineData("mad", "holdings exact")]
    public async Task EveryEngineEndsWhenCancelledAndTheProblemStillWorks(string objective, string mode)
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 40, 1_500))
        {
            Constraints = new()
            {
                MaxAssets = mode.Contains("holdings") ? 6 : null,
                RiskLimits = mode == "capped" ? [new(new Volatility(), 0.012)] : [],
            },
            Options = new()
            {
                UseReferenceEngine = mode == "reference",
                Exact = mode.Contains("exact"),
                TimeLimit = TimeSpan.FromMinutes(5),
            },
        };
        using var source = new CancellationTokenSource();
        var listener = new Listener(() => source.CancelAfter(20));
        var targets = ReturnTarget.Range(0.006, 0.007, 200_000, exact: false);

        var solve = Task.Run(() => problem.Frontier(MeasureCatalog.Parse(objective), targets, listener, source.Token));

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => solve.WaitAsync(Patience));
        var afterwards = problem.With(Constraints.LongOnly).Optimize(new Volatility());
        Assert.Equal(1, afterwards.Weights.Sum(weight => weight.Value), 1e-9);
        Expect.Proven(afterwards);
    }

    [Fact]
    public async Task AStepThatIgnoresTheTokenDoesNotHoldTheCaller()
    {
        using var source = new CancellationTokenSource();
        var release = new TaskCompletionSource();
        var stuck = new Listener(() =>
        {
            source.Cancel();
            release.Task.Wait();
        });

        var solve = Task.Run(() =>
            new PortfolioProblem(RandomProblem.Plain(1, 10, 20_000)).Frontier(new Volatility(), 5, stuck, source.Token)
        );

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => solve.WaitAsync(Patience));
        release.SetResult();
    }

    [Fact]
    public void CancellableWorkReturnsItsResultOrItsOwnException()
    {
        using var source = new CancellationTokenSource();

        Assert.Equal(7, CancellableWork.Run(() => 7, source.Token));
        Assert.Throws<InputException>(() =>
            CancellableWork.Run<int>(() => throw new InputException("no"), source.Token)
        );
    }

    // Acts on the first report only.
    private sealed class Listener(Action onReport) : IProgress<SolveProgress>
    {
        private int reports;

        public void Report(SolveProgress value)
        {
            if (reports++ == 0)
            {
                onReport();
            }
        }
    }
}
