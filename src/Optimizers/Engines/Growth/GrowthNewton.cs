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
    private const int MostSteps = 400;
    private const int StepsPerPricing = 10;
    private const int MostHalvings = 30;

    // λ changes only at points that one step of at most this relative size takes to the barrier's optimum.
    private const double CentredStep = 0.5;

    // The share of the way to z = 0 that one step may go.
    private const double ShareToBoundary = 0.9;

    // The largest factor by which a dual weight, or the least probability, falls in one step.
    private const double LargestShrink = 10;

    private readonly ResolvedProblem problem;
    private readonly CancellationToken token;

    // For each scenario: its probability, the portfolio's return, the wealth after that return, and the dual weight.
    private readonly double[] p;
    private readonly double[] x;
    private readonly double[] z;
    private readonly double[] q;

    // The barrier's pull on each scenario, λp / z, and its derivative in λ.
    private readonly double[] pull;
    private readonly double[] pullRates;

    // The full Newton step: the change in z, the dual weights after it, and the change in R.
    private readonly double[] zChange;
    private readonly double[] nextQ;
    private double wealthChange;

    private WorkingSet working;
    private DampedNewton damping = new();
    private double wealth;
    private double lambda;

    // A scenario with almost no probability would hardly be felt before z reached 0, so the barrier gives it
    // at least this probability, which falls as the steps converge.
    private double leastProbability;

    public GrowthNewton(ResolvedProblem problem, CancellationToken token)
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
        pullRates = new double[count];
        zChange = new double[count];
        nextQ = new double[count];
        Weights = new double[problem.Region.AssetCount];
    }

    public double[] Weights { get; }

    /// <summary>Whether the last steps ended at an optimum above the floor.</summary>
    public bool IsAtOptimum { get; private set; }

    /// <summary>Starts from feasible weights whose riskiness is finite.</summary>
    public void Start(double[] weights)
    {
        Outcomes outcomes = problem.Scenarios.OutcomesOf(weights);
        double riskiness = new FosterHart().Evaluate(outcomes);
        double startWealth = Math.Max(riskiness, outcomes.WorstLoss * (1 + Tolerance.NewtonGap));
        Begin(weights, outcomes, startWealth, lambdaPerWealth: null);
    }

    /// <summary>Starts from feasible weights near the last optimum.</summary>
    public void Resume(double[] weights, Outcomes outcomes, double riskiness)
    {
        // Near the worst loss, the riskiness of the new weights is a poor guide to λ and to the least z. As shares of
        // the wealth, both change slowly along a frontier, so they are taken from the last optimum.
        double margin = Math.Clamp(TensorPrimitives.Min<double>(z) / wealth, Tolerance.NewtonGap, Tolerance.NewtonStep);
        Begin(weights, outcomes, Math.Max(riskiness, outcomes.WorstLoss * (1 + margin)), lambda / wealth);
    }

    /// <summary>
    /// Steps to the optimum and returns its dual solution, or null if the optimum is the floor, whose own certificate
    /// then serves.
    /// </summary>
    /// <param name="region">The constraints, which the weights meet.</param>
    /// <param name="floor">The least worst loss in the region.</param>
    /// <param name="lastStep">The relative size of a step after which to stop.</param>
    public Certificate? Minimise(Region region, double floor, double lastStep)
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

            NewtonModel model = BuildModel(region, Weights);
            double size = ReadFullStep(model);
            bool isCentred = size <= CentredStep;
            if (isCentred)
            {
                double before = lambda;
                ChooseLambda(model, growth);
                size = Math.Max(ReadFullStep(model), Math.Abs(lambda - before) / lambda);
            }

            Step(model, length: size <= CentredStep ? 1 : DampedLength());
            double gapTolerance = Tolerance.NewtonGap * Math.Abs(wealth - lambda);

            // Pricing reads every asset. Once it finds none to add, it runs only every few steps and at the last.
            bool skipsPricing = isPriced && size > lastStep && step % StepsPerPricing != 0;
            isPriced =
                skipsPricing || working.Price(region, Weights, nextQ, model.Program.RowPrices, gapTolerance / 100);
            bool isDistorted = CountRaisedProbabilities() * leastProbability * lambda > gapTolerance;
            bool hasConverged =
                size <= lastStep && isPriced && !isDistorted && model.Program.RidgeError <= gapTolerance;
            if (hasConverged || step == MostSteps)
            {
                IsAtOptimum = step < MostSteps;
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
        NewtonModel model = BuildModel(region, feasible);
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
        pull.CopyTo(q, 0);
    }

    private NewtonModel BuildModel(Region region, double[] feasible)
    {
        SetPull();

        // The model needs the curvatures only while it is built, so they borrow the array of the step.
        double[] curvatures = zChange;
        TensorPrimitives.Divide<double>(q, z, curvatures);
        int[] assets = working.Choose(Weights, feasible);
        return new NewtonModel(problem, region, assets, Weights, feasible, curvatures, pull, token);
    }

    private void SetPull()
    {
        TensorPrimitives.MaxNumber(p, leastProbability, pullRates);
        TensorPrimitives.Divide<double>(pullRates, z, pullRates);
        TensorPrimitives.Multiply(pullRates, lambda, pull);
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
    private void ChooseLambda(NewtonModel model, LogGrowth growth)
    {
        // The geometric mean is R e^rate and the harmonic mean R / (1 - share). Their ratio less 1 is the slope in R.
        double geometric = wealth * Math.Exp(growth.Rate);
        double slope = Logarithms.ExpM1(growth.Rate + SpecialFunctions.Log1p(-growth.Share));

        // The change in geometric mean(z) - R, to first order, for the change in z that zChange holds.
        double Rise(double changeInWealth)
        {
            double relative = 0;
            for (int s = 0; s < z.Length; s++)
            {
                relative += p[s] * (zChange[s] - changeInWealth) / z[s];
            }

            return (geometric * relative) + (slope * changeInWealth);
        }

        double excess = (wealth * Logarithms.ExpM1(growth.Rate)) + Rise(wealthChange);
        double wealthPerLambda = model.Response(pullRates, zChange);
        double risePerLambda = Rise(wealthPerLambda);
        double wanted = lambda - (excess / Math.Max(risePerLambda, double.Epsilon));
        lambda = damping.Next(lambda, wanted);
        SetPull();
        model.Solve(pull, token);
    }

    // Reads the full step from the model. Returns the largest relative change that it makes in any z or q.
    private double ReadFullStep(NewtonModel model)
    {
        wealthChange = model.Changes(zChange);
        double size = 0;
        for (int s = 0; s < z.Length; s++)
        {
            double primal = zChange[s] / z[s];
            nextQ[s] = pull[s] - (q[s] * primal);
            double dual = (nextQ[s] / q[s]) - 1;
            size = double.MaxNative(size, double.MaxNative(Math.Abs(primal), Math.Abs(dual)));
        }

        return size;
    }

    private void Step(NewtonModel model, double length)
    {
        model.Program.Move(Weights, length);
        problem.Region.Snap(Weights);
        wealth += length * wealthChange;
        double leastReturn = -wealth * (1 - Tolerance.Rounding);
        for (int s = 0; s < z.Length; s++)
        {
            double barrierWeight = pull[s] * z[s];
            z[s] += length * zChange[s];
            x[s] = double.MaxNative(x[s] + (length * (zChange[s] - wealthChange)), leastReturn);
            q[s] = double.MaxNative(nextQ[s], barrierWeight / z[s] / LargestShrink);
        }
    }

    // The longest step that keeps z positive, halved until the barrier falls by a fair share of what its slope
    // promises.
    private double DampedLength()
    {
        double largestFall = ShareToBoundary;
        double slope = wealthChange - Kernels.Dot(pull, zChange);
        for (int s = 0; s < z.Length; s++)
        {
            largestFall = double.MaxNative(largestFall, -zChange[s] / z[s]);
        }

        double length = ShareToBoundary / largestFall;
        for (int halvings = 0; halvings < MostHalvings && slope < 0; halvings++, length /= 2)
        {
            double rise = length * wealthChange;
            for (int s = 0; s < z.Length; s++)
            {
                rise -= pull[s] * z[s] * Math.Log(1 + (length * zChange[s] / z[s]));
            }

            if (rise <= Tolerance.SufficientDecrease * length * slope)
            {
                break;
            }
        }

        return length;
    }
}
