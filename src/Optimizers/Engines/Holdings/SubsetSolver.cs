using PortfolioOpt.Measures.Estimates;
using PortfolioOpt.Optimizers.Objectives;

namespace PortfolioOpt.Optimizers.Engines.Holdings;

/// <summary>
/// Solves a choice of holdings as a problem of its own, which costs little however many assets are left out. The assets
/// of that problem are the pieces of the weights held. Its rows are those of the whole problem, with the pieces that
/// are left out moved into their limits.
/// </summary>
internal sealed class SubsetSolver
{
    private readonly SolveRun run;
    private readonly Func<SolveRun, PointwiseSolver> relaxation;
    private readonly HoldingLimits limits;
    private readonly bool readsCovariance;
    private readonly bool readsScenarios;
    private readonly Constraints mandate;
    private readonly SolveOptions options;
    private readonly Dictionary<int, AssetList> namesByCount = [];

    // The pieces of weights of 0, which are not all 0 where a kink lies below 0, and what they add to each row.
    private readonly double[] unheld;
    private readonly double[] unheldRows;
    private readonly double unheldMean;

    /// <param name="run">The call.</param>
    /// <param name="relaxation">The solver of the objective without limits on holdings.</param>
    /// <param name="limits">Those limits.</param>
    public SubsetSolver(SolveRun run, Func<SolveRun, PointwiseSolver> relaxation, HoldingLimits limits)
    {
        this.run = run;
        this.relaxation = relaxation;
        this.limits = limits;
        RiskMeasure[] measures = [run.Objective, .. run.Constraints.RiskLimits.Select(limit => limit.Measure)];
        bool hasCovariance = !NeedsScenarios(run.Objective) || Problem.Source.Covariance is not null;
        readsCovariance = hasCovariance && !measures.All(NeedsScenarios);
        readsScenarios = measures.Any(NeedsScenarios);
        mandate = Problem.Budget.AddTo(Constraints.AllowShort) with { RiskLimits = run.Constraints.RiskLimits };
        options = run.Options with { Threads = 1, Exact = false };
        unheld = Problem.Segments.Split(new double[limits.AssetCount]);
        unheldRows = Array.ConvertAll(Problem.Region.Rows, row => Kernels.Dot(row.Coefficients, unheld));
        unheldMean = Problem.MeanOf(unheld);
    }

    private ResolvedProblem Problem => run.Problem;

    /// <summary>Null if these holdings leave no answer, or if the engines fail on them.</summary>
    public Trial? Solve(Holding[] holdings, ReturnTarget? target)
    {
        run.Token.ThrowIfCancellationRequested();
        Piece[] pieces = [.. holdings.SelectMany(PiecesOf)];
        try
        {
            if (RegionOf(pieces) is not { } region || ProblemOn(pieces).Within(region) is not { } part)
            {
                return null;
            }

            if (IsOutOfReach(part, target))
            {
                return null;
            }

            using PointwiseSolver solver = relaxation(run.On(part));
            return Joined(pieces, solver.At(target));
        }
        catch (Exception failure) when (failure is NoSolutionException or SolveFailedException)
        {
            return null;
        }
    }

    private static bool NeedsScenarios(RiskMeasure measure) => ObjectiveCatalog.Find(measure)!.NeedsScenarios;

    // The solver would say so too, but by an exception, which costs more than a solve.
    private static bool IsOutOfReach(ResolvedProblem part, ReturnTarget? target) =>
        target is { } asked
        && (
            asked.Mean > part.HighestMean + part.MeanTolerance
            || (asked.IsExact && asked.Mean < part.LowestMean - part.MeanTolerance)
        );

    private static Trial Joined(Piece[] pieces, Portfolio found)
    {
        List<Holding> holdings = [];
        List<double> weights = [];
        double weight = 0;
        for (int k = 0; k < pieces.Length; k++)
        {
            weight += found.Weights.Values[k];
            if (k + 1 < pieces.Length && pieces[k + 1].Asset == pieces[k].Asset)
            {
                continue;
            }

            if (Math.Abs(weight) >= Tolerance.Snap)
            {
                holdings.Add(new Holding(pieces[k].Asset, Math.Sign(weight)));
                weights.Add(weight);
            }

            weight = 0;
        }

        return new Trial([.. holdings], [.. weights], found.Risk);
    }

    private IEnumerable<Piece> PiecesOf(Holding holding)
    {
        int asset = holding.Asset;
        (double min, double max) = limits.RangeOf(holding);
        return limits
            .PiecesOf(asset)
            .Select(k => new Piece(asset, k, limits.PartOf(asset, k, min), limits.PartOf(asset, k, max)));
    }

    // Null if a row in which no holding has a part is broken.
    private Region? RegionOf(Piece[] pieces)
    {
        List<Row> rows = [];
        for (int i = 0; i < unheldRows.Length; i++)
        {
            Row row = Problem.Region.Rows[i];
            double[] coefficients = Take(row.Coefficients, pieces);
            double rest = unheldRows[i] - Kernels.Dot(coefficients, Take(unheld, pieces));
            if (Kernels.Largest(coefficients) > 0)
            {
                rows.Add(row with { Coefficients = coefficients, Min = row.Min - rest, Max = row.Max - rest });
            }
            else if (rest < row.Min - Tolerance.Feasibility || rest > row.Max + Tolerance.Feasibility)
            {
                return null;
            }
        }

        double[] lower = Array.ConvertAll(pieces, piece => piece.Min);
        double[] upper = Array.ConvertAll(pieces, piece => piece.Max);
        return new Region(lower, upper, [.. rows]);
    }

    private ResolvedProblem ProblemOn(Piece[] pieces)
    {
        AssetList names = NamesOf(pieces.Length);
        double[] means = Take(Problem.Means, pieces);
        double rest = Problem.Budget.PerWeight(unheldMean - Kernels.Dot(means, Take(unheld, pieces)));
        ReturnBeliefs beliefs = BeliefsOn(pieces, new AssetVector(names, Array.ConvertAll(means, mean => mean + rest)));
        return new PortfolioProblem(beliefs) { Constraints = mandate, Options = options }.Resolved;
    }

    private ReturnBeliefs BeliefsOn(Piece[] pieces, AssetVector means)
    {
        CovarianceMatrix Covariance()
        {
            double[][] rows = Take(Problem.Covariance.Rows, pieces);
            return CovarianceMatrix.Wrap(means.Assets, Array.ConvertAll(rows, row => Take(row, pieces)));
        }

        if (!readsScenarios)
        {
            return new(means, Covariance());
        }

        ScenarioSet all = Problem.Scenarios;
        var scenarios = ScenarioSet.WrapColumns(means.Assets, Take(all.Columns, pieces), all.Probabilities);
        ReturnBeliefs beliefs = new ReturnBeliefs(scenarios).WithMeans(means);
        return readsCovariance ? beliefs.WithCovariance(Covariance()) : beliefs;
    }

    private AssetList NamesOf(int count)
    {
        if (!namesByCount.TryGetValue(count, out AssetList? names))
        {
            names = new AssetList(Enumerable.Range(0, count).Select(k => Invariant($"{k}")));
            namesByCount[count] = names;
        }

        return names;
    }

    private static T[] Take<T>(T[] perPiece, Piece[] pieces)
    {
        var taken = new T[pieces.Length];
        for (int k = 0; k < taken.Length; k++)
        {
            taken[k] = perPiece[pieces[k].Index];
        }

        return taken;
    }

    private readonly record struct Piece(int Asset, int Index, double Min, double Max);
}
