using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Cutting;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// Any convex measure, as the highest of its tangent planes. They stay valid from one target to the next.
/// </summary>
internal sealed class PlaneModel(Term term) : RiskModel
{
    // Planes are added until they are off by this share of the step's own curvature.
    private const double CutShare = 0.02;

    private const int MostIdle = 30;

    private readonly List<Kink> planes = [];

    public override IEnumerable<List<Kink>> Groups => [planes];

    public override void MoveTo(double[] point, double[] step)
    {
        if (planes.Count == 0 && term.Cap is null)
        {
            Add(point, term.RiskOf(point[..^1]));
        }
    }

    public override bool TryCut(double[] point, double curvature)
    {
        double risk = term.RiskOf(point[..^1]);
        double excess = risk - term.LevelAt(point);
        IsMet = excess <= term.ToleranceAt(risk);
        if (IsMet || excess <= CutShare * curvature * term.Problem.ReturnScale)
        {
            return false;
        }

        Kink.DropFurthest(planes, point, MostIdle);
        Add(point, risk);
        return true;
    }

    // A plane keeps its point and not its scenario weights, which could outgrow the returns.
    public override double[] ScenarioWeights()
    {
        double[] q = new double[term.Problem.Scenarios.Count];
        foreach (Plane plane in planes.Where(plane => plane.Price > 0).Cast<Plane>())
        {
            double[] tangent = term.Formulation.Touch(plane.Weights, plane.Risk).ScenarioWeights;
            Kernels.AddScaled(plane.Price / plane.Divisor, tangent, q);
        }

        return q;
    }

    private void Add(double[] point, double risk)
    {
        double[] weights = point[..^1];
        Minorant function = TangentPlane.At(term.Problem, term.Formulation, weights, risk, risk).Function;
        (double[] normal, double limit) = term.KinkOf(function);
        planes.Add(new Plane(normal, limit, weights, risk, function.Divisor));
    }

    private sealed class Plane(double[] normal, double limit, double[] weights, double risk, double divisor)
        : Kink(normal, limit)
    {
        public double[] Weights => weights;

        public double Risk => risk;

        public double Divisor => divisor;
    }
}
