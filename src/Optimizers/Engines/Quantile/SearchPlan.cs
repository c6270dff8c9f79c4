namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// How much work a VaR search spends. It is counted in steps and pivots, which unlike time are the same on every run.
/// </summary>
internal sealed class SearchPlan(ResolvedProblem problem, ValueAtRisk measure)
{
    // A problem's size is the scenarios in its tail times its assets. The full work goes to sizes between these two.
    // Smaller problems have fewer local minima, and those of larger ones differ less.
    private const double SmallSize = 2_000;
    private const double LargeSize = 6_000;
    private const double LeastShare = 0.25;

    // Below this size the exchange walks get shorter too.
    private const double TinySize = 400;

    // For a lone portfolio: the smooth walks and their steps, then the exchange walks and their pivots.
    private const double UsualFirstWalks = 12;
    private const double UsualFirstSteps = 800;
    private const double UsualLeaders = 2;
    private const double UsualLeaderPivots = 1_500;

    // For each round of a frontier, shared among its points.
    private const double UsualPointWalks = 50;
    private const double UsualPointSteps = 700;
    private const double UsualFrontierPivots = 15_000;

    // Even the smallest problem gets a few walks, which cost it little.
    private const double LeastFirstWalks = 4;

    // Under limits on risk every walk of a frontier costs several times as much.
    private const double LimitedShare = 0.25;
    private const double UnlimitedShare = 3;

    private readonly double effort = problem.Source.Options.Effort;
    private readonly double size = measure.Alpha * problem.Scenarios.Count * problem.Region.AssetCount;

    /// <summary>
    /// The smooth walks from which a lone portfolio starts. They soon find all the deep valleys, so they grow only with
    /// the root of a high effort, and the exchange walks get the rest.
    /// </summary>
    public int FirstWalks => Math.Max(Walks(UsualFirstWalks * FirstEffort), (int)(LeastFirstWalks * FirstEffort));

    public int FirstSteps => Steps(UsualFirstSteps);

    /// <summary>The best finds, from each of which an exchange walk goes on.</summary>
    public int Leaders => (int)Math.Round(UsualLeaders * Math.Max(Math.Cbrt(effort), 1));

    /// <summary>The rounds of exchange walks that run in any case. A high effort is divided among several.</summary>
    public int LeaderRounds => (int)Math.Max(Math.Round(Math.Log2(effort)), 1);

    public long LeaderPivots
    {
        get
        {
            // A step of a smooth walk takes about as long as a pivot.
            double stepsSaved = UsualFirstWalks * UsualFirstSteps * (effort - FirstEffort) * LargeShare;
            double pivots = (UsualLeaders * UsualLeaderPivots * effort) + stepsSaved;
            return (long)(pivots * PivotShare / Leaders / LeaderRounds);
        }
    }

    /// <summary>The smooth walks of one round of a frontier.</summary>
    public int PointWalks => Walks(UsualPointWalks * FrontierEffort);

    public int PointSteps => Steps(UsualPointSteps);

    /// <summary>The pivots of one round of a frontier.</summary>
    public long FrontierPivots => (long)(UsualFrontierPivots * FrontierEffort * PivotShare * LargeShare);

    private double FirstEffort => Math.Min(effort, Math.Sqrt(effort));

    private double FrontierEffort => problem.Source.Constraints.RiskLimits.Count > 0 ? LimitedShare * effort : effort;

    // Without floors on the weights, only an exchange may come upon a mix that VaR takes for an arbitrage.
    private double PivotShare =>
        Math.Min(0.15 + (size / TinySize), 1) * (problem.Region.HasUnlimitedShorts ? UnlimitedShare : 1);

    private double SmallShare => Math.Min(Math.Sqrt(size / SmallSize), 1);

    private double LargeShare => Math.Clamp(Math.Sqrt(LargeSize / size), LeastShare, 1);

    private int Walks(double usual) => (int)Math.Ceiling(usual * SmallShare * LargeShare);

    private int Steps(double usual) => (int)(usual * Math.Max(SmallShare, LeastShare));
}
