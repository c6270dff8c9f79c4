using System.Numerics.Tensors;

namespace PortfolioOpt.Optimizers.Engines.Sequential;

/// <summary>
/// Sequential quadratic programming: Newton's method on the conditions for an optimum under limits on risk. Each step
/// minimises the models of the measures, with the curvature of the objective plus that of each limit times its
/// multiplier. The point and all prices outlast a solve, so the next target is a few steps away.
/// </summary>
internal sealed class SequentialProgram
{
    private const int MostSteps = 60;
    private const int MostCutsPerVariable = 100;

    // The curvature that every variable gets, so that duplicate assets and z have some.
    private const double Ridge = 1e-7;

    // A step holds this many square matrices: the Hessian and its parts, the factors, and the slopes of its kinks.
    private const double SquareMatrices = 8;

    private readonly ResolvedProblem problem;
    private readonly RiskModel[] models;
    private readonly double[] costs;
    private readonly MovingAssets moving;
    private readonly CancellationToken token;
    private double[] point;
    private RowKinks rows = new([], null);

    /// <param name="problem">The problem.</param>
    /// <param name="models">Those of the objective, unless that is linear, and of the limits.</param>
    /// <param name="costs">The objective's linear part, which the models and the caller may change.</param>
    /// <param name="start">Weights within their bounds, and then z.</param>
    /// <param name="token">Cancels a solve.</param>
    public SequentialProgram(
        ResolvedProblem problem,
        RiskModel[] models,
        double[] costs,
        double[] start,
        CancellationToken token
    )
    {
        this.problem = problem;
        this.models = models;
        this.costs = costs;
        this.token = token;
        point = start;
        moving = new MovingAssets(problem.Region);
        Array.ForEach(models, model => model.MoveTo(start, new double[start.Length]));
    }

    public double[] Weights => point[..^1];

    private IEnumerable<List<Kink>> Groups => [rows.Kinks, .. models.SelectMany(model => model.Groups)];

    /// <summary>After a solve, the price of each of its rows, times a unit.</summary>
    public double[] RowPrices(double unit) => rows.Prices(unit);

    /// <summary>Steps to the optimum. Only a check can tell how close rounding has let it come.</summary>
    /// <param name="region">The problem's region, with or without a row for the mean.</param>
    /// <exception cref="SolveFailedException">The steps did not end, or no portfolio is within the limits.</exception>
    public void Minimise(Region region)
    {
        rows = new RowKinks(region.Rows, rows);
        moving.Reset(point);
        double lastGap = double.PositiveInfinity;
        for (int count = 0; count < MostSteps; count++)
        {
            DualActiveSet step = SolveStep();
            Take(step.WholeStep());
            DualSolution dual = DualSolution.At(point, costs, Groups, problem.Region);
            double tolerance = Math.Max(Tolerance.NewtonGap * Math.Abs(dual.Objective), Tolerance.GapFloor / 4);
            bool hasNewcomers = moving.Price(point, dual.ReducedCosts);
            bool isProven = dual.Gap <= tolerance && Array.TrueForAll(models, model => model.IsMet);
            bool isRounding = !hasNewcomers && dual.Gap >= lastGap && Kernels.Largest(step.Step) <= Tolerance.Pivot;
            if (isProven || isRounding)
            {
                return;
            }

            lastGap = dual.Gap;
        }

        throw new SolveFailedException("the steps within the risk limits reached their iteration limit");
    }

    // Where the moving assets cannot meet the kinks, others join that can.
    private DualActiveSet SolveStep()
    {
        Array.ForEach(models, model => model.BeginStep());
        while (true)
        {
            int[] variables = [.. moving.Indices, point.Length - 1];
            var step = new DualActiveSet(Hessian(), variables, point, costs, [moving.Bounds(point), .. Groups]);
            if (SolveWithCuts(step))
            {
                return step;
            }

            if (!moving.Admit(point, step.Obstacle, Tolerance.Pivot * Kernels.Largest(step.Obstacle)))
            {
                throw new SolveFailedException("no step meets the risk limits");
            }

            ForgetPrices();
        }
    }

    // Prices that have run up against an obstacle are of no use as a start.
    private void ForgetPrices()
    {
        foreach (Kink kink in Groups.SelectMany(group => group).Where(kink => double.IsInfinity(kink.Most)))
        {
            kink.Price = 0;
        }
    }

    private bool SolveWithCuts(DualActiveSet step)
    {
        double leverage = Math.Max(1, TensorPrimitives.SumOfMagnitudes<double>(Weights));
        for (int round = 0; round < MostCutsPerVariable * step.Step.Length; round++)
        {
            if (!step.Solve(token))
            {
                return false;
            }

            double[] end = After(step.WholeStep());

            // Over a step that is longer than the portfolio is large, the curvature foretells nothing.
            bool isFar = Kernels.Largest(step.Step.AsSpan(..^1)) > leverage;
            double curvature = isFar ? 0 : step.Curvature();
            bool isCut = false;
            Array.ForEach(models, model => isCut |= model.TryCut(end, curvature));
            if (!isCut)
            {
                return true;
            }
        }

        throw new SolveFailedException("the cuts of a step did not end");
    }

    // In the moving assets and then z.
    private double[][] Hessian()
    {
        int size = moving.Indices.Length + 1;
        if (!MemoryLimit.Allows(SquareMatrices * sizeof(double) * size * size))
        {
            throw new SolveFailedException("a step within the risk limits does not fit into memory");
        }

        double[][] hessian = [.. Enumerable.Range(0, size).Select(_ => new double[size])];
        Array.ForEach(models, model => model.AddCurvature(hessian, moving.Indices));
        for (int k = 0; k < size; k++)
        {
            hessian[k][k] += Ridge + (10 * Tolerance.Curvature * hessian[k][k]);
        }

        return hessian;
    }

    private double[] After(double[] step)
    {
        double[] weights = Weights;
        Kernels.AddScaled(1, step.AsSpan(..^1), weights);
        return [.. problem.Region.Snap(weights), point[^1] + step[^1]];
    }

    private void Take(double[] step)
    {
        point = After(step);
        if (Kernels.Largest(Weights) > Tolerance.LargestBox / 2)
        {
            throw new SolveFailedException("the steps within the risk limits ran away");
        }

        Array.ForEach(models, model => model.MoveTo(point, step));
    }
}
