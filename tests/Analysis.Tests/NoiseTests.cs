using PortfolioOpt.Analysis.Backtesting;

namespace PortfolioOpt.Analysis.Tests;

/// <summary>
/// The verdicts on rivals whose true merits are known. Each rival holds the calmer, on the rows of its fit, of two
/// assets of its own. The returns have heavy tails, and calm and wild spells.
/// </summary>
public class NoiseTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void EquallyGoodRivalsAreToldApartAboutOnceInTwenty(int rivals)
    {
        const int Trials = 150;
        double[] rates = RatesOfTellingApart(rivals, rows: 110, Trials, "es");

        // 5%, with a standard error of 1.8%.
        Assert.InRange(rates[0], 0.01, 0.09);
        Assert.InRange(rates[1], 0, 0.09);
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [InlineData(2, 40)]
    [InlineData(4, 40)]
    [InlineData(2, 500)]
    [InlineData(4, 500)]
    public void NoMeasureTellsEquallyGoodRivalsApartMuchMoreOften(int rivals, int rows)
    {
        double[] rates = RatesOfTellingApart(rivals, rows, trials: 400, "es,fh,var,worst,max-drawdown");
        Assert.All(rates, rate => Assert.InRange(rate, 0, 0.085));
    }

    [Fact]
    public void ARivalWithAThirdLessRiskIsNamedAlone()
    {
        HeldOutTable[] tables = [.. Enumerable.Range(0, 10).Select(seed => Compare(seed, 4, 700, "es", 2.0 / 3))];

        Assert.All(tables, table => Assert.Equal("Rival 0", table.Choice.Name));
        Assert.All(tables, table => Assert.Empty(table.Verdicts[0].WithinNoise));
        Assert.InRange(tables.Count(table => table.Verdicts[1].WithinNoise.Count == 0), 7, 10);
    }

    [Fact]
    public void PortfoliosThatAreTheSameAreNotToldApart()
    {
        var options = new HeldOutOptions { Comparison = new() { Points = 1 } };
        ScenarioSet history = Market.Random(1).Scenarios();
        var result = HeldOutComparison.Run(history, new(), Sample.Measures("es:0.001,worst"), options);

        Assert.All(result.LeastRisk.Verdicts, verdict => Assert.Single(verdict.WithinNoise));
        Assert.StartsWith("The data cannot tell the objectives apart", result.Verdict()[0]);
    }

    // Under volatility and then each judge: the share of the trials in which some rival is left out.
    private static double[] RatesOfTellingApart(int rivals, int rows, int trials, string judges)
    {
        bool LeavesOneOut(MeasureVerdict verdict) =>
            verdict.Best is not null
            && verdict.WithinNoise.Append(verdict.Best).Count(each => each.Name.StartsWith('R')) < rivals;
        HeldOutTable[] tables = [.. Enumerable.Range(0, trials).Select(seed => Compare(seed, rivals, rows, judges, 1))];
        return
        [
            .. tables[0].Verdicts.Select((_, m) => tables.Average(table => LeavesOneOut(table.Verdicts[m]) ? 1 : 0)),
        ];
    }

    private static HeldOutTable Compare(int seed, int rivals, int rows, string judges, double scaleOfFirst)
    {
        var random = new Random(seed);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        double Student() => Normal() / Math.Sqrt(Enumerable.Range(0, 6).Average(_ => Math.Pow(Normal(), 2)));
        double level = 0;
        double[] spell = [.. Enumerable.Range(0, rows).Select(_ => Math.Exp(level = (0.9 * level) + (0.1 * Normal())))];
        double[] market = [.. spell.Select(_ => Student())];
        double[] Column(double scale) =>
            [.. spell.Zip(market, (size, common) => 0.004 + (0.01 * scale * size * (common + Student())))];

        // A false covariance sends the one objective into a wild asset, where it is no rival.
        double[] scales = [scaleOfFirst, scaleOfFirst, .. Enumerable.Repeat(1.0, 2 * (rivals - 1)), 50];
        string[] names = [.. scales.Select((_, j) => $"A{j}")];
        var recipe = new ProblemRecipe
        {
            Covariance = Sample.Diagonal(names, [.. scales.Select(scale => Math.Pow(scale, -4))]),
            Options = new() { Seed = seed, Threads = 1 },
        };
        var comparison = new ComparisonOptions
        {
            Points = 1,
            Allocators = [.. Enumerable.Range(0, rivals).Select(rival => new CalmerOfTwo(rival))],
            Judges = Sample.Measures(judges),
        };
        var history = ScenarioSet.WrapColumns(names, scales.Select(Column));
        return HeldOutComparison.Run(history, recipe, [new Volatility()], new() { Comparison = comparison }).LeastRisk;
    }

    private sealed class CalmerOfTwo(int rival) : IAllocator
    {
        public string Name => $"Rival {rival}";

        public Allocation Allocate(PortfolioProblem problem, CancellationToken cancellationToken = default)
        {
            int[] own = [2 * rival, (2 * rival) + 1];
            int calmer = own.MinBy(j => Market.Volatility(problem.Scenarios.ReturnsOf(j).ToArray()));
            return new Allocation(problem, new AssetVector([problem.Assets[calmer]], [1]));
        }
    }
}
