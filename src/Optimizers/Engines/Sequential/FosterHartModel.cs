using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Cutting;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// Foster-Hart riskiness R. It is at least the worst loss, which gives the step a wall in every scenario. Near a wall
/// the tangent q, in proportion to p / (R + X), changes too fast for Newton's method and has few correct digits. So the
/// curvature q / (R + X) and the proof take q from the last step's dual solution, as a primal-dual method does.
/// </summary>
internal sealed class FosterHartModel(Term term, double[] costs) : CurvedModel(term)
{
    // A scenario's dual weight falls by at most this factor a step.
    private const double FastestFall = 0.01;

    // Closer to a wall than this share of R, the wall alone is exact enough.
    private const double LeastWealth = 1e-10;

    private readonly TailModel walls = new(term.Problem, TailForm.WorstLoss(term.Cap), costs);
    private double[]? duals;
    private Expansion? expansion;

    public override IEnumerable<List<Kink>> Groups => [.. base.Groups, .. walls.Groups];

    protected override bool KeepsScenarioWeights => true;

    public override void MoveTo(double[] point, double[] step)
    {
        double[]? proposed = DualsAfter(step[..^1]);
        base.MoveTo(point, step);
        walls.MoveTo(point, step);
        if (proposed is not null)
        {
            TensorPrimitives.Multiply(duals, FastestFall, duals);
            TensorPrimitives.Max<double>(duals, proposed, duals);
            ProveWith(proposed);
        }

        expansion = Risk > 0 && double.IsFinite(Risk) ? Expand() : null;
    }

    public override void AddCurvature(double[][] hessian, int[] assets)
    {
        if (expansion is not null)
        {
            AddHessian(1, expansion, hessian, assets);
        }
    }

    public override bool TryCut(double[] point, double curvature) =>
        walls.TryCut(point, curvature) || base.TryCut(point, curvature);

    public override double[] ScenarioWeights()
    {
        double[] q = walls.ScenarioWeights();
        Kernels.AddScaled(1, base.ScenarioWeights(), q);
        return q;
    }

    // The duals hold the multiplier, and so do these curvatures.
    private Expansion Expand()
    {
        Outcomes outcomes = Term.Problem.Scenarios.OutcomesOf(Weights);
        duals ??= [.. Tangent];
        double[] curvatures = new double[duals.Length];
        for (int s = 0; s < curvatures.Length; s++)
        {
            double wealth = Risk + outcomes.Values[s];
            curvatures[s] = wealth > LeastWealth * Risk ? duals[s] / wealth : 0;
        }

        return new Expansion(Tangent, curvatures) { FreeMove = FreeMove.Scaling(outcomes, Tangent, Risk) };
    }

    // The scenario weights whose weighted loss is the slope of the model at the end of the step, times the multiplier.
    private double[]? DualsAfter(double[] step)
    {
        if (expansion is not { FreeMove: { } scaling })
        {
            return null;
        }

        double[] pull = expansion.Residual(Term.Problem.Scenarios.OutcomesOf(step).Values.ToArray());
        TensorPrimitives.Multiply<double>(pull, expansion.Curvatures, pull);
        double[] q = ScenarioWeights();
        Kernels.AddScaled(-1, pull, q);
        Kernels.AddScaled(Kernels.Dot(pull, scaling.Change) / scaling.Divisor, scaling.Weights, q);
        return q;
    }

    // Any positive scenario weights give a plane below R. Theirs stands for the tangents and the walls together.
    private void ProveWith(double[] q)
    {
        if (!(TensorPrimitives.Min<double>(q) > 0) || !PricedKinks.Any())
        {
            return;
        }

        var evidence = new Certificate { ScenarioWeights = q };
        Minorant function = Term.Formulation.Below(new Candidate(Weights, evidence, Engine.Newton));
        if (function.Costs is not null)
        {
            GivePrice(Add(new TangentPlane(evidence, function)), function.Divisor);
            foreach (Kink wall in walls.PricedKinks)
            {
                wall.Price = 0;
                wall.IsHeld = false;
            }
        }
    }
}
