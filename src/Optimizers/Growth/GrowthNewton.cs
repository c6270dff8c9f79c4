using System.Numerics.Tensors;
using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Model;

namespace PortfolioOpt.Optimizers.Growth;

/// <summary>
/// Primal-dual Newton steps for the least R at which the wealth z = R + X has a geometric mean of R. For the right λ
/// that point minimises R - λ E log z, whose dual weights obey q z = λ p. So each step is a Newton step on that
/// barrier, with λ chosen to meet the equation to first order.
/// </summary>
internal sealed class GrowthNewton
{
    private const int MostSteps = 200;

    // The share of the way to z = 0 or q = 0 that one step may go, and the factor by which λ may change in it.
    private const double ToBoundary = 0.95;
    private const double LambdaChange = 10;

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
    private readonly WorkingSet working;
    private double wealth;
    private double lambda;

    // A scenario with almost no probability would hardly be felt before z reached 0, so its λp is raised to this, which falls as the steps converge.
    private double leastWeight;

    /// <summary>Starts from feasible weights whose riskiness is finite.</summary>
    public GrowthNewton(ResolvedProblem problem, double[] weights, CancellationToken token)
    {
        (this.problem, this.token, Weights) = (problem, token, [.. weights]);
        Outcomes outcomes = problem.Scenarios.OutcomesOf(weights);
        int count = outcomes.Count;
        (x, p) = (outcomes.Values.ToArray(), outcomes.IsSample ? [.. Enumerable.Repeat(1.0 / count, count)] : outcomes.Probabilities.ToArray());
        (z, q, pull, pullRates, change, nextQ) = (new double[count], new double[count], new double[count], new double[count], new double[count], new double[count]);
        working = new WorkingSet(problem);

        wealth = Math.Max(new FosterHart().Evaluate(outcomes), outcomes.WorstLoss * (1 + Tolerance.NewtonGap));
        TensorPrimitives.Add(x, wealth, z);
        TensorPrimitives.Divide<double>(p, z, q);
        lambda = 1 / TensorPrimitives.Sum<double>(q);
        leastWeight = 0.1 * Math.Min(lambda, wealth - outcomes.WorstLoss) / count;
        SetPull();
        pull.CopyTo(q, 0);
    }

    public double[] Weights { get; }

    /// <summary>Steps to the optimum and returns its dual solution, or null if the optimum is the floor, whose own certificate then serves.</summary>
    /// <param name="region">The constraints, which the weights meet.</param>
    /// <param name="floor">The least worst loss in the region.</param>
    public Certificate? Minimise(Region region, double floor)
    {
        for (int step = 1; ; step++)
        {
            token.ThrowIfCancellationRequested();
            Tuning.Steps++;
            LogGrowth growth = wealth > floor ? LogGrowth.Of(x, p, wealth) : default;
            if (wealth <= floor * (1 + Tolerance.NewtonGap) && growth.Rate >= 0)
            {
                return null;
            }

            NewtonModel model = BuildModel(region, Weights);
            double lambdaChange = ChooseLambda(model, growth);
            double size = Math.Max(Step(model), Math.Abs(lambdaChange) / lambda);
            double enough = Tolerance.NewtonGap * (wealth - lambda);
            bool isPriced = working.Price(region, Weights, nextQ, model.RowPrices, enough / 100);
            int raised = CountRaised();
            if ((size <= Tolerance.NewtonStep && isPriced && raised * leastWeight <= enough) || step == MostSteps)
            {
                return new Certificate { ScenarioWeights = [.. nextQ], RowPrices = model.RowPrices };
            }

            leastWeight = size < 1 ? Math.Min(leastWeight, Math.Max(leastWeight / 10, enough / (2 * Math.Max(raised, 1)))) : leastWeight;
        }
    }

    /// <summary>From the optimum of one region, a full Newton step into another.</summary>
    /// <param name="region">The other region.</param>
    /// <param name="feasible">Any weights in it.</param>
    public double[] Predict(Region region, double[] feasible)
    {
        NewtonModel model = BuildModel(region, feasible);
        double[] predicted = [.. Weights];
        model.Move(predicted, 1);
        return region.Snap(predicted);
    }

    private NewtonModel BuildModel(Region region, double[] feasible)
    {
        SetPull();
        TensorPrimitives.Divide<double>(q, z, change);
        var model = new NewtonModel(problem.Scenarios, region, working.Choose(Weights, feasible), Weights, feasible, curvatures: change);
        model.Solve(pull, token);
        return model;
    }

    // The barrier's pull on each scenario, max(λp, leastWeight) / z, and its derivative in λ.
    private void SetPull()
    {
        for (int s = 0; s < z.Length; s++)
        {
            double inverse = 1 / z[s], weight = lambda * p[s];
            (pull[s], pullRates[s]) = weight >= leastWeight ? (weight * inverse, p[s] * inverse) : (leastWeight * inverse, 0);
        }
    }

    private int CountRaised()
    {
        int raised = 0;
        foreach (double probability in p)
        {
            raised += lambda * probability < leastWeight ? 1 : 0;
        }

        return raised;
    }

    // Solves geometric mean(z) - R = 0 to first order, and the model again for that λ. Returns the change in λ.
    private double ChooseLambda(NewtonModel model, LogGrowth growth)
    {
        double wealthChange = model.Changes(change), relativeChange = 0;
        for (int s = 0; s < z.Length; s++)
        {
            relativeChange += p[s] * (change[s] - wealthChange) / z[s];
        }

        // The geometric mean is R e^rate and the harmonic mean R / (1 - share). Their ratio less 1 is the slope in R.
        double geometric = wealth * Math.Exp(growth.Rate), slope = ExpMinusOne(growth.Rate + LogOnePlus(-growth.Share));
        double excess = (wealth * ExpMinusOne(growth.Rate)) + (geometric * relativeChange) + (slope * wealthChange);
        double wanted = lambda - (excess / (geometric * slope / (1 + slope) * model.Response(pullRates)));
        double before = lambda;
        lambda = Math.Clamp(double.IsNaN(wanted) ? lambda / LambdaChange : wanted, lambda / LambdaChange, lambda * LambdaChange);
        SetPull();
        model.Solve(pull, token);
        return lambda - before;
    }

    // Returns the largest relative change that a full step makes in any z or q.
    private double Step(NewtonModel model)
    {
        double wealthChange = model.Changes(change), primalFall = 0, dualFall = 0, rise = 0;
        for (int s = 0; s < z.Length; s++)
        {
            double primal = change[s] / z[s];
            nextQ[s] = pull[s] - (q[s] * primal);
            double dual = (nextQ[s] / q[s]) - 1;
            (primalFall, dualFall) = (double.MaxNative(primalFall, -primal), double.MaxNative(dualFall, -dual));
            rise = double.MaxNative(rise, double.MaxNative(primal, dual));
        }

        double length = Math.Min(1, ToBoundary / primalFall), dualLength = Math.Min(1, ToBoundary / dualFall);
        model.Move(Weights, length);
        problem.Region.Snap(Weights);
        wealth += length * wealthChange;
        for (int s = 0; s < z.Length; s++)
        {
            z[s] += length * change[s];
            x[s] = double.MaxNative(x[s] + (length * (change[s] - wealthChange)), -wealth * (1 - Tolerance.Rounding));
            q[s] += dualLength * (nextQ[s] - q[s]);
        }

        return Math.Max(rise, Math.Max(primalFall, dualFall));
    }

    private static double ExpMinusOne(double value) => MathNet.Numerics.SpecialFunctions.Expm1(value);

    private static double LogOnePlus(double value) => MathNet.Numerics.SpecialFunctions.Log1p(value);
}
