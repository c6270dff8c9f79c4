using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Cutting;

/// <summary>
/// A linear function below a convex measure that touches it at one point, with the evidence that gives it.
/// </summary>
internal readonly record struct TangentPlane(Certificate Evidence, Minorant Function)
{
    // A riskiness this many times the losses has a mean of nearly 0, and its tangent cuts off nearly nothing.
    private const double Vast = 1e3;

    /// <param name="problem">The problem.</param>
    /// <param name="formulation">The measure.</param>
    /// <param name="point">The weights.</param>
    /// <param name="risk">Their risk.</param>
    /// <param name="height">
    /// Where a riskiness is infinite or vast, the plane does not touch it, and passes above this height.
    /// </param>
    public static TangentPlane At(
        ResolvedProblem problem,
        Formulation formulation,
        double[] point,
        double risk,
        double height
    )
    {
        TangentPlane Of(Certificate evidence) =>
            new(evidence, formulation.Below(new Candidate(point, evidence, Engine.CuttingPlanes)));
        double ceiling = formulation.IsRiskiness
            ? 2 * Math.Max(height, problem.Scenarios.OutcomesOf(point).WorstLoss)
            : risk;
        double level = risk > Vast * ceiling ? ceiling : risk;
        TangentPlane plane = Of(formulation.Touch(point, level));
        if (!formulation.BoundsWorstLoss || plane.HeightAt(point) >= level * (1 - Tolerance.Feasibility))
        {
            return plane;
        }

        // Where the worst scenario is unlikely, the riskiness is above its loss by less than a double can show. The
        // plane is then that loss.
        double[] q = new double[problem.Scenarios.Count];
        q[TensorPrimitives.IndexOfMin(problem.Scenarios.OutcomesOf(point).Values)] = 1;
        TangentPlane worst = Of(new Certificate { ScenarioWeights = q });
        return worst.HeightAt(point) > plane.HeightAt(point) ? worst : plane;
    }

    public double HeightAt(double[] point) =>
        Function.Costs is null
            ? Function.Constant
            : (Kernels.Dot(Function.Costs, point) + Function.Constant) / Function.Divisor;
}
