namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// Objectives under limits on smooth measures, which Newton's method solves without rounds of planes.
/// </summary>
public class SmoothLimitTests
{
    public static TheoryData<string, string, string> Pairs =>
        new()
        {
            { "es", "volatility", "long only" },
            { "es", "volatility", "130/30" },
            { "es", "semideviation", "sectors" },
            { "es", "entropic:10", "rebalance" },
            { "mad", "entropic-var", "sectors" },
            { "lpm", "aumann-serrano", "long only" },
            { "worst", "volatility", "rebalance" },
            { "expectile", "entropic-var", "long only" },
            { "cdar", "volatility", "sectors" },
            { "max-drawdown", "semideviation", "long only" },
            { "volatility", "entropic-var", "130/30" },
            { "volatility", "fh", "long only" },
            { "fh", "volatility", "sectors" },
            { "entropic-var", "semideviation", "rebalance" },
            { "aumann-serrano", "volatility", "long only" },
        };

    [Theory]
    [MemberData(nameof(Pairs))]
    public void AFrontierIsProvenToItsTopAndIsTheTextbooks(string name, string limitedName, string mandate)
    {
        var objective = MeasureCatalog.Parse(name);
        var free = Sample.Under(mandate, Sample.Part(25, 208));
        var problem = Under(free, Halfway(free, objective, MeasureCatalog.Parse(limitedName)));

        var frontier = problem.Frontier(objective, 5);

        Expect.AllProven(frontier);
        Assert.Equal(5, frontier.Points.Count);
        Assert.Equal(Engine.Newton, frontier.Points[0].Engine);
        Assert.All(frontier.Points.Where(PaysForALimit), point => Assert.Equal(Engine.Newton, point.Engine));
        Assert.All(frontier.Points.SkipLast(1), point => ConfirmOptimal(problem, point));
        Textbook.ConfirmFigures(problem, frontier.Points[^1]);
    }

    [Fact]
    public void TheHighestMeanIsTheMostReturnWithinTheLimit()
    {
        var free = Sample.Under("sectors", Sample.Part(25, 208));
        var problem = Under(free, Halfway(free, new ExpectedShortfall(), new Volatility()));
        var mostReturn = free.Optimize(new Volatility(), Goal.MostReturn(problem.Constraints.RiskLimits[0].Max));

        var top = problem.Frontier(new ExpectedShortfall(), 2).Points[^1];

        Close.To(mostReturn.Mean, top.Mean, 1e-7);
        Close.To(TextbookProgram.HighestMean(UnderTangents(problem, mostReturn)), top.Mean, 1e-6);
    }

    [Theory]
    [InlineData("es", "volatility")]
    [InlineData("volatility", "entropic-var")]
    [InlineData("mad", "fh")]
    [InlineData("fh", "semideviation")]
    [InlineData("cdar", "aumann-serrano")]
    public void ALimitCostsWhatLooseningItSaves(string name, string limitedName)
    {
        var objective = MeasureCatalog.Parse(name);
        var free = new PortfolioProblem(Sample.Part(25, 208));
        var limit = Halfway(free, objective, MeasureCatalog.Parse(limitedName));
        double room = 1e-5 * limit.Max;
        double RiskAt(double max) => Under(free, new RiskLimit(limit.Measure, max)).Optimize(objective).Risk;

        var portfolio = Under(free, limit).Optimize(objective);

        double saved = (RiskAt(limit.Max - room) - RiskAt(limit.Max + room)) / (2 * room);
        Assert.Equal(Engine.Newton, portfolio.Engine);
        Close.To(saved, portfolio.Binding.Single(binding => binding.Name == limit.ToString()).Cost.Value, 1e-2);
    }

    [Fact]
    public void TwoLimitsBindAtOnce()
    {
        var free = new PortfolioProblem(Sample.Part(25, 208));
        RiskMeasure[] limited = [new Volatility(), new EntropicValueAtRisk()];
        RiskLimit second = Halfway(free, limited[0], limited[1]);
        var first = new RiskLimit(limited[0], 1.002 * Under(free, second).Optimize(limited[0]).Risk);
        var problem = Under(free, first, second);

        var portfolio = problem.Optimize(new ConditionalDrawdown());

        Assert.Equal(Engine.Newton, portfolio.Engine);
        Assert.Equal(2, portfolio.Binding.Count(IsCostlyLimit));
        ConfirmOptimal(problem, portfolio);
    }

    [Theory]
    [InlineData(Shape.Weighted)]
    [InlineData(Shape.Duplicates)]
    [InlineData(Shape.RepeatedRows)]
    [InlineData(Shape.Rounded)]
    public void OnAwkwardDataTheRisksAreThoseOfPlanesAndTheReferenceEngine(Shape shape)
    {
        var objective = new ExpectedShortfall(0.1);
        var free = RandomProblem.Create(seed: 4, shape, size: 2, unlimited: false);
        var problem = Under(free, Halfway(free, objective, new Semideviation()));
        var reference = new PortfolioProblem(free.Scenarios)
        {
            Constraints = problem.Constraints,
            Options = new() { UseReferenceEngine = true },
        };

        var portfolio = problem.Optimize(objective);

        Expect.Proven(portfolio);
        Assert.Equal(Engine.Newton, portfolio.Engine);
        Close.To(reference.Optimize(objective).Risk, portfolio.Risk, 1e-6);
    }

    [Fact]
    public void OfTwoCopiesOfAnAssetTheOneWithTheHigherForecastIsHeld()
    {
        double[][] returns = RandomProblem.Returns(new Random(5), 6, 300);
        var scenarios = RandomProblem.Set([.. returns, .. returns]);
        double[] forecasts = [.. Enumerable.Range(0, 12).Select(j => j % 2 == j / 6 ? 0.0051 : 0.005)];
        var free = new PortfolioProblem(scenarios) { Means = new AssetVector(scenarios.Assets, forecasts) };
        var limit = Halfway(free, new ExpectedShortfall(), new Volatility());

        var portfolio = Under(free, limit).Optimize(new ExpectedShortfall());

        Assert.Equal(Engine.Newton, portfolio.Engine);
        Close.To(0.0051, portfolio.Mean, 1e-9);
    }

    [Fact]
    public void ManyScenariosGiveTheSameBitsOnAnyThreads()
    {
        var free = new PortfolioProblem(RandomProblem.Plain(2, 30, 6_000));
        var limit = Halfway(free, new MeanAbsoluteDeviation(), new EntropicValueAtRisk());
        double[] Weights(int threads)
        {
            var problem = new PortfolioProblem(free.Scenarios)
            {
                Constraints = new() { RiskLimits = [limit] },
                Options = new() { Threads = threads },
            };
            var frontier = problem.Frontier(new MeanAbsoluteDeviation(), 12);
            Expect.AllProven(frontier);
            return [.. frontier.Points.SelectMany(point => point.Weights.Values.ToArray())];
        }

        Assert.Equal(Weights(threads: 1), Weights(threads: 3));
    }

    private static bool IsCostlyLimit(BindingLimit binding) =>
        binding.Cost > 0 && MeasureCatalog.Names.Any(name => binding.Name.StartsWith(name, StringComparison.Ordinal));

    private static bool PaysForALimit(Portfolio portfolio) => portfolio.Binding.Any(IsCostlyLimit);

    private static PortfolioProblem Under(PortfolioProblem free, params RiskLimit[] limits) =>
        free.With(free.Constraints with { RiskLimits = limits });

    // Between the limited measure's least and its value at the objective's optimum, so that it binds there.
    private static RiskLimit Halfway(PortfolioProblem free, RiskMeasure objective, RiskMeasure limited) =>
        new(limited, (free.Optimize(limited).Risk + free.RiskOf(limited, free.Optimize(objective).Weights)) / 2);

    // A convex measure lies above its tangent. So a portfolio within the limits that is the best under their tangents
    // at itself is the best under the limits.
    private static void ConfirmOptimal(PortfolioProblem problem, Portfolio portfolio)
    {
        Textbook.ConfirmFigures(problem, portfolio);
        Textbook.ConfirmOptimal(UnderTangents(problem, portfolio), portfolio);
    }

    private static PortfolioProblem UnderTangents(PortfolioProblem problem, Portfolio portfolio)
    {
        double[] weights = PlainLoops.InOrder(portfolio.Weights, problem.Assets);
        var plain = new PlainRisk(problem.Scenarios, weights);
        LinearRule Tangent(RiskLimit limit)
        {
            double[] gradient = plain.Gradient(limit.Measure);
            double max = limit.Max - plain.Of(limit.Measure) + PlainLoops.Dot(gradient, weights);
            var coefficients = new AssetVector(problem.Assets, gradient);
            return new LinearRule(limit.Measure.Key, coefficients, double.NegativeInfinity, max);
        }

        Constraints limits = problem.Constraints;
        return problem.With(
            limits with
            {
                RiskLimits = [],
                Rules = [.. limits.Rules, .. limits.RiskLimits.Select(Tangent)],
            }
        );
    }
}
