namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Progress, cancellation and repeatability.</summary>
public class CallTests
{
    public static TheoryData<string> Objectives => ["volatility", "es", "fh", "var"];

    [Theory]
    [MemberData(nameof(Objectives))]
    public void ProgressRisesToOne(string objective)
    {
        List<double> fractions = [];

        Problem(1).Frontier(MeasureCatalog.Parse(objective), 10, new Listener(fractions.Add));

        Assert.InRange(fractions.Count, 5, 100);
        Assert.Equal(fractions.Order(), fractions);
        Assert.Equal(1, fractions[^1]);
    }

    [Theory]
    [MemberData(nameof(Objectives))]
    public void CancellingStopsBeforeTheNextPoint(string objective)
    {
        using var source = new CancellationTokenSource();
        int reports = 0;
        var listener = new Listener(_ =>
        {
            reports++;
            source.Cancel();
        });

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Problem(1).Frontier(MeasureCatalog.Parse(objective), 10, listener, source.Token)
        );
        Assert.Equal(1, reports);
    }

    [Fact]
    [Trait("Runs", "Slow")]
    public void CancellingInterruptsAProofThatWouldTakeDays()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 30, 600)).Resolved;
        using var source = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        var milp = new Engines.OrTools.QuantileMilp(problem, new ValueAtRisk(0.1), source.Token);

        Assert.ThrowsAny<OperationCanceledException>(() =>
            milp.Solve(null, exact: false, problem.Start, TimeSpan.FromDays(1))
        );
    }

    [Fact]
    public void ConcurrentSolvesOfOneProblemGiveTheSameBits()
    {
        static double[] Weights(PortfolioProblem problem, RiskMeasure objective) =>
            [.. Expect.Some(problem.Frontier(objective, 5).Points).SelectMany(point => point.Weights.Values.ToArray())];
        var shared = Problem(3);
        RiskMeasure[] objectives = [.. Catalogue.Main, .. Catalogue.Main];

        var together = objectives.AsParallel().AsOrdered().Select(objective => Weights(shared, objective)).ToList();

        Assert.Equal(objectives.Select(objective => Weights(Problem(3), objective)), together);
    }

    private static PortfolioProblem Problem(int seed) => new(RandomProblem.Plain(seed, 8, 100));

    private sealed class Listener(Action<double> onReport) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => onReport(value.Fraction);
    }
}
