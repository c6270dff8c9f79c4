namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>
/// Markowitz's critical line method: follows the optimum of ½ variance - λ · gain as λ rises from 0. The optimum is
/// linear in λ between corners, where a variable meets a bound or leaves one. Corners are found as they are needed.
/// </summary>
internal sealed class CriticalLine
{
    // Each so many free variables allow one more corner between refinements.
    private const int FreePerSkippedRefinement = 48;

    // With this many free variables, it pays to factor them in the order in which they will leave.
    private const int LeastReordered = 256;

    private readonly List<Corner> corners = [];
    private readonly QuadraticProgram program;
    private readonly CancellationToken token;

    // Minus the gain per unit of each variable.
    private readonly double[] costs;

    // The change in the variables, the row prices and the reduced costs per unit of λ.
    private readonly double[] direction;
    private readonly double[] priceRates;
    private readonly double[] costRates;

    private double lambda;
    private int eventCount;
    private int cornersPerRefinement = 1;
    private int nextRefinedCorner;
    private Ending ending = Ending.NotReached;

    // If the line ends with a ray: its point one unit of gain beyond the last corner.
    private Corner? pointOnRay;

    /// <param name="problem">The covariance and the constraints.</param>
    /// <param name="sign">
    /// 1 for the efficient branch, whose gain is the scaled mean less <see cref="Origin"/>; -1 for the inefficient one.
    /// </param>
    /// <param name="token">Cancels the tracing.</param>
    public CriticalLine(ResolvedProblem problem, int sign, CancellationToken token)
    {
        this.token = token;
        program = QuadraticProgram.LeastVariance(problem, problem.Region, problem.Start, token);
        Origin = problem.MarginalMean(sign);
        costs = [.. problem.ScaledMeans.Select(mean => -sign * (mean - Origin)), .. new double[program.Prices.Length]];
        direction = new double[costs.Length];
        costRates = new double[costs.Length];
        priceRates = new double[program.Prices.Length];
        if (program.Free.Members.Length >= LeastReordered)
        {
            // Assets leave roughly in the order of their gains.
            program.Free.Reorder(costs);
        }

        program.Free.CacheGradient(costs);
        AddCorner(refine: true);
    }

    private enum Ending
    {
        NotReached,

        /// <summary>The last corner has the most gain.</summary>
        Corner,

        /// <summary>From the last corner, gain and variance rise without limit.</summary>
        Ray,

        /// <summary>From the last corner, the gain rises without limit at no cost in variance.</summary>
        RisklessRay,
    }

    /// <summary>The scaled mean at which the gain is 0.</summary>
    public double Origin { get; }

    /// <summary>The variance that counts as 1.</summary>
    public double Scale => program.Scale;

    /// <summary>The gain of a portfolio of least variance, from which both branches start.</summary>
    public double FirstGain => corners[0].Gain;

    /// <summary>The portfolio of least variance that has the most gain; null on a riskless ray.</summary>
    public Corner? LeastVariance() =>
        TraceWhile(() => lambda == 0) ? corners.FindLast(corner => corner.Lambda == 0) : null;

    /// <summary>The corners in the order of rising gain; null if the line ends with a riskless ray.</summary>
    public IReadOnlyList<Corner>? AllCorners() => TraceWhile(() => true) ? corners : null;

    /// <summary>
    /// The optimum with this gain, or the nearest one; null if the line ends with a riskless ray on the way there.
    /// </summary>
    public Corner? At(double gain)
    {
        bool Reaches(Corner corner) => corner.Gain >= gain - Tolerance.Rounding;
        if (!TraceWhile(() => !Reaches(corners[^1])))
        {
            return null;
        }

        int next = corners.FindIndex(Reaches);
        return next switch
        {
            0 => corners[0],
            > 0 => corners[next - 1].Interpolate(corners[next], gain),
            _ when pointOnRay is not null => corners[^1].Extrapolate(pointOnRay, gain),
            _ => corners[^1],
        };
    }

    // Finds corners for as long as more are wanted and the line goes on. False if that leads to a riskless ray.
    private bool TraceWhile(Func<bool> wantsMore)
    {
        while (wantsMore())
        {
            if (ending == Ending.NotReached)
            {
                ending = PassNextEvent();
            }

            if (ending != Ending.NotReached)
            {
                return ending != Ending.RisklessRay;
            }
        }

        return true;
    }

    // An event is a variable that meets a bound or leaves one.
    private Ending PassNextEvent()
    {
        CountEvent();
        FindDirection();
        (int variable, double length) = NextEvent();
        if (variable < 0)
        {
            pointOnRay = PointOnRay();
            return pointOnRay is null ? Ending.Corner : Ending.Ray;
        }

        if (length > 0)
        {
            RaiseLambda(length);
            AddCorner(refine: corners.Count >= nextRefinedCorner);
        }

        return TryFixOrFree(variable) ? Ending.NotReached : Ending.RisklessRay;
    }

    private void CountEvent()
    {
        token.ThrowIfCancellationRequested();
        eventCount++;
        if (eventCount > 1000 + (100 * costs.Length))
        {
            throw new SolveFailedException("the critical line method reached its limit of corners");
        }
    }

    private void FindDirection()
    {
        program.Sensitivity(costs, direction, priceRates);

        // If the rows account for the gains of all free assets, as with tied means, the weights stay while λ rises.
        program.LagrangianGradient(null, costs, priceRates, costRates);
        double unexplained = 0;
        foreach (int j in program.Free.Members)
        {
            unexplained = Math.Max(unexplained, Math.Abs(costRates[j]));
        }

        if (unexplained <= Tolerance.Feasibility)
        {
            Array.Clear(direction);
        }

        program.LagrangianGradientOfFixed(direction, costs, priceRates, costRates);
    }

    // The variable of the next event, or -1, and the rise in λ until then. Ties go to the lowest variable, which keeps
    // a run of steps of no length from cycling.
    private (int Variable, double Length) NextEvent()
    {
        (int first, double shortest) = program.FindBlocker(direction, double.PositiveInfinity);
        CostNoise noise = program.Noise();
        double leastRate = Tolerance.Feasibility + (Tolerance.Rounding * Kernels.Largest(direction));
        for (int j = 0; j < costs.Length; j++)
        {
            if (Math.Abs(costRates[j]) > leastRate && program.CanDescend(j, costRates[j]))
            {
                // A fixed variable leaves its bound when its reduced cost reaches 0.
                double length = program.IsNoise(j, noise) ? 0 : Math.Max(0, -program.ReducedCosts[j] / costRates[j]);
                if (length < shortest || (length == shortest && j < first))
                {
                    first = j;
                    shortest = length;
                }
            }
        }

        return (first, shortest);
    }

    private void RaiseLambda(double length)
    {
        lambda += length;
        program.Advance(length, direction);
        Kernels.AddScaled(length, priceRates, program.Prices);
        Kernels.AddScaled(length, costRates, program.ReducedCosts);
    }

    // False if freeing the variable opens a riskless ray.
    private bool TryFixOrFree(int variable)
    {
        if (program.Free.Contains(variable))
        {
            program.Fix(variable, direction[variable]);
            program.ReducedCosts[variable] = 0;
            return true;
        }

        if (program.Free.TryAdd(variable))
        {
            return true;
        }

        // The covariance is singular: the gain rises at no cost in variance, until a bound stops it.
        bool isStopped = program.TrySlide(variable, -Math.Sign(costRates[variable]));
        if (isStopped)
        {
            AddCorner(refine: true);
        }

        return isStopped;
    }

    private void AddCorner(bool refine)
    {
        for (int j = 0; j < costs.Length; j++)
        {
            program.Linear[j] = lambda * costs[j];
        }

        if (refine)
        {
            Refine();
        }

        corners.Add(new Corner(lambda, -Kernels.Dot(costs, program.X), [.. program.X], [.. program.Prices]));
    }

    // Refining costs as much as several corners, so a large free set is refined less often while errors stay small.
    private void Refine()
    {
        double error = program.Refine();
        int mostCorners = 1 + (program.Free.Members.Length / FreePerSkippedRefinement);
        cornersPerRefinement =
            error > Tolerance.Snap
                ? Math.Max(cornersPerRefinement / 2, 1)
                : Math.Min(2 * cornersPerRefinement, mostCorners);
        nextRefinedCorner = corners.Count + cornersPerRefinement;
    }

    // Null if the last direction adds no gain.
    private Corner? PointOnRay()
    {
        double gainRate = -Kernels.Dot(costs, direction);
        if (gainRate is not > 0)
        {
            return null;
        }

        Corner last = corners[^1];
        double length = 1 / gainRate;
        var point = new Corner(last.Lambda + length, last.Gain + 1, [.. last.X], [.. last.Prices]);
        Kernels.AddScaled(length, direction, point.X);
        Kernels.AddScaled(length, priceRates, point.Prices);
        return point;
    }
}
