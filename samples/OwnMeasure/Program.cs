using OwnMeasure;
using PortfolioOpt.Analysis;
using PortfolioOpt.Data;
using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Axioms;
using PortfolioOpt.Optimizers;

// A row per scenario and a column per asset. The figures are invented.
double[,] returns =
{
    { 0.042, 0.004, -0.011 },
    { -0.061, 0.009, 0.034 },
    { 0.035, -0.006, 0.008 },
    { 0.018, 0.003, -0.027 },
    { -0.024, -0.008, 0.015 },
    { 0.057, 0.002, -0.004 },
    { -0.012, 0.007, -0.009 },
    { 0.029, 0.001, 0.021 },
};
var scenarios = new ScenarioSet(["Stocks", "Bonds", "Gold"], returns);
var problem = new PortfolioProblem(scenarios) { Constraints = Constraints.LongOnly with { MaxWeight = 0.7 } };
var own = new MeanLoss();

// The built-in measures are minimised. Any measure can judge the portfolios.
foreach (Portfolio point in problem.Frontier(new ExpectedShortfall(0.25), points: 4).Points)
{
    string weights = string.Join(", ", point.Weights.Select(weight => $"{weight.Key} {weight.Value:P0}"));
    Console.WriteLine(
        $"mean {point.Mean:P2}, ES {point.Risk:P2} ({point.Status}), "
            + $"{own.Key} {problem.RiskOf(own, point.Weights):P2}: {weights}"
    );
}

// The proof of a least VaR comes from OR-Tools.
var exact = new PortfolioProblem(scenarios) { Options = new SolveOptions { Exact = true } };
Portfolio proven = exact.Optimize(new ValueAtRisk(0.25));
Console.WriteLine($"least VaR {proven.Risk:P2} ({proven.Status})");

// What holding more of the bundled sample's assets does for the measure.
var market = new PortfolioProblem(SampleData.Read().Scenarios);
foreach (HoldingsRisk size in HoldingsRisk.Curve(market, [own]).Take(3))
{
    Console.WriteLine($"{size.Holdings} holding(s): median {own.Key} {size.Bands[0].Median:P2}");
}

foreach (AxiomResult result in new AxiomSearch().Test(own))
{
    Console.WriteLine($"{result.Axiom}: {result.Counterexample?.Statement ?? "no counterexample found"}");
}
