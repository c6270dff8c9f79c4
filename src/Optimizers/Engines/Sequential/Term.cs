using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>One measure of a problem.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Measure">The measure.</param>
/// <param name="Formulation">Its tangents.</param>
/// <param name="Cap">Its limit; null for the objective.</param>
internal sealed record Term(ResolvedProblem Problem, RiskMeasure Measure, Formulation Formulation, double? Cap)
{
    /// <summary>Whether its model has curvature.</summary>
    public bool IsCurved => Formulation is VolatilityFormulation or FosterHartFormulation or SmoothFormulation;

    /// <summary>The limits of a problem, in its order.</summary>
    public static Term[] LimitsOf(ResolvedProblem problem)
    {
        Term TermOf(RiskLimit limit) =>
            new(problem, limit.Measure, ObjectiveCatalog.ToLimit(problem, limit.Measure).Formulate(problem), limit.Max);
        return [.. problem.Source.Constraints.RiskLimits.Select(TermOf)];
    }

    public double RiskOf(double[] weights) => Problem.Source.RiskOf(Measure, Problem.WeightsOf(weights));

    /// <summary>The model that makes the most of the measure's formulation.</summary>
    /// <param name="costs">The linear part of the program that the model will be in.</param>
    public RiskModel CreateModel(double[] costs) =>
        Formulation switch
        {
            VolatilityFormulation => new VolatilityModel(this),
            FosterHartFormulation => new FosterHartModel(this, costs),
            SmoothFormulation smooth => new SmoothModel(this, smooth),
            _ => new PlaneModel(this),
        };

    /// <summary>The risk that a point's kinks must stay below: the cap, or else the threshold.</summary>
    public double LevelAt(double[] point) => Cap ?? (point[^1] * Problem.ReturnScale);

    /// <summary>The error in a risk that the check does not mind.</summary>
    public double ToleranceAt(double risk) =>
        Cap is double cap
            ? Tolerance.Constraint / 4 * Math.Max(Problem.ReturnScale, Math.Abs(cap))
            : Math.Max(Tolerance.NewtonGap * Math.Abs(risk), Tolerance.GapFloor / 4 * Problem.ReturnScale);

    /// <summary>The normal and the limit of the kink that keeps a linear function below the level.</summary>
    public (double[] Normal, double Limit) KinkOf(Minorant function)
    {
        double[] normal = new double[Problem.Region.AssetCount + 1];
        normal[^1] = Cap is null ? -1 : 0;
        double constant = function.Costs is null ? function.Floor : function.Constant / function.Divisor;
        Kernels.AddScaled(1 / (function.Divisor * Problem.ReturnScale), function.Costs, normal);
        return double.IsFinite(constant)
            ? (normal, ((Cap ?? 0) - constant) / Problem.ReturnScale)
            : throw new SolveFailedException("a measure has no tangent");
    }
}
