using PortfolioOpt.Optimizers.Checking;
using PortfolioOpt.Optimizers.Engines.Cutting;

namespace PortfolioOpt.Optimizers.Engines.Drawdown;

/// <summary>
/// CDaR by runs of periods or by tangent planes, whichever is faster. Runs take few rounds, but their program grows
/// with the tail. Planes take more rounds the more assets are held, and fewer the wider and so the smoother the tail.
/// </summary>
internal sealed class DrawdownEngine(ResolvedProblem problem, double alpha, CancellationToken token) : IConvexEngine
{
    // The limits at which the two methods took about the same time. Runs need a tail of this many periods.
    private const double FewestPeriods = 2;

    // Planes do all the work for a tail that is wider than this and has more periods than this per held asset.
    private const double WideTail = 0.15;
    private const double ManyPeriodsPerAsset = 40;

    // Runs are slow to come from afar, so planes find the first point beyond both of the first two, or the third.
    private const double WideTailAtFirst = 0.075;
    private const double ManyPeriodsPerAssetAtFirst = 6;
    private const double MostPeriodsPerAssetAtFirst = 100;

    // Without short positions, about this many assets are held.
    private const int TypicalHoldings = 20;

    private RunMethod? runs;
    private CuttingPlaneEngine? planes;
    private double[]? firstOptimum;

    /// <summary>Whether tangent planes solve every further point.</summary>
    public bool IsOnPlanes => planes is not null;

    private double TailPeriods => alpha * problem.Scenarios.Count;

    private double PeriodsPerAsset
    {
        get
        {
            int assets = problem.Source.Assets.Count;
            bool hasShorts = Array.Exists(problem.Whole.Lower, lower => lower < 0);
            return TailPeriods / (hasShorts ? assets : Math.Min(assets, TypicalHoldings));
        }
    }

    private bool SuitsPlanes =>
        TailPeriods < FewestPeriods || (alpha > WideTail && PeriodsPerAsset > ManyPeriodsPerAsset);

    private bool SuitsPlanesAtFirst =>
        PeriodsPerAsset > (alpha > WideTailAtFirst ? ManyPeriodsPerAssetAtFirst : MostPeriodsPerAssetAtFirst);

    public Candidate Solve(double? mean)
    {
        if (runs is null && planes is null)
        {
            if (SuitsPlanes)
            {
                planes = NewPlanes();
            }
            else if (firstOptimum is null && SuitsPlanesAtFirst)
            {
                Candidate first = NewPlanes().Solve(mean);
                firstOptimum = first.Weights;
                return first;
            }
            else
            {
                runs = new RunMethod(problem, alpha, firstOptimum, token);
            }
        }

        if (runs?.Solve(mean) is { } answer)
        {
            return answer;
        }

        runs = null;
        planes ??= NewPlanes();
        return planes.Solve(mean);
    }

    private CuttingPlaneEngine NewPlanes() => new(problem, new DrawdownTangents(problem, alpha), token);
}
