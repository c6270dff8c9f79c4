using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// A smooth measure: its tangent at the start of the step, and its curvature. Where the measure rises far faster along
/// a step than that foretells, the tangent at its end cuts the step short, in place of a line search. Some old tangents
/// stay. They bind near the optimum only if the measure has a kink there.
/// </summary>
internal abstract class CurvedModel(Term term) : RiskModel
{
    private const int MostIdle = 6;

    // The multiplier falls by at most this factor a step, so that a limit that stops binding still steadies the next.
    private const double FastestFall = 0.1;

    private readonly List<Kink> planes = [];
    private Plane? tangent;

    // The last point whose risk was needed. A step's end becomes the next start.
    private (double[] Weights, double Risk) known = ([], 0);

    public override IEnumerable<List<Kink>> Groups => [planes];

    protected Term Term => term;

    /// <summary>The estimate of the measure's multiplier, which is 1 for an objective.</summary>
    protected double Multiplier { get; private set; } = 1;

    /// <summary>The weights at the start of the step.</summary>
    protected double[] Weights { get; private set; } = [];

    /// <summary>Their risk.</summary>
    protected double Risk { get; private set; }

    /// <summary>The scenario weights of the tangent there.</summary>
    protected double[] Tangent => tangent!.ScenarioWeights;

    /// <summary>
    /// Whether the scenario weights of the planes are needed. They are as long as a column of returns.
    /// </summary>
    protected virtual bool KeepsScenarioWeights => term.Cap is null;

    private double TotalPrice => planes.Sum(plane => plane.Price);

    public override void MoveTo(double[] point, double[] step)
    {
        Multiplier = tangent is null ? 1 : Math.Max(TotalPrice, FastestFall * Multiplier);
        Weights = point[..^1];
        Risk = RiskOf(Weights);
        IsMet = Meets(point, Risk);
        Kink.DropFurthest(planes, point, MostIdle);
        tangent = AddTangent(point, Risk);

        // The new tangent is the old one turned by the step's curvature, so it is the closer proof. Not so at a kink,
        // where several planes share the price.
        if (PricedKinks.Count() == 1)
        {
            GivePrice(tangent, TotalPrice);
        }
    }

    // Near the optimum the old tangents lie too close to the new one for a step to tell them apart.
    public override void BeginStep() => GivePrice(tangent!, TotalPrice);

    // To second order, the multiplier times the excess is at most half the curvature.
    public override bool TryCut(double[] point, double curvature)
    {
        double risk = RiskOf(point[..^1]);
        double excess = (risk - term.LevelAt(point)) / term.Problem.ReturnScale;
        if (Meets(point, risk) || Multiplier * excess <= curvature)
        {
            return false;
        }

        Kink.DropFurthest(planes, point, MostIdle);
        AddTangent(point, risk);
        return true;
    }

    public override double[] ScenarioWeights()
    {
        double[] q = new double[Tangent.Length];
        foreach (Plane plane in planes.Where(plane => plane.Price > 0).Cast<Plane>())
        {
            Kernels.AddScaled(plane.Price, plane.ScenarioWeights, q);
        }

        return q;
    }

    /// <summary>Makes one plane the only one with a price.</summary>
    protected void GivePrice(Kink chosen, double price)
    {
        foreach (Kink plane in planes)
        {
            plane.Price = plane == chosen ? price : 0;
            plane.IsHeld = plane.Price > 0;
        }
    }

    protected Plane Add(TangentPlane source)
    {
        (double[] normal, double limit) = term.KinkOf(source.Function);
        double[] q = KeepsScenarioWeights ? source.Evidence.ScenarioWeights : [];
        TensorPrimitives.Multiply(q, source.Function.Costs is null ? 0 : 1 / source.Function.Divisor, q);
        var plane = new Plane(normal, limit, q);
        planes.Add(plane);
        return plane;
    }

    protected void AddHessian(double factor, Expansion expansion, double[][] hessian, int[] assets)
    {
        ResolvedProblem problem = term.Problem;
        double[][] columns = Array.ConvertAll(assets, j => problem.Scenarios.Columns[j]);
        expansion.AddHessian(factor / problem.ReturnScale, columns, hessian, problem.Source.Options.Threads);
    }

    private bool Meets(double[] point, double risk) =>
        double.IsFinite(risk) && risk - term.LevelAt(point) <= term.ToleranceAt(risk);

    private double RiskOf(double[] weights)
    {
        if (!weights.SequenceEqual(known.Weights))
        {
            known = (weights, term.RiskOf(weights));
        }

        return known.Risk;
    }

    private Plane AddTangent(double[] point, double risk) =>
        Add(TangentPlane.At(term.Problem, term.Formulation, point[..^1], risk, Math.Max(term.LevelAt(point), 0)));

    /// <summary>A plane below the measure: the loss weighted by its scenario weights, plus a constant.</summary>
    protected sealed class Plane(double[] normal, double limit, double[] scenarioWeights) : Kink(normal, limit)
    {
        public double[] ScenarioWeights => scenarioWeights;
    }
}
