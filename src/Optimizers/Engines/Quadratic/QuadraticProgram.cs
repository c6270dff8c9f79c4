using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>
/// Minimises ½xᵀHx + linear·x over a region by the primal active-set method, for a positive semidefinite H.
/// Each row gets a slack variable that carries its limits, so all that can bind is a bound.
/// </summary>
internal sealed class QuadraticProgram
{
    // Reduced costs below this share of the terms that they sum are rounding noise.
    private const double CostNoise = 2e-14;

    private const int LeastForBatches = 48;

    private readonly double[][] hessian;
    private readonly double[][] equations;
    private readonly double[] deviations;
    private readonly double[] product;
    private readonly double[] step;
    private readonly double[] work;
    private readonly double[] residual;
    private readonly double[] priceChanges;

    /// <param name="hessian">H, which is only read.</param>
    /// <param name="scale">The typical size of a diagonal entry of H.</param>
    /// <param name="region">The bounds and rows.</param>
    /// <param name="start">A point of the region.</param>
    public QuadraticProgram(double[][] hessian, double scale, Region region, ReadOnlySpan<double> start)
    {
        int n = region.AssetCount;
        int m = region.Rows.Length;
        Scale = scale > 0 ? scale : 1;
        this.hessian = hessian;
        product = new double[n];
        deviations = [.. hessian.Select((row, j) => Math.Sqrt(row[j] / Scale)), .. new double[m]];
        X = [.. start, .. new double[m]];
        Lower = [.. region.Lower, .. new double[m]];
        Upper = [.. region.Upper, .. new double[m]];
        equations = new double[m][];
        for (int i = 0; i < m; i++)
        {
            (double[] coefficients, Lower[n + i], Upper[n + i]) = region.Rows[i];
            equations[i] = [.. coefficients, .. new double[m]];
            equations[i][n + i] = -1;
            X[n + i] = Math.Clamp(Kernels.Dot(coefficients, start), Lower[n + i], Upper[n + i]);
        }

        Linear = new double[n + m];
        ReducedCosts = new double[n + m];
        step = new double[n + m];
        work = new double[n + m];
        Prices = new double[m];
        residual = new double[m];
        priceChanges = new double[m];
        Free = new FreeSet(hessian, 1 / Scale, equations);
        FreeInterior();
    }

    /// <summary>
    /// The number by which H is divided. <see cref="Linear"/> and <see cref="Prices"/> are in those units.
    /// </summary>
    public double Scale { get; }

    /// <summary>The weights and then the slacks.</summary>
    public double[] X { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Linear { get; }

    /// <summary>The multiplier of each row.</summary>
    public double[] Prices { get; }

    /// <summary>The reduced cost of each variable outside the free set.</summary>
    public double[] ReducedCosts { get; }

    public FreeSet Free { get; }

    /// <summary>A reduced cost that always counts as 0.</summary>
    private double LeastCost { get; init; }

    private int Threads { get; init; } = 1;

    /// <summary>The program with no linear term, solved.</summary>
    public static QuadraticProgram LeastVariance(
        ResolvedProblem problem,
        Region region,
        double[] start,
        CancellationToken token
    )
    {
        CovarianceMatrix covariance = problem.Covariance;
        double scale = covariance.Rows.Select((row, j) => row[j]).Average();
        var program = new QuadraticProgram(covariance.Rows, scale, region, start)
        {
            LeastCost = Tolerance.Rounding * Tolerance.Gap,
            Threads = problem.Source.Options.Threads,
        };
        program.Minimise(token);
        return program;
    }

    /// <summary>Goes from the current point to the optimum, which must exist.</summary>
    public void Minimise(CancellationToken token)
    {
        bool[] isFlat = new bool[X.Length];
        int entering = -1;
        int batch = 1;
        for (int round = 0; round < 1000 + (50 * X.Length); round++)
        {
            token.ThrowIfCancellationRequested();
            NewtonStep();
            if (FindBlocker(step, limit: 1) is (int blocker and >= 0, double length))
            {
                // A variable that turns back as soon as it is freed was freed by rounding noise.
                isFlat[blocker] |= blocker == entering && length == 0;
                (entering, batch) = (-1, Math.Max(batch - 1, 1));
                Advance(length, step);
                Fix(blocker, step[blocker]);
                continue;
            }

            Advance(1, step);
            Price();

            // After many rounds, the first candidate is taken and not the best, which cannot cycle.
            entering = Entering(isFlat, first: round > 10 * X.Length);
            if (entering < 0)
            {
                return;
            }

            // Where many variables are free and few turn back, more and more are freed in one round.
            batch =
                Free.Members.Length < LeastForBatches || round > X.Length ? 1 : Math.Min(batch, Free.Members.Length);
            if (batch > 1 && Free.TryAdd(Candidates(isFlat, batch)) > 0)
            {
                entering = -1;
                batch = 2 * batch;
                continue;
            }

            batch++;

            // The objective is bounded, so a fall along a flat direction that nothing stops is rounding noise.
            isFlat[entering] = !Free.TryAdd(entering) && !Slide(entering, ReducedCosts[entering] < 0 ? 1 : -1);
        }

        throw new SolveFailedException("the active-set method reached its iteration limit");
    }

    /// <summary>
    /// Removes the rounding error from a point that is already optimal on its free set. Returns the size of that error.
    /// </summary>
    public double Refine()
    {
        NewtonStep();
        Advance(1, step);
        Price();
        return Kernels.Largest(step);
    }

    /// <summary>
    /// How the optimum on the current free set, and its prices, change per unit of <paramref name="change"/> in the
    /// linear term.
    /// </summary>
    public void Sensitivity(ReadOnlySpan<double> change, Span<double> direction, Span<double> priceRates)
    {
        Array.Clear(residual);
        Free.Solve(change, residual, direction, priceRates);
    }

    /// <summary>result = H x + linear - Cᵀ prices, where no x, or empty prices, count as 0.</summary>
    public void Reduce(double[]? x, ReadOnlySpan<double> linear, ReadOnlySpan<double> prices, Span<double> result)
    {
        linear.CopyTo(result);
        if (x is not null)
        {
            Array.Clear(product);
            Products.AddColumns(hessian, x, product, product.Length, Threads);
            Kernels.AddScaled(1 / Scale, product, result);
        }

        for (int i = 0; i < prices.Length; i++)
        {
            Kernels.AddScaled(-prices[i], equations[i], result);
        }
    }

    /// <summary>
    /// The same, but right only outside the free set, which is less to read where most variables are free.
    /// </summary>
    public void ReduceFixed(double[] x, ReadOnlySpan<double> linear, ReadOnlySpan<double> prices, double[] result)
    {
        int fixedCount = X.Length - Free.Members.Length;
        bool isLess = fixedCount < x.Length - x.Count(0.0);
        Reduce(isLess ? null : x, linear, prices, result);
        if (isLess)
        {
            Workers.For(hessian.Length, (long)fixedCount * hessian.Length, Threads, j =>
                result[j] += Free.Contains(j) ? 0 : Kernels.Dot(hessian[j], x) / Scale
            );
        }
    }

    /// <summary>
    /// The rounding error of the reduced cost of a variable j is about <c>Common + PerDeviation · √H[j][j]</c>.
    /// </summary>
    public (double Common, double PerDeviation) Noise()
    {
        double gross = 0;
        for (int j = 0; j < hessian.Length; j++)
        {
            gross += Math.Abs(X[j]) * deviations[j];
        }

        return (LeastCost + (CostNoise * (Kernels.Largest(Linear) + Kernels.Largest(Prices))), CostNoise * gross);
    }

    public bool IsNoise(int variable, (double Common, double PerDeviation) noise) =>
        Math.Abs(ReducedCosts[variable]) <= noise.Common + (noise.PerDeviation * deviations[variable]);

    /// <summary>
    /// Whether a variable outside the free set has room in the direction in which this cost makes the objective fall.
    /// </summary>
    public bool CanDescend(int variable, double cost) =>
        !Free.Contains(variable) && (cost < 0 ? X[variable] < Upper[variable] : X[variable] > Lower[variable]);

    /// <summary>
    /// The first free variable to meet a bound along a direction, before <paramref name="limit"/>; or -1.
    /// </summary>
    public (int Variable, double Length) FindBlocker(ReadOnlySpan<double> direction, double limit, bool opening = false)
    {
        double noise = Tolerance.Pivot * Kernels.Largest(direction);
        (int Variable, double Length) first = (-1, limit);
        foreach (int j in Free.Members)
        {
            double speed = Math.Abs(direction[j]);
            double room = direction[j] > 0 ? Upper[j] - X[j] : X[j] - Lower[j];
            double length = room > Tolerance.Rounding ? room / speed : 0;
            bool passes = speed > noise && (speed * limit) - room > Tolerance.Rounding;
            if (
                passes
                && (length < first.Length || (length == first.Length && j < first.Variable))
                && (opening || Free.CanMove(j))
            )
            {
                first = (j, length);
            }
        }

        return first;
    }

    public void Advance(double length, ReadOnlySpan<double> direction)
    {
        foreach (int j in Free.Members)
        {
            X[j] = Math.Clamp(X[j] + (length * direction[j]), Lower[j], Upper[j]);
        }
    }

    /// <summary>Stops a free variable at the bound towards which it was moving.</summary>
    public void Fix(int variable, double sign)
    {
        X[variable] = sign > 0 ? Upper[variable] : Lower[variable];
        Free.Remove(variable);
    }

    /// <summary>
    /// Moves a variable that could not be freed along its flat direction, until it or a free variable meets a
    /// bound; in the second case the two change places. False if nothing stops it.
    /// </summary>
    public bool Slide(int variable, int sign)
    {
        Array.Clear(step);
        step[variable] = sign;
        Reduce(step, new double[step.Length], [], work);
        for (int i = 0; i < residual.Length; i++)
        {
            residual[i] = -sign * equations[i][variable];
        }

        Free.Solve(work, residual, step, priceChanges);
        step[variable] = sign;
        double bound = sign > 0 ? Upper[variable] : Lower[variable];
        (int blocker, double length) = FindBlocker(step, Math.Abs(bound - X[variable]), opening: true);
        if (double.IsInfinity(length))
        {
            return false;
        }

        Advance(length, step);
        X[variable] = blocker < 0 ? bound : X[variable] + (sign * length);
        if (blocker >= 0)
        {
            Fix(blocker, step[blocker]);
            Free.TryAdd(variable, force: true);
        }

        return true;
    }

    // The slacks alone make the equations independent. A slack at a limit gives way when it first blocks a step.
    private void FreeInterior() =>
        Free.TryAdd([
            .. Enumerable
                .Range(0, X.Length)
                .Reverse()
                .Where(j => j >= hessian.Length || (X[j] > Lower[j] && X[j] < Upper[j])),
        ]);

    // Solving for the change in the prices keeps large prices, as with nearly tied means, from rounding into the step.
    private void NewtonStep()
    {
        Reduce(X, Linear, Prices, work);
        for (int i = 0; i < residual.Length; i++)
        {
            residual[i] = -Kernels.Dot(equations[i], X);
        }

        Free.Solve(work, residual, step, priceChanges);
        Kernels.AddScaled(1, priceChanges, Prices);
    }

    private void Price() => ReduceFixed(X, Linear, Prices, ReducedCosts);

    private int[] Candidates(bool[] isFlat, int count)
    {
        (double, double) noise = Noise();
        return
        [
            .. Enumerable
                .Range(0, X.Length)
                .Where(j => IsCandidate(j, isFlat, noise))
                .OrderByDescending(j => Math.Abs(ReducedCosts[j]))
                .Take(count),
        ];
    }

    private bool IsCandidate(int j, bool[] isFlat, (double, double) noise) =>
        !isFlat[j] && CanDescend(j, ReducedCosts[j]) && !IsNoise(j, noise);

    private int Entering(bool[] isFlat, bool first)
    {
        (double, double) noise = Noise();
        int best = -1;
        for (int j = 0; j < X.Length && !(first && best >= 0); j++)
        {
            if (IsCandidate(j, isFlat, noise) && (best < 0 || Math.Abs(ReducedCosts[j]) > Math.Abs(ReducedCosts[best])))
            {
                best = j;
            }
        }

        return best;
    }
}
