using PortfolioOpt.Data;
using static PortfolioOpt.Optimizers.Tests.RealData;

namespace PortfolioOpt.Optimizers.Tests;

/// <summary>Optima that other solvers found, and published frontiers.</summary>
[Trait("Runs", "Slow")]
public class ReferenceTests
{
    [Theory]
    [InlineData("volatility", Engine.CriticalLine)]
    [InlineData("es:0.05", Engine.Simplex)]
    [InlineData("es:0.05", Engine.OrTools)]
    [InlineData("fh", Engine.Newton)]
    [InlineData("expectile:0.05", Engine.Simplex)]
    [InlineData("mad", Engine.Simplex)]
    [InlineData("worst", Engine.Simplex)]
    [InlineData("semideviation", Engine.Newton)]
    [InlineData("aumann-serrano", Engine.Newton)]
    [InlineData("entropic:10", Engine.Newton)]
    [InlineData("entropic-var:0.05", Engine.Newton)]
    [InlineData("cdar:0.05", Engine.CuttingPlanes)]
    public void EveryReferenceOptimumIsMetAndProven(string objective, Engine engine)
    {
        var rows = Rows("reference-optima.csv").Where(row => row[1] == objective).ToList();
        Assert.Equal(objective == "entropic-var:0.05" ? 7 : 8, rows.Count);
        // The columns are the file, the objective, the least and largest weight, the target and the least risk.
        foreach (var row in rows)
        {
            var problem = new PortfolioProblem(Scenarios(row[0]))
            {
                Constraints = new() { MinWeight = Number(row[2]), MaxWeight = Number(row[3]) },
                Options = new() { UseReferenceEngine = engine == Engine.OrTools },
            };

            var portfolio = problem.Optimize(
                MeasureCatalog.Parse(objective),
                row[4] == "" ? null : ReturnTarget.AtLeast(Number(row[4]))
            );

            Close.To(Number(row[5]), portfolio.Risk, 1e-6, context: string.Join(',', row));
            Expect.Proven(portfolio);
            Assert.Equal(engine, portfolio.Engine);
        }
    }

    [Theory]
    [InlineData("ftse")]
    [InlineData("hangseng")]
    public void ThePublishedFrontierIsMetAtEveryPoint(string market)
    {
        var published = Rows($"orlib-{market}-frontier.csv");
        var problem = new PortfolioProblem(
            AssetVectorFile.Read(Path($"orlib-{market}-means.csv")),
            CovarianceFile.Read(Path($"orlib-{market}-covariance.csv"))
        );

        var frontier = problem.Frontier(
            new Volatility(),
            [.. published.Select(row => ReturnTarget.Exactly(Number(row[0])))]
        );

        Assert.Equal(2000, frontier.Points.Count);
        foreach (var (row, point) in published.Zip(frontier.Points))
        {
            Close.To(Number(row[1]), point.Risk * point.Risk, 1e-5, context: row[0]);
            Expect.Proven(point);
        }
    }

    [Theory]
    [InlineData(Ftse)]
    [InlineData(DowJones)]
    public void ConvexFrontiersOnRealDataNeedNoFallback(string file)
    {
        Constraints[] mandates =
        [
            Constraints.LongOnly,
            new() { MaxWeight = 0.05 },
            new() { MinWeight = -0.1, MaxWeight = 0.2 },
            Constraints.AllowShort,
        ];
        foreach (var mandate in mandates)
        {
            var problem = new PortfolioProblem(Scenarios(file)) { Constraints = mandate };

            Assert.All(Catalogue.MainConvex, objective => Expect.AllProven(problem.Frontier(objective, 20)));
        }
    }

    [Fact]
    public void TheOtherObjectivesNeedNoFallbackOnRealData()
    {
        var problem = new PortfolioProblem(Scenarios(Ftse));

        Assert.All(Catalogue.OtherConvex, objective => Expect.AllProven(problem.Frontier(objective, 6)));
    }

    [Theory]
    [InlineData(Ftse, 110, 10, 0.02473424522)]
    [InlineData(DowJones, 210, 15, 0.01889996716)]
    public void TheSmallVarCasesAreProven(string file, int rows, int assets, double least)
    {
        var problem = new PortfolioProblem(Part(file, rows, assets))
        {
            Options = new() { Exact = true, TimeLimit = TimeSpan.FromMinutes(20) },
        };

        var portfolio = problem.Optimize(new ValueAtRisk());

        Close.To(least, portfolio.Risk, 1e-9);
        Expect.Proven(portfolio);
        Assert.Equal(Engine.Milp, portfolio.Engine);
    }

    [Theory]
    [InlineData(Ftse, 0.019608)]
    [InlineData(DowJones, 0.025001)]
    public void TheVarSearchComesWithinOnePercentOfTheBestKnownValue(string file, double bestKnown)
    {
        var portfolio = new PortfolioProblem(Scenarios(file)).Optimize(new ValueAtRisk());

        Assert.InRange(portfolio.Risk, portfolio.LowerBound, 1.01 * bestKnown);
        Assert.True(portfolio.LowerBound <= bestKnown);
        Assert.Equal(SolveStatus.Feasible, portfolio.Status);
    }

    [Theory]
    [InlineData(Ftse, 0.019608)]
    [InlineData(DowJones, 0.025001)]
    public void TenTimesTheEffortMeetsTheBestKnownVar(string file, double bestKnown)
    {
        var problem = new PortfolioProblem(Scenarios(file)) { Options = new() { Effort = 10 } };

        // The values are given to six decimals.
        Assert.InRange(problem.Optimize(new ValueAtRisk()).Risk, 0, bestKnown + 5e-7);
    }

    [Fact]
    public void TheFtseVarFrontierRisesAndStaysBelowTheShortfallPortfolios()
    {
        var problem = new PortfolioProblem(Scenarios(Ftse));
        var frontier = problem.Frontier(new ValueAtRisk());

        Assert.Equal(50, frontier.Points.Count);
        Expect.SoundVarFrontier(problem, frontier);
    }
}
