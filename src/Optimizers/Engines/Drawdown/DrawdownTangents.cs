using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Drawdown;

/// <summary>CDaR and its tangent from one path and one selection. With α = 0 it is the maximum drawdown.</summary>
internal sealed class DrawdownTangents(ResolvedProblem problem, double alpha) : ITangents
{
    private readonly DrawdownPath path = new(problem);
    private readonly WeightedLosses losses = new(problem.Scenarios);
    private double boundary;

    public double MoveTo(double[] point)
    {
        path.MoveTo(point);
        LowerTail tail = path.Tail(alpha);
        boundary = tail.Boundary;
        return (alpha > 0 ? tail.Shortfall / alpha : 0) - boundary;
    }

    public TangentPlane Plane(double height)
    {
        double[] q = DrawdownFormulation.TangentOf(path.Falls, problem.Scenarios.Probabilities, alpha, boundary);
        double[] costs = losses.Under(q, problem.Source.Options.Threads);
        return new TangentPlane(new Certificate { ScenarioWeights = q }, new Minorant(costs));
    }
}
