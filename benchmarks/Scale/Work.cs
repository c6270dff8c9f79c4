using PortfolioOpt.Measures;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Benchmarks.Scale;

/// <summary>A frontier, or with one point the least-risk portfolio, on factor scenarios.</summary>
public sealed record Work(string Objective, int Assets, int Scenarios, int Points = 50)
{
    public ScenarioSet Draw() => FactorScenarios.Draw(Assets, Scenarios);

    /// <summary>Starts from the scenarios, and includes the check of each point.</summary>
    public Frontier Solve(ScenarioSet scenarios, Constraints? constraints = null)
    {
        var problem = new PortfolioProblem(scenarios) { Constraints = constraints ?? Constraints.LongOnly };
        return Proven(problem.Frontier(MeasureCatalog.Parse(Objective), Points));
    }

    /// <summary>A time means nothing if an answer is not proven.</summary>
    public static Frontier Proven(Frontier frontier) =>
        frontier.Points.All(point => point.Status == SolveStatus.Optimal)
            ? frontier
            : throw new InvalidOperationException("A point is not proven.");

    public override string ToString() => $"{Objective} {Assets}x{Scenarios} {Points}";
}
