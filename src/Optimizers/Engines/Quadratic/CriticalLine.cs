namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>The optimum of ½ variance - λ · gain for one λ, with its row prices.</summary>
internal sealed record Corner(double Lambda, double Gain, double[] X, double[] Prices)
{
    /// <summary>The point a share of the way to another; a share above 1 goes beyond it.</summary>
    public Corner Towards(Corner other, double share) =>
        new(
            double.Lerp(Lambda, other.Lambda, share),
            double.Lerp(Gain, other.Gain, share),
            Kernels.Mix(X, other.X, share),
            Kernels.Mix(Prices, other.Prices, share)
        );
}

/// <summary>
/// Markowitz's critical line method: follows the optimum of ½ variance - λ · gain as λ rises from 0. The optimum is
/// linear in λ between corners, where a variable meets a bound or leaves one. Corners are found as they are needed.
/// </summary>
internal sealed class CriticalLine
{
    private const int FreePerSkip = 48;
    private const int LeastReordered = 256;

    private readonly List<Corner> corners = [];
    private readonly QuadraticProgram program;
    private readonly CancellationToken token;
    private readonly double[] costs;
    private readonly double[] direction;
    private readonly double[] priceRates;
    private readonly double[] costRates;
    private double lambda;
    private int events;
    private int interval = 1;
    private int nextRefined;
    private bool ended;

    // Where the gain has no limit: a point one unit of gain beyond the last corner.
    private Corner? beyond;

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

        program.Free.Follow(costs);
        Record(refine: true);
    }

    /// <summary>The scaled mean at which the gain is 0.</summary>
    public double Origin { get; }

    /// <summary>The variance that counts as 1.</summary>
    public double Scale => program.Scale;

    /// <summary>The gain of a portfolio of least variance, from which both branches start.</summary>
    public double FirstGain => corners[0].Gain;

    /// <summary>The portfolio of least variance that has the most gain.</summary>
    public Corner LeastVariance()
    {
        TraceWhile(() => lambda == 0);
        return corners.FindLast(corner => corner.Lambda == 0)!;
    }

    public IReadOnlyList<Corner> AllCorners()
    {
        TraceWhile(() => true);
        return corners;
    }

    public Corner At(double gain)
    {
        bool Reaches(Corner corner) => corner.Gain >= gain - Tolerance.Rounding;
        TraceWhile(() => !Reaches(corners[^1]));
        int next = corners.FindIndex(Reaches);
        (Corner from, Corner? to) =
            next < 0 ? (corners[^1], beyond)
            : next == 0 ? (corners[0], null)
            : (corners[next - 1], corners[next]);
        return to is null
            ? from
            : from.Towards(to, Math.Min((gain - from.Gain) / (to.Gain - from.Gain), next < 0 ? double.MaxValue : 1));
    }

    private void TraceWhile(Func<bool> wanted)
    {
        while (!ended && wanted())
        {
            token.ThrowIfCancellationRequested();
            if (++events > 1000 + (100 * costs.Length))
            {
                throw new SolveFailedException("the critical line method reached its limit of corners");
            }

            FindDirection();
            (int variable, double length) = NextEvent();
            if (variable < 0)
            {
                End();
                return;
            }

            if (length > 0)
            {
                lambda += length;
                program.Advance(length, direction);
                Kernels.AddScaled(length, priceRates, program.Prices);
                Kernels.AddScaled(length, costRates, program.ReducedCosts);
                Record(refine: corners.Count >= nextRefined);
            }

            Change(variable);
        }
    }

    private void FindDirection()
    {
        program.Sensitivity(costs, direction, priceRates);

        // Where the rows explain the gains of all free assets, as with tied means, the weights stand still while λ
        // rises.
        program.Reduce(null, costs, priceRates, costRates);
        double unexplained = 0;
        foreach (int j in program.Free.Members)
        {
            unexplained = Math.Max(unexplained, Math.Abs(costRates[j]));
        }

        if (unexplained <= Tolerance.Feasibility)
        {
            Array.Clear(direction);
        }

        program.ReduceFixed(direction, costs, priceRates, costRates);
    }

    // Ties go to the lowest variable, which keeps a run of steps of no length from cycling.
    private (int Variable, double Length) NextEvent()
    {
        (int Variable, double Length) next = program.FindBlocker(direction, double.PositiveInfinity);
        (double, double) noise = program.Noise();
        double leastRate = Tolerance.Feasibility + (Tolerance.Rounding * Kernels.Largest(direction));
        for (int j = 0; j < costs.Length; j++)
        {
            if (Math.Abs(costRates[j]) > leastRate && program.CanDescend(j, costRates[j]))
            {
                double length = program.IsNoise(j, noise) ? 0 : Math.Max(0, -program.ReducedCosts[j] / costRates[j]);
                next = length < next.Length || (length == next.Length && j < next.Variable) ? (j, length) : next;
            }
        }

        return next;
    }

    private void Change(int variable)
    {
        if (program.Free.Contains(variable))
        {
            program.Fix(variable, direction[variable]);
            program.ReducedCosts[variable] = 0;
        }
        else if (!program.Free.TryAdd(variable))
        {
            // A singular covariance: the gain rises at no cost in variance.
            if (!program.Slide(variable, -Math.Sign(costRates[variable])))
            {
                throw NoSolutionException.Unbounded(
                    "a riskless mix exists in the sample that costs nothing and has a sure gain (an arbitrage, "
                        + "usual with more assets than scenarios)"
                );
            }

            Record(refine: true);
        }
    }

    private void Record(bool refine)
    {
        for (int j = 0; j < costs.Length; j++)
        {
            program.Linear[j] = lambda * costs[j];
        }

        if (refine)
        {
            // Refining costs several corners. A large free set goes without it for a while, as long as little drifts.
            interval =
                program.Refine() > Tolerance.Snap
                    ? Math.Max(interval / 2, 1)
                    : Math.Min(2 * interval, 1 + (program.Free.Members.Length / FreePerSkip));
            nextRefined = corners.Count + interval;
        }

        corners.Add(new Corner(lambda, -Kernels.Dot(costs, program.X), [.. program.X], [.. program.Prices]));
    }

    private void End()
    {
        ended = true;
        double gainRate = -Kernels.Dot(costs, direction);
        if (gainRate > 0)
        {
            Corner last = corners[^1];
            beyond = new Corner(last.Lambda + (1 / gainRate), last.Gain + 1, [.. last.X], [.. last.Prices]);
            Kernels.AddScaled(1 / gainRate, direction, beyond.X);
            Kernels.AddScaled(1 / gainRate, priceRates, beyond.Prices);
        }
    }
}
