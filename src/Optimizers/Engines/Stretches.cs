namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// How a frontier is cut into runs of neighbouring targets, which are solved side by side, each by a solver of its own.
/// It follows from the problem and never from the number of threads, so no answer depends on that number.
/// </summary>
/// <param name="Count">
/// The number of stretches wanted. Each but the first pays for a cold start, so ask for more than one only where a
/// frontier takes some tens of milliseconds.
/// </param>
/// <param name="BytesEach">The memory that one solver needs besides the returns.</param>
internal readonly record struct Stretches(int Count, double BytesEach)
{
    // A shorter stretch does not earn its cold start.
    private const int LeastTargets = 4;

    // All solvers together may take this share of the returns' memory, and this many bytes more.
    private const double ShareOfReturns = 1.25;
    private const double SpareBytes = 50e6;

    /// <summary>
    /// The time of the highest target as a multiple of that of the lowest. Where it is below 1, the low stretches get
    /// fewer targets.
    /// </summary>
    public double Taper { get; init; } = 1;

    /// <summary>Whether the later stretches take the least-risk portfolio, if it is known, as their start.</summary>
    public bool StartAtLeastRisk { get; init; }

    /// <summary>The whole frontier on one solver.</summary>
    public static Stretches One => new(1, 0);

    /// <summary>Cuts targets, in rising order, into as many of the stretches as pay and fit into memory.</summary>
    public T[][] Cut<T>(T[] targets, ResolvedProblem problem)
    {
        double returns = (double)sizeof(double) * problem.Source.Assets.Count * (problem.Source.Scenarios?.Count ?? 0);
        bool Fits(double bytes) =>
            bytes <= (ShareOfReturns * returns) + SpareBytes && MemoryLimit.Allows(returns + bytes);

        int count = Math.Max(Math.Min(Count, targets.Length / LeastTargets), 1);
        while (count > 1 && !Fits(count * BytesEach))
        {
            count--;
        }

        Stretches plan = this;
        int Start(int stretch) => (int)Math.Round(targets.Length * plan.ShareOfTargets((double)stretch / count));
        return [.. Enumerable.Range(0, count).Select(k => targets[Start(k)..Start(k + 1)])];
    }

    // The share of the targets, from the lowest up, that takes this share of the time, if the time of each changes in
    // even steps.
    private double ShareOfTargets(double shareOfTime) =>
        shareOfTime * (1 + Taper) / (1 + Math.Sqrt(1 - (shareOfTime * (1 - (Taper * Taper)))));
}
