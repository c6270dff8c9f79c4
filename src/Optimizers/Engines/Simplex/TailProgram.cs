using PortfolioOpt.Optimizers.Checking;

namespace PortfolioOpt.Optimizers.Engines.Simplex;

/// <summary>
/// The Rockafellar-Uryasev program of a portfolio problem on the tuned simplex, in the problem's own units:
/// <c>min z + Σ cap[s] · max(0, loss[s] - z)</c>. Caps of p/α give ES, and caps above 1 give the worst loss.
/// </summary>
internal sealed class TailProgram
{
    /// <summary>
    /// A cap that lets no loss stay above z. The dual weights sum to 1, so a higher one changes nothing.
    /// </summary>
    public const double HardCap = 2;

    // The multiplier of the mean rises along a frontier, so a price a little above the last one reaches the next
    // target.
    private const double PriceRise = 1.15;
    private const double MostMeanPrice = 1e3;

    private readonly ResolvedProblem problem;
    private readonly int meanRow;
    private readonly double origin;
    private double[]? scenarioWeights;
    private double meanPrice;

    /// <param name="problem">The problem.</param>
    /// <param name="matrix">The scenarios, on a region that begins with the rows of <see cref="RegionOf"/>.</param>
    /// <param name="capOf">The cap of each scenario.</param>
    /// <param name="token">Cancels a solve.</param>
    /// <param name="fixedThreshold">Whether z stays at 0.</param>
    /// <param name="screened">
    /// Whether the vertex may show only some of many scenarios. Not for a caller that changes their caps.
    /// </param>
    public TailProgram(
        ResolvedProblem problem,
        KinkMatrix matrix,
        Func<int, double> capOf,
        CancellationToken token,
        bool fixedThreshold = false,
        bool screened = true
    )
    {
        this.problem = problem;
        meanRow = problem.Region.Rows.Length;
        origin = problem.MarginalMean(1);
        Simplex = new TailSimplex(matrix, token);
        for (int s = 0; s < Vertex.Caps.Length; s++)
        {
            Vertex.Caps[s] = capOf(s);
        }

        if (fixedThreshold)
        {
            Vertex.Lower[matrix.Threshold] = 0;
            Vertex.Upper[matrix.Threshold] = 0;
        }

        if (screened && Screen.PaysFor(matrix))
        {
            Simplex.Screen = new Screen(Vertex, problem.Source.Options.Threads);
        }

        Vertex.StartAt(problem.Start);
    }

    /// <summary>A cost per unit of each weight, in scaled units; none by default.</summary>
    public double[] Costs
    {
        get => field ?? new double[problem.Region.AssetCount];
        init
        {
            field = value;
            Vertex.SetCosts(value);
        }
    }

    /// <summary>The least price at which a broken row starts.</summary>
    public double LeastPenalty { get; init; } = 0.01;

    public TailSimplex Simplex { get; }

    public Vertex Vertex => Simplex.Vertex;

    /// <summary>The problem's region with a row for the mean, measured from the marginal one.</summary>
    public static Region RegionOf(ResolvedProblem problem)
    {
        double origin = problem.MarginalMean(1);
        return problem.Region.With(Row.Free(Array.ConvertAll(problem.ScaledMeans, mean => mean - origin)));
    }

    /// <summary>The program of ES, or for α = 0 that of the worst loss.</summary>
    public static TailProgram Shortfall(
        ResolvedProblem problem,
        double alpha,
        CancellationToken token,
        bool screened = true
    )
    {
        var losses = new LossTable(problem.Scenarios, problem.ReturnScale);
        double CapOf(int s) => Math.Min(problem.Scenarios.ProbabilityOf(s) / alpha, HardCap);
        return new(problem, new KinkMatrix(RegionOf(problem), losses), CapOf, token, screened: screened);
    }

    /// <summary>
    /// The program of weight · E max(0, loss), where the loss counts from 0 or from the portfolio's mean.
    /// </summary>
    public static TailProgram ExpectedLoss(
        ResolvedProblem problem,
        double weight,
        bool fromMean,
        CancellationToken token,
        bool screened = true
    )
    {
        var losses = new LossTable(problem.Scenarios, problem.ReturnScale, centred: fromMean);
        double CapOf(int s) => weight * problem.Scenarios.ProbabilityOf(s);
        return new(problem, new KinkMatrix(RegionOf(problem), losses), CapOf, token, fixedThreshold: true, screened);
    }

    /// <summary>Sets the mean, which must be attainable, for the solves that follow. Null frees it.</summary>
    public void SetTarget(double? mean, bool exact = true)
    {
        double? level = (mean / problem.MeanScale) - problem.Budget.Times(origin);
        double? ceiling = exact ? level : null;
        Vertex.Rows[meanRow] = Vertex.Rows[meanRow] with
        {
            Min = level ?? double.NegativeInfinity,
            Max = ceiling ?? double.PositiveInfinity,
        };
    }

    /// <summary>Goes from the last vertex to the optimum. False if the program is unbounded.</summary>
    public bool Solve()
    {
        SimplexOutcome outcome = Simplex.Solve(penalty: (PriceRise * meanPrice) + LeastPenalty);
        int position = Vertex.Basis.Kinks.IndexOf(Vertex.Matrix.ScenarioCount + meanRow);
        bool isPriced = position >= 0 && outcome == SimplexOutcome.Optimal;
        meanPrice = isPriced ? Math.Min(Math.Abs(Simplex.Duals[position]), MostMeanPrice) : 0;
        if (outcome == SimplexOutcome.Infeasible)
        {
            throw new SolveFailedException("the simplex could not reach the return target");
        }

        // No check follows a claim of arbitrage, and floors on all weights together with the budget rule one out.
        if (outcome == SimplexOutcome.Unbounded && !problem.Region.HasUnlimitedShorts)
        {
            throw new SolveFailedException("the simplex found no end to a step within bounds");
        }

        return outcome == SimplexOutcome.Optimal;
    }

    /// <summary>
    /// After a solve, the weights of highest mean among those as good. Null if that mean has no limit.
    /// </summary>
    /// <param name="floor">A z, in scaled units, below which nothing more is gained.</param>
    public double[]? HighestMeanAtOptimum(double floor = double.NegativeInfinity)
    {
        int z = Vertex.Matrix.Threshold;
        double lower = Vertex.Lower[z];
        if (Vertex.Threshold < floor)
        {
            Vertex.Lower[z] = floor;
            Vertex.StartAt(Vertex.Weights());
        }

        Vertex.SetCosts([.. Costs.Zip(problem.ScaledMeans, (cost, mean) => cost - (Tolerance.TieBreak * mean))]);
        double[]? weights = Solve() ? Vertex.Weights() : null;
        Vertex.SetCosts(Costs);
        Vertex.Lower[z] = lower;
        return weights;
    }

    /// <summary>After a solve, its dual solution. The next call overwrites its scenario weights.</summary>
    public Certificate Certificate() => Certificate(Simplex.Duals, meanReward: 0);

    /// <summary>The same from the held kinks' duals under a reward per unit of scaled mean.</summary>
    public Certificate Certificate(ReadOnlySpan<double> duals, double meanReward)
    {
        double[] q = scenarioWeights ??= new double[Vertex.Matrix.Losses.Count];
        double[] prices = new double[Vertex.Rows.Length];
        double[] sides = Simplex.Screen?.Sides ?? Vertex.Sides;
        double[] caps = Simplex.Screen?.Caps ?? Vertex.Caps;
        for (int s = 0; s < q.Length; s++)
        {
            // A side is 1, 0 or, in the tail, -1. Arithmetic is faster than a branch that cannot be foreseen.
            q[s] = caps[s] * double.MaxNative(-sides[s], 0);
        }

        ReadOnlySpan<int> shown = Vertex.Matrix.Shown;

        for (int i = 0; i < Vertex.Basis.Size; i++)
        {
            int kink = Vertex.Basis.Kinks[i];
            if (kink < shown.Length)
            {
                q[shown[kink]] = duals[i];
            }
            else
            {
                prices[kink - shown.Length] = -duals[i] * problem.ReturnScale;
            }
        }

        prices[meanRow] += meanReward * problem.ReturnScale;
        Budget.Unfold(problem.Region, prices, prices[meanRow] * origin);
        return new Certificate
        {
            ScenarioWeights = q,
            RowPrices = prices[..meanRow],
            MeanPrice = prices[meanRow] / problem.MeanScale,
        };
    }
}
