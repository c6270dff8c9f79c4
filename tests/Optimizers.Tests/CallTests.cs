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

        new PortfolioProblem(RandomProblem.Plain(1, 8, 100)).Frontier(
            MeasureCatalog.Parse(objective),
            10,
            new Listener(fractions.Add)
        );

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
            new PortfolioProblem(RandomProblem.Plain(1, 8, 100)).Frontier(
                MeasureCatalog.Parse(objective),
                10,
                listener,
                source.Token
            )
        );
        Assert.Equal(1, reports);
    }

    [Fact]
    public void CancellingInterruptsAProofThatWouldTakeDays()
    {
        var problem = new PortfolioProblem(RandomProblem.Plain(1, 30, 600));
        var milp = new Engines.OrTools.QuantileMilp(
            problem.Resolved,
            new ValueAtRisk(0.1),
            new CancellationTokenSource(TimeSpan.FromSeconds(2)).Token
        );

        Assert.ThrowsAny<OperationCanceledException>(() =>
            milp.Solve(null, exact: false, problem.Resolved.Start, TimeSpan.FromDays(1))
        );
    }

    [Fact]
    public void ConcurrentSolvesOfOneProblemGiveTheSameBits()
    {
        double[] Weights(PortfolioProblem problem, RiskMeasure objective) =>
            [.. problem.Frontier(objective, 5).Points.SelectMany(point => point.Weights.Values.ToArray())];
        var shared = new PortfolioProblem(RandomProblem.Plain(3, 8, 100));

        var results = Expect
            .All.Concat(Expect.All)
            .AsParallel()
            .Select(objective => (objective, weights: Weights(shared, objective)))
            .ToList();

        Assert.All(results, result =>
            Assert.Equal(
                Weights(new PortfolioProblem(RandomProblem.Plain(3, 8, 100)), result.objective),
                result.weights
            )
        );
    }

    private sealed class Listener(Action<double> onReport) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => onReport(value.Fraction);
    }
}
