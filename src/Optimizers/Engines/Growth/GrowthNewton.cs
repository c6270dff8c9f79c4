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
    private const int PricedEvery = 10;

    // λ changes only at points that one step of at most this relative size takes to the barrier's optimum.
    private const double Centred = 0.5;

    // The share of the way to z = 0 that one step may go, and the factor by which a q, or the least probability, falls
    // at most.
    private const double ToBoundary = 0.9;
    private const double Shrink = 10;

    private readonly ResolvedProblem problem;
    private readonly CancellationToken token;
    private readonly double[] p;
    private readonly double[] x;
    private readonly double[] z;
    private readonly double[] q;
    private readonly double[] pull;
    private readonly double[] pullRates;
    private readonly double[] change;
    private readonly double[] nextQ;
    private WorkingSet working;
    private DampedNewton damping = new();
    private double wealth;
    private double wealthChange;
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
        change = new double[count];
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
        Begin(
            weights,
            outcomes,
            Math.Max(new FosterHart().Evaluate(outcomes), outcomes.WorstLoss * (1 + Tolerance.NewtonGap)),
            share: null
        );
    }

    /// <summary>Starts from feasible weights near the last optimum.</summary>
    public void Resume(double[] weights, Outcomes outcomes, double riskiness)
    {
        // Close to the worst loss, the riskiness of other weights says little of λ and of the least z, which change
        // slowly.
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
            double size = Direction(model);
            double before = lambda;
            bool isCentred = size <= Centred;
            if (isCentred)
            {
                ChooseLambda(model, growth);
                size = Math.Max(Direction(model), Math.Abs(lambda - before) / lambda);
            }

            Step(model, size);
            double enough = Tolerance.NewtonGap * Math.Abs(wealth - lambda);

            // Pricing reads every asset, so once it finds no newcomer it waits for the last step.
            isPriced =
                (isPriced && size > lastStep && step % PricedEvery != 0)
                || working.Price(region, Weights, nextQ, model.Program.RowPrices, enough / 100);
            bool isRaised = CountRaised() * leastProbability * lambda > enough;
            if ((size <= lastStep && isPriced && !isRaised && model.Program.Drag <= enough) || step == MostSteps)
            {
                IsAtOptimum = step < MostSteps;
                return new Certificate { ScenarioWeights = nextQ, RowPrices = model.Program.RowPrices };
            }

            if (isRaised && isCentred)
            {
                leastProbability /= Shrink;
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

    // λ is a share of the wealth, or else that at which the dual weights sum to 1.
    private void Begin(double[] weights, Outcomes outcomes, double startWealth, double? share)
    {
        weights.CopyTo(Weights, 0);
        outcomes.Values.CopyTo(x);
        (wealth, leastProbability, working, damping, IsAtOptimum) = (
            startWealth,
            0.1 / x.Length,
            new WorkingSet(problem),
            new DampedNewton(),
            false
        );
        TensorPrimitives.Add(x, wealth, z);
        TensorPrimitives.Divide<double>(p, z, q);
        lambda = share * wealth ?? 1 / TensorPrimitives.Sum<double>(q);
        SetPull();
        pull.CopyTo(q, 0);
    }

    private NewtonModel BuildModel(Region region, double[] feasible)
    {
        SetPull();
        TensorPrimitives.Divide<double>(q, z, change);
        return new NewtonModel(
            problem,
            region,
            working.Choose(Weights, feasible),
            Weights,
            feasible,
            curvatures: change,
            pull,
            token
        );
    }

    // The barrier's pull on each scenario, λp / z, and its derivative in λ.
    private void SetPull()
    {
        TensorPrimitives.MaxNumber(p, leastProbability, pullRates);
        TensorPrimitives.Divide<double>(pullRates, z, pullRates);
        TensorPrimitives.Multiply(pullRates, lambda, pull);
    }

    private int CountRaised()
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
        double Rise(double[] inZ, double inWealth)
        {
            double relative = 0;
            for (int s = 0; s < z.Length; s++)
            {
                relative += p[s] * (inZ[s] - inWealth) / z[s];
            }

            return (geometric * relative) + (slope * inWealth);
        }

        double excess = (wealth * Logarithms.ExpM1(growth.Rate)) + Rise(change, wealthChange);
        double risePerLambda = Rise(change, model.Response(pullRates, change));
        double wanted = lambda - (excess / Math.Max(risePerLambda, double.Epsilon));
        lambda = damping.Next(lambda, wanted);
        SetPull();
        model.Solve(pull, token);
    }

    // Reads the full step from the model. Returns the largest relative change that it makes in any z or q.
    private double Direction(NewtonModel model)
    {
        wealthChange = model.Changes(change);
        double size = 0;
        for (int s = 0; s < z.Length; s++)
        {
            double primal = change[s] / z[s];
            nextQ[s] = pull[s] - (q[s] * primal);
            size = double.MaxNative(size, double.MaxNative(Math.Abs(primal), Math.Abs((nextQ[s] / q[s]) - 1)));
        }

        return size;
    }

    private void Step(NewtonModel model, double size)
    {
        double length = size <= Centred ? 1 : DampedLength();
        model.Program.Move(Weights, length);
        problem.Region.Snap(Weights);
        wealth += length * wealthChange;
        for (int s = 0; s < z.Length; s++)
        {
            double weight = pull[s] * z[s];
            z[s] += length * change[s];
            x[s] = double.MaxNative(x[s] + (length * (change[s] - wealthChange)), -wealth * (1 - Tolerance.Rounding));
            q[s] = double.MaxNative(nextQ[s], weight / z[s] / Shrink);
        }
    }

    // The longest step that keeps z positive, halved until the barrier falls by a fair share of what its slope
    // promises.
    private double DampedLength()
    {
        double fall = ToBoundary;
        double slope = wealthChange - Kernels.Dot(pull, change);
        for (int s = 0; s < z.Length; s++)
        {
            fall = double.MaxNative(fall, -change[s] / z[s]);
        }

        double length = ToBoundary / fall;
        for (int halvings = 0; halvings < 30 && slope < 0; halvings++, length /= 2)
        {
            double rise = length * wealthChange;
            for (int s = 0; s < z.Length; s++)
            {
                rise -= pull[s] * z[s] * Math.Log(1 + (length * change[s] / z[s]));
            }

            if (rise <= 1e-4 * length * slope)
            {
                break;
            }
        }

        return length;
    }
}
