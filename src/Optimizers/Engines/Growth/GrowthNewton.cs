using System.Numerics.Tensors;
using MathNet.Numerics;
using PortfolioOpt.Measures.Numerics;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Smooth;

namespace PortfolioOpt.Optimizers.Engines.Growth;

/// <summary>
/// Primal-dual Newton steps for the least R at which the wealth z = R + X has a geometric mean of R. For the right λ
/// that point minimises R - λ E log z, whose dual weights obey q z = λ p. So each step is a Newton step on that
/// barrier, with λ chosen to meet the equation to first order.
/// </summary>
internal sealed class GrowthNewton
{
    /// <summary>Above this <see cref="Margin"/>, no scenario is so near ruin that the steps are delicate.</summary>
    public const double ClearMargin = 1e-3;

    private const int MostSteps = 400;
    private const int StepsPerPricing = 10;

    // A solve that takes more steps than this goes on with exact Hessians.
    private const int MostInexactSteps = 20;

    // The share of the gap that an inexact Hessian may leave. The error in the weights is only its square root.
    private const double HessianShare = 1e-5;

    // λ changes only at points that one step of at most this relative size takes to the barrier's optimum.
    private const double CentredStep = 0.5;

    // The largest factor by which a dual weight, or the least probability, falls in one step.
    private const double LargestShrink = 10;

    // λ / R is about the dual weight of all scenarios but the worst. Up to this, they hardly move the optimum.
    private const double SmallLambda = 0.1;

    private readonly ResolvedProblem problem;
    private readonly bool isExact;
    private readonly CancellationToken token;

    // For each scenario: its probability, the portfolio's return, the wealth after that return, and the dual weight.
    private readonly double[] p;
    private readonly double[] x;
    private readonly double[] z;
    private readonly double[] q;

    // The barrier's pull on each scenario per unit of λ, p / z, and the curvature that the model gives it, about q / z.
    private readonly double[] pull;
    private readonly double[] curvatures;
    private readonly CurvatureSource curvatureSource;

    // The full Newton step: the change in the return, and the dual weights after it. The change in R is kept apart,
    // since it can be so much larger that their sum would lose the mean.
    private readonly double[] xChange;
    private readonly double[] nextQ;
    private double wealthChange;

    private WorkingSet working;
    private DampedNewton damping = new();
    private double wealth;
    private double lambda;

    // A scenario with almost no probability would hardly be felt before z reached 0, so the barrier gives it
    // at least this probability, which falls as the steps converge.
    private double leastProbability;

    /// <param name="problem">The problem.</param>
    /// <param name="isExact">Whether every step sums its Hessian over all scenarios.</param>
    /// <param name="token">Cancels a solve.</param>
    public GrowthNewton(ResolvedProblem problem, bool isExact, CancellationToken token)
    {
        this.problem = problem;
        this.token = token;
        working = new WorkingSet(problem);
        int count = problem.Scenarios.Count;
        p = problem.Scenarios.IsSample
            ? [.. Enumerable.Repeat(1.0 / count, count)]
            : problem.Scenarios.Probabilities.ToArray();
        x = new double[count];
        z = new double[count];
        q = new double[count];
        pull = new double[count];
        curvatures = new double[count];
        curvatureSource = new CurvatureSource(problem);
        this.isExact = isExact;
        xChange = new double[count];
        nextQ = new double[count];
        Weights = new double[problem.Region.AssetCount];
    }

    public double[] Weights { get; }

    /// <summary>Whether the last steps ended at an optimum above the floor.</summary>
    public bool IsAtOptimum { get; private set; }

    /// <summary>The least wealth that any scenario leaves, as a share of R.</summary>
    public double Margin => TensorPrimitives.Min<double>(z) / wealth;

    /// <summary>Starts from feasible weights whose riskiness is finite.</summary>
    public void Start(double[] weights)
    {
        Outcomes outcomes = problem.Scenarios.OutcomesOf(weights);
        double riskiness = new FosterHart().Evaluate(outcomes);
        double startWealth = Math.Max(riskiness, outcomes.WorstLoss * (1 + Tolerance.NewtonGap));
        Begin(weights, outcomes, startWealth, lambdaPerWealth: null);
    }

    /// <summary>
    /// Starts from the minimax portfolio and its dual weights, which are nearly those of the optimum if λ is small and
    /// no scenarios tie. Otherwise false, with nothing changed.
    /// </summary>
    public bool TryStartFromMinimax(Candidate minimax, Outcomes outcomes)
    {
        double[] duals = minimax.Certificate.ScenarioWeights;
        double riskiness = new FosterHart().Evaluate(outcomes);

        // The λ at which z = λ p / q has, among the worst scenarios, the geometric mean that z has now.
        int[] worst = [.. Enumerable.Range(0, p.Length).Where(s => duals[s] > 0)];
        double logRatio = worst.Sum(s => p[s] * Math.Log(duals[s] / p[s])) / worst.Sum(s => p[s]);
        double lambdaPerWealth = (1 - (outcomes.WorstLoss / riskiness)) * Math.Exp(logRatio);

        // The simplex gives the whole weight of tied scenarios to one of them, and the optimum spreads it.
        double tiedFrom = -outcomes.WorstLoss * (1 - Tolerance.NewtonGap);
        bool hasTies = outcomes.Values.ToArray().Count(value => value <= tiedFrom) > worst.Length;
        if (hasTies || lambdaPerWealth is not (> 0 and < SmallLambda))
        {
            return false;
        }

        Begin(minimax.Weights, outcomes, riskiness, lambdaPerWealth);
        Array.ForEach(worst, s => q[s] = duals[s]);
        return true;
    }

    /// <summary>Starts from feasible weights near the last optimum.</summary>
    public void Resume(double[] weights, Outcomes outcomes, double riskiness)
    {
        // Near the worst loss, the riskiness of the new weights is a poor guide to λ and to the least z. As shares of
        // the wealth, both change slowly along a frontier, so they are taken from the last optimum.
        double margin = Math.Clamp(Margin, Tolerance.NewtonGap, Tolerance.NewtonStep);
        Begin(weights, outcomes, Math.Max(riskiness, outcomes.WorstLoss * (1 + margin)), lambda / wealth);
    }

    /// <summary>
    /// Steps to the optimum and returns its dual solution, or null if the optimum is the floor, whose own certificate
    /// then serves.
    /// </summary>
    /// <param name="region">The constraints, which the weights meet.</param>
    /// <param name="floor">The least worst loss in the region, or 0 if that is not known.</param>
    /// <param name="lastStep">The relative size of a step after which to stop.</param>
    /// <param name="mostSteps">The steps after which to give up, short of the optimum.</param>
    public Certificate? Minimise(Region region, double floor, double lastStep, int mostSteps = MostSteps)
    {
        bool isPriced = false;
        for (int step = 1; ; step++)
        {
            token.ThrowIfCancellationRequested();
            LogGrowth growth = wealth > floor ? LogGrowth.Of(x, p, wealth) : default;
            if (wealth <= floor * (1 + Tolerance.NewtonGap) && growth.Rate >= 0)
            {
                return null;
            }

            NewtonModel model = BuildModel(region, Weights, isExact || step > MostInexactSteps);

            // Until the step sets the next dual weights, their array holds the rise in xChange per unit of λ.
            double[] xPerLambda = nextQ;
            model.WriteChanges(xChange, xPerLambda);
            wealthChange = model.WealthChange;
            double size = SizeOfFullStep();
            bool isCentred = size <= CentredStep;
            if (isCentred)
            {
                double before = lambda;
                ChooseLambda(model, growth, xPerLambda);
                size = Math.Max(SizeOfFullStep(), Math.Abs(lambda - before) / lambda);
            }

            double hessianError = HessianError();
            bool isShort = size <= CentredStep;
            Step(model, isShort ? 1 : BarrierSearch.Length(z, xChange, wealthChange, pull, lambda));
            double gapTolerance = Tolerance.NewtonGap * Math.Abs(wealth - lambda);

            // Pricing reads every asset. Once it finds none to add, it runs only every few steps and at the last.
            bool skipsPricing = isPriced && size > lastStep && step % StepsPerPricing != 0;
            isPriced =
                skipsPricing || working.Price(region, Weights, nextQ, model.Program.RowPrices, gapTolerance / 100);
            bool isDistorted = CountRaisedProbabilities() * leastProbability * lambda > gapTolerance;
            bool isAccurate = model.Program.RidgeError <= gapTolerance && hessianError <= HessianShare * gapTolerance;
            bool hasConverged = size <= lastStep && isPriced && !isDistorted && isAccurate;
            if (hasConverged || step == mostSteps)
            {
                IsAtOptimum = step < mostSteps;
                return new Certificate { ScenarioWeights = nextQ, RowPrices = model.Program.RowPrices };
            }

            if (isDistorted && isCentred)
            {
                leastProbability /= LargestShrink;
            }
        }
    }

    /// <summary>From the optimum of one region, a full Newton step into another.</summary>
    /// <param name="region">The other region.</param>
    /// <param name="feasible">Any weights in it.</param>
    public double[] Predict(Region region, double[] feasible)
    {
        NewtonModel model = BuildModel(region, feasible, isExact);
        double[] predicted = [.. Weights];
        model.Program.Move(predicted, 1);
        return region.Snap(predicted);
    }

    // If no λ per wealth is given, λ is that at which the dual weights sum to 1.
    private void Begin(double[] weights, Outcomes outcomes, double startWealth, double? lambdaPerWealth)
    {
        weights.CopyTo(Weights, 0);
        outcomes.Values.CopyTo(x);
        wealth = startWealth;
        leastProbability = 0.1 / x.Length;
        working = new WorkingSet(problem);
        damping = new DampedNewton();
        IsAtOptimum = false;
        TensorPrimitives.Add(x, wealth, z);
        TensorPrimitives.Divide<double>(p, z, q);
        lambda = (lambdaPerWealth * wealth) ?? (1 / TensorPrimitives.Sum<double>(q));
        SetPull();
        TensorPrimitives.Multiply(pull, lambda, q);
    }

    private NewtonModel BuildModel(Region region, double[] feasible, bool sumsAll)
    {
        SetPull();

        TensorPrimitives.Divide<double>(q, z, curvatures);
        int[] assets = working.Choose(Weights, feasible);
        Curvature curvature = curvatureSource.Of(assets, curvatures, scratch: xChange, sumsAll);
        return new NewtonModel(problem, region, assets, Weights, feasible, curvature, pull, lambda, token);
    }

    private void SetPull()
    {
        TensorPrimitives.MaxNumber(p, leastProbability, pull);
        TensorPrimitives.Divide<double>(pull, z, pull);
    }

    private int CountRaisedProbabilities()
    {
        int raised = 0;
        foreach (double probability in problem.Scenarios.Probabilities)
        {
            raised += probability < leastProbability ? 1 : 0;
        }

        return raised;
    }

    // Solves geometric mean(z) - R = 0 to first order, and the model again for that λ.
    private void ChooseLambda(NewtonModel model, LogGrowth growth, double[] xPerLambda)
    {
        // The geometric mean is R e^rate and the harmonic mean R / (1 - share). Their ratio less 1 is the slope in R.
        double geometric = wealth * Math.Exp(growth.Rate);
        double slope = Logarithms.ExpM1(growth.Rate + SpecialFunctions.Log1p(-growth.Share));

        // The change in geometric mean(z) - R, to first order, for some changes in the returns and in R.
        double Rise(double[] changes, double changeInWealth)
        {
            double relative = 0;
            for (int s = 0; s < z.Length; s++)
            {
                relative += p[s] * changes[s] / z[s];
            }

            return (geometric * relative) + (slope * changeInWealth);
        }

        double excess = (wealth * Logarithms.ExpM1(growth.Rate)) + Rise(xChange, wealthChange);
        double risePerLambda = Rise(xPerLambda, model.WealthPerLambda);
        double wanted = lambda - (excess / Math.Max(risePerLambda, double.Epsilon));
        lambda = damping.Next(lambda, wanted);
        model.ChangeLambda(lambda, xChange, Margin > ClearMargin ? xPerLambda : null, token);
        wealthChange = model.WealthChange;
    }

    private double ZChange(int s) => xChange[s] + wealthChange;

    // The dual weight of a scenario after the full step.
    private double NextWeight(int s) => (lambda * pull[s]) - (curvatures[s] * ZChange(s));

    // The largest relative change that the full step makes in any z or q.
    private double SizeOfFullStep()
    {
        double size = 0;
        for (int s = 0; s < z.Length; s++)
        {
            double primal = ZChange(s) / z[s];
            double dual = (NextWeight(s) / q[s]) - 1;
            size = double.MaxNative(size, double.MaxNative(Math.Abs(primal), Math.Abs(dual)));
        }

        return size;
    }

    // The gap that the full step leaves because the model's curvatures are not q / z: ½ λ E[(error in q / q)²].
    private double HessianError()
    {
        double sum = 0;
        for (int s = 0; s < z.Length && !curvatureSource.WasExact; s++)
        {
            double error = (curvatures[s] - (q[s] / z[s])) * ZChange(s);
            sum += error * error * z[s] / pull[s];
        }

        return sum / (2 * lambda);
    }

    private void Step(NewtonModel model, double length)
    {
        model.Program.Move(Weights, length);
        problem.Region.Snap(Weights);

        wealth += length * wealthChange;
        double leastReturn = -wealth * (1 - Tolerance.Rounding);
        for (int s = 0; s < z.Length; s++)
        {
            double barrierWeight = lambda * pull[s] * z[s];
            nextQ[s] = NextWeight(s);
            z[s] += length * ZChange(s);
            x[s] = double.MaxNative(x[s] + (length * xChange[s]), leastReturn);
            q[s] = double.MaxNative(nextQ[s], barrierWeight / z[s] / LargestShrink);
        }
    }
}
