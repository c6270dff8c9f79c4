namespace PortfolioOpt.Optimizers.Tests;

/// <summary>
/// Every objective on the bundled sample, against textbook programs for OR-Tools and gradients by plain loops.
/// </summary>
public class SampleOptimumTests
{
    private static readonly string[] Mandates = ["long only", "sectors", "130/30", "rebalance"];

    private static readonly SolveOptions Exact = new() { Exact = true, TimeLimit = TimeSpan.FromMinutes(10) };

    public static MatrixTheoryData<string, string> ObjectivesAndMandates =>
        new(Catalogue.EveryConvex.Select(objective => objective.Key), Mandates);

    public static TheoryData<string> SmoothObjectives =>
        [.. Catalogue.EveryConvex.Where(PlainRisk.IsSmooth).Select(objective => objective.Key)];

    public static TheoryData<string> LinearObjectives =>
        [.. Catalogue.ConvexNames.Where(name => !PlainRisk.IsSmooth(MeasureCatalog.Parse(name)))];

    [Theory]
    [MemberData(nameof(ObjectivesAndMandates))]
    public void AFrontierOnPartOfTheSampleIsTheTextbooks(string key, string mandate)
    {
        var objective = Catalogue.ByKey(key);
        var problem = Sample.Under(mandate, PartFor(objective));

        ConfirmFrontier(problem, objective);
    }

    [Theory]
    [Trait("Runs", "Slow")]
    [MemberData(nameof(ObjectivesAndMandates))]
    public void AFrontierOnAllAssetsIsTheTextbooks(string key, string mandate)
    {
        var objective = Catalogue.ByKey(key);
        var scenarios = NeedsFewScenarios(objective) ? Sample.Part(95, 50) : Sample.Whole;
        var problem = Sample.Under(mandate, scenarios);

        ConfirmFrontier(problem, objective);
    }

    [Theory]
    [InlineData("volatility", Engine.CriticalLine)]
    [InlineData("es", Engine.Simplex)]
    [InlineData("es", Engine.OrTools)]
    [InlineData("fh", Engine.Newton)]
    [InlineData("entropic-var", Engine.Newton)]
    [InlineData("max-drawdown", Engine.CuttingPlanes)]
    public void EachConvexEngineFindsTheTextbookOptimumOnTheWholeSample(string name, Engine engine)
    {
        var problem = Sample.Under("sectors", Sample.Whole, new() { UseReferenceEngine = engine == Engine.OrTools });

        var portfolio = problem.Optimize(MeasureCatalog.Parse(name), ReturnTarget.AtLeast(0.003));

        Assert.Equal(engine, portfolio.Engine);
        Textbook.ConfirmOptimal(problem, portfolio);
    }

    [Theory]
    [MemberData(nameof(SmoothObjectives))]
    public void TheLeastSmoothRiskMeetsTheKktConditions(string key)
    {
        var objective = Catalogue.ByKey(key);

        double[] weights = [.. new PortfolioProblem(Sample.Whole).Optimize(objective).Weights.Values];

        // Every held asset has the same marginal risk, which is the price of the budget, and no other asset has less.
        double[] gradient = new PlainRisk(Sample.Whole, weights).Gradient(objective);
        double price = PlainLoops.Dot(gradient, weights);
        double tolerance = 1e-6 * gradient.Max(Math.Abs);
        Assert.InRange(weights.Count(weight => weight > 0), 5, 60);
        foreach (var (weight, marginal) in weights.Zip(gradient))
        {
            Assert.InRange(marginal - price, -tolerance, weight > 0 ? tolerance : double.PositiveInfinity);
        }
    }

    [Theory]
    [MemberData(nameof(LinearObjectives))]
    public void TheReferenceEngineFindsTheTextbookOptimum(string name)
    {
        var objective = MeasureCatalog.Parse(name);
        var problem = Sample.Under("130/30", PartFor(objective), new() { UseReferenceEngine = true });

        Textbook.ConfirmOptimal(problem, problem.Optimize(objective));
    }

    [Theory]
    [InlineData("es", "max-drawdown")]
    [InlineData("mad", "worst")]
    [InlineData("cdar", "expectile")]
    [InlineData("semideviation", "es")]
    [InlineData("volatility", "cdar")]
    public void UnderARiskLimitTheOptimumIsTheTextbooks(string name, string limitedName)
    {
        var objective = MeasureCatalog.Parse(name);
        var limited = MeasureCatalog.Parse(limitedName);
        var free = new PortfolioProblem(PartFor(objective));
        var unlimited = free.Optimize(objective);
        double halfway = (free.Optimize(limited).Risk + free.RiskOf(limited, unlimited.Weights)) / 2;
        var problem = new PortfolioProblem(free.Scenarios)
        {
            Constraints = new() { RiskLimits = [new(limited, halfway)] },
        };

        var portfolio = problem.Optimize(objective);

        Assert.True(portfolio.Risk > 1.001 * unlimited.Risk);
        Textbook.ConfirmOptimal(problem, portfolio);
    }

    [Theory]
    [InlineData("es")]
    [InlineData("mad")]
    [InlineData("cdar")]
    public void EachGoalIsTheTextbooks(string name)
    {
        const double RiskFree = 0.0005;
        const double Aversion = 0.1;
        var objective = MeasureCatalog.Parse(name);
        var problem = Sample.Under("sectors", PartFor(objective));
        double cap = 1.1 * problem.Optimize(objective).Risk;
        var capped = new PortfolioProblem(problem.Scenarios)
        {
            Constraints = problem.Constraints with { RiskLimits = [new(objective, cap)] },
        };

        var mostReturn = problem.Optimize(objective, Goal.MostReturn(cap));
        var utility = problem.Optimize(objective, Goal.Utility(Aversion));
        var bestRatio = problem.Optimize(objective, Goal.BestRatio(RiskFree));

        Assert.All([mostReturn, utility, bestRatio], portfolio => Textbook.ConfirmFigures(problem, portfolio));
        Close.To(TextbookProgram.HighestMean(capped), mostReturn.Mean, 1e-7);
        double highestUtility = TextbookProgram.HighestUtility(problem, objective, Aversion);
        Close.To(highestUtility, utility.Mean - (Aversion * utility.Risk), 0, 1e-9);

        // A ratio is the best exactly if no portfolio has mean - ratio · risk above the risk-free rate.
        double ratio = (bestRatio.Mean - RiskFree) / bestRatio.Risk;
        Close.To(RiskFree, TextbookProgram.HighestUtility(problem, objective, ratio), 0, 1e-9);
    }

    [Theory]
    [InlineData("long only")]
    [InlineData("rebalance")]
    public void VarIsThatOfTheTextbookMixedIntegerProgram(string mandate)
    {
        var scenarios = Sample.Part(8, 50);
        var problem = Sample.Under(mandate, scenarios);
        double least = TextbookProgram.LeastRisk(problem, new ValueAtRisk());

        var proven = Sample.Under(mandate, scenarios, Exact).Optimize(new ValueAtRisk());
        var searched = problem.Optimize(new ValueAtRisk());

        Assert.Equal((Engine.Milp, Engine.Search), (proven.Engine, searched.Engine));
        Assert.All([proven, searched], portfolio => Textbook.ConfirmFigures(problem, portfolio));
        Expect.Proven(proven);
        Close.To(least, proven.Risk, 1e-7);
        Close.To(least, searched.Risk, 0.01);
        Assert.InRange(searched.LowerBound, double.MinValue, least);
    }

    [Theory]
    [InlineData("es", 0)]
    [InlineData("es", -0.2)]
    [InlineData("mad", 0)]
    [InlineData("max-drawdown", 0)]
    public void HoldingsAreThoseOfTheTextbookMixedIntegerProgram(string name, double minWeight)
    {
        var objective = MeasureCatalog.Parse(name);
        var limits = new Constraints
        {
            MinWeight = minWeight,
            MaxAssets = 4,
            MinHolding = 0.15,
        };
        var problem = new PortfolioProblem(Sample.Part(12, 80)) { Constraints = limits };
        var toProve = new PortfolioProblem(problem.Scenarios) { Constraints = limits, Options = Exact };
        double least = TextbookProgram.LeastRisk(problem, objective);

        var proven = toProve.Optimize(objective);
        var searched = problem.Optimize(objective);

        Assert.All([proven, searched], portfolio => Textbook.ConfirmFigures(problem, portfolio));
        Expect.Proven(proven);
        Close.To(least, proven.Risk, 1e-7);
        Close.To(least, searched.Risk, 0.01);
        Assert.InRange(searched.LowerBound, double.MinValue, least * (1 + 1e-7));
    }

    // The textbook program of an exponential spectrum has a row for each pair of scenarios.
    private static bool NeedsFewScenarios(RiskMeasure objective) => objective is Spectral { Aversion: not null };

    private static ScenarioSet PartFor(RiskMeasure objective) =>
        Sample.Part(25, NeedsFewScenarios(objective) ? 26 : 208);

    private static void ConfirmFrontier(PortfolioProblem problem, RiskMeasure objective)
    {
        var points = problem.Frontier(objective, 3).Points;

        Assert.Equal(3, points.Count);
        Textbook.ConfirmOptimal(problem, points[0]);
        Textbook.ConfirmOptimal(problem, points[1]);
        Textbook.ConfirmFigures(problem, points[2]);
        Close.To(TextbookProgram.HighestMean(problem), points[2].Mean, 1e-9);
    }
}
