using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Optimizers.Engines.Quadratic;

/// <summary>The rounding error of the reduced cost of a variable j: <c>Common + PerDeviation · √H[j][j]</c>.</summary>
internal readonly record struct CostNoise(double Common, double PerDeviation);

/// <summary>
/// The program <c>min ½xᵀHx + linear·x</c> over a region, for a positive semidefinite H, with a current point and the
/// steps from which <see cref="ActiveSetMethod"/> and <see cref="CriticalLine"/> are made. Each row gets a slack
/// variable that carries its limits, so the rows become the equations Cx = 0 and all that can bind is a bound.
/// </summary>
internal sealed class QuadraticProgram
{
    // Reduced costs below this share of the terms that they sum are rounding noise.
    private const double NoiseShare = 2e-14;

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
            Row row = region.Rows[i];
            int slack = n + i;
            Lower[slack] = row.Min;
            Upper[slack] = row.Max;
            X[slack] = Math.Clamp(Kernels.Dot(row.Coefficients, start), row.Min, row.Max);
            equations[i] = [.. row.Coefficients, .. new double[m]];
            equations[i][slack] = -1;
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
        ActiveSetMethod.Minimise(program, token);
        return program;
    }

    /// <summary>
    /// Updates the prices, and returns the step to the optimum on the free set. It is valid until the next step.
    /// </summary>
    public ReadOnlySpan<double> NewtonStep()
    {
        LagrangianGradient(X, Linear, Prices, work);
        for (int i = 0; i < residual.Length; i++)
        {
            residual[i] = -Kernels.Dot(equations[i], X);
        }

        // Solving for the change in the prices keeps the rounding of large ones (nearly tied means) out of the step.
        Free.Solve(work, residual, step, priceChanges);
        Kernels.AddScaled(1, priceChanges, Prices);
        return step;
    }

    public void UpdateReducedCosts() => LagrangianGradientOfFixed(X, Linear, Prices, ReducedCosts);

    /// <summary>
    /// Removes the rounding error from a point that is already optimal on its free set. Returns the size of that error.
    /// </summary>
    public double Refine()
    {
        Advance(1, NewtonStep());
        UpdateReducedCosts();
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

    /// <summary>Writes H x + linear - Cᵀ prices. A null x, or empty prices, count as 0.</summary>
    public void LagrangianGradient(
        double[]? x,
        ReadOnlySpan<double> linear,
        ReadOnlySpan<double> prices,
        Span<double> result
    )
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
    /// The same, but correct only outside the free set. Where most variables are free, that reads far less of H.
    /// </summary>
    public void LagrangianGradientOfFixed(
        double[] x,
        ReadOnlySpan<double> linear,
        ReadOnlySpan<double> prices,
        double[] result
    )
    {
        // H x takes one row of H for each entry of x that is not 0, or else one for each fixed variable.
        int fixedCount = X.Length - Free.Members.Length;
        int nonZeroCount = x.Length - x.Count(0.0);
        if (fixedCount >= nonZeroCount)
        {
            LagrangianGradient(x, linear, prices, result);
            return;
        }

        LagrangianGradient(null, linear, prices, result);
        Workers.For(hessian.Length, (long)fixedCount * hessian.Length, Threads, j =>
            result[j] += Free.Contains(j) ? 0 : Kernels.Dot(hessian[j], x) / Scale
        );
    }

    public CostNoise Noise()
    {
        double grossDeviation = 0;
        for (int j = 0; j < hessian.Length; j++)
        {
            grossDeviation += Math.Abs(X[j]) * deviations[j];
        }

        double largestTerms = Kernels.Largest(Linear) + Kernels.Largest(Prices);
        return new CostNoise(LeastCost + (NoiseShare * largestTerms), NoiseShare * grossDeviation);
    }

    public bool IsNoise(int variable, CostNoise noise) =>
        Math.Abs(ReducedCosts[variable]) <= noise.Common + (noise.PerDeviation * deviations[variable]);

    /// <summary>
    /// Whether a variable outside the free set has room in the direction in which this cost makes the objective fall.
    /// </summary>
    public bool CanDescend(int variable, double cost) =>
        !Free.Contains(variable) && (cost < 0 ? X[variable] < Upper[variable] : X[variable] > Lower[variable]);

    /// <summary>The first free variable to meet a bound along a direction, and the step to there.</summary>
    /// <param name="direction">The change in each variable per unit step.</param>
    /// <param name="limit">The longest step. If no variable meets a bound before it, the variable is -1.</param>
    /// <param name="isExchange">Whether another variable will be freed in its place, so that any one may leave.</param>
    public (int Variable, double Length) FindBlocker(
        ReadOnlySpan<double> direction,
        double limit,
        bool isExchange = false
    )
    {
        double noise = Tolerance.Pivot * Kernels.Largest(direction);
        int first = -1;
        double shortest = limit;
        foreach (int j in Free.Members)
        {
            double speed = Math.Abs(direction[j]);
            double room = direction[j] > 0 ? Upper[j] - X[j] : X[j] - Lower[j];
            double length = room > Tolerance.Rounding ? room / speed : 0;
            bool passesBound = speed > noise && (speed * limit) - room > Tolerance.Rounding;
            bool isSooner = length < shortest || (length == shortest && j < first);
            if (passesBound && isSooner && (isExchange || Free.CanMove(j)))
            {
                first = j;
                shortest = length;
            }
        }

        return (first, shortest);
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
    public bool TrySlide(int variable, int sign)
    {
        Array.Clear(step);
        step[variable] = sign;
        LagrangianGradient(step, new double[step.Length], [], work);
        for (int i = 0; i < residual.Length; i++)
        {
            residual[i] = -sign * equations[i][variable];
        }

        Free.Solve(work, residual, step, priceChanges);
        step[variable] = sign;
        double bound = sign > 0 ? Upper[variable] : Lower[variable];
        (int blocker, double length) = FindBlocker(step, Math.Abs(bound - X[variable]), isExchange: true);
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
    private void FreeInterior()
    {
        bool StartsFree(int j) => j >= hessian.Length || (X[j] > Lower[j] && X[j] < Upper[j]);
        Free.TryAdd([.. Enumerable.Range(0, X.Length).Reverse().Where(StartsFree)]);
    }
}
