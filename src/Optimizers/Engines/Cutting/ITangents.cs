using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Cutting;

/// <summary>A convex measure and its tangent planes, at one point after another.</summary>
internal interface ITangents
{
    /// <summary>Returns the risk at the point.</summary>
    double MoveTo(double[] point);

    /// <summary>The plane at the last point. Where a riskiness is infinite, it passes above this height.</summary>
    TangentPlane Plane(double height);
}

/// <summary>The tangents of any measure, from its formulation.</summary>
internal sealed class FormulationTangents(ResolvedProblem problem, RiskMeasure measure, ScenarioFormulation formulation)
    : ITangents
{
    private double[] point = [];
    private double risk;

    public double MoveTo(double[] point)
    {
        this.point = point;
        risk = measure.Evaluate(problem.Scenarios.OutcomesOf(point));
        return risk;
    }

    public TangentPlane Plane(double height) => TangentPlane.At(problem, formulation, point, risk, height);
}
