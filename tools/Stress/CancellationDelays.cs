using System.Diagnostics;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Tests;

namespace PortfolioOpt.Stress;

/// <summary>Large solves for every engine, each cancelled at several moments to see how long it takes to end.</summary>
internal static class CancellationDelays
{
    // Seconds from the start of a solve. OR-Tools spends the first of them building its model, so it gets later ones.
    private static readonly double[] Moments = [0.03, 0.3, 1.5, 5];
    private static readonly double[] OrToolsMoments = [.. Moments, 9, 15];

    private static readonly TimeSpan LongestAllowed = TimeSpan.FromSeconds(1);

    private static readonly SolveOptions Reference = new() { UseReferenceEngine = true };
    private static readonly SolveOptions Exact = new() { Exact = true, TimeLimit = TimeSpan.FromDays(1) };

    private static readonly LinearRule[] ClashingGroups =
    [
        .. RandomProblem.Names(600).Chunk(10).Select(group => LinearRule.Group(group[0], group, max: 0.01)),
    ];

    private static readonly LargeSolve[] Solves =
    [
        new("covariance", 3_000, 6_000, "volatility"),
        new("critical line", 2_500, 2_600, "volatility", Constraints.AllowShort with { MaxWeight = 0.01 }),
        new("feasibility", 30_000, 20, "es", new() { MaxWeight = 2.0 / 30_000 }),
        new("conflict", 600, 20, "es", new() { Rules = ClashingGroups }),
        new("simplex", 200, 100_000, "es", new() { MinWeight = -0.1 }),
        new("expectile", 200, 100_000, "expectile"),
        new("Foster-Hart", 1_000, 4_000, "fh", new() { MinWeight = -0.1 }),
        new("Newton", 2_000, 10_000, "semideviation", Constraints.AllowShort with { MaxWeight = 1 }),
        new("entropic VaR", 200, 100_000, "entropic-var"),
        new("cutting planes", 200, 100_000, "cdar:0.3"),
        new("drawdown runs", 200, 100_000, "cdar"),
        new("spectrum", 200, 100_000, "spectral", new() { MinWeight = -0.1 }),
        new("risk limit", 200, 10_000, "es", new() { RiskLimits = [new(new Volatility(), 0.012)] }),
        new("VaR search", 200, 100_000, "var"),
        new("holdings search", 200, 10_000, "es", new() { MaxAssets = 5 }),
        new("GLOP, building", 200, 100_000, "es", Options: Reference),
        new("GLOP, solving", 200, 10_000, "cdar", Options: Reference),
        new("SCIP, VaR", 40, 1_500, "var", Options: Exact),
        new("SCIP, holdings", 60, 1_500, "mad", new() { MaxAssets = 6 }, Exact),
    ];

    /// <summary>
    /// Prints the longest time from cancelling to the end, for each solve whose name holds the filter. Returns the exit
    /// code.
    /// </summary>
    public static int Report(string filter)
    {
        bool allEndInTime = true;
        foreach (LargeSolve solve in Solves.Where(solve => solve.Name.Contains(filter, StringComparison.Ordinal)))
        {
            ScenarioSet scenarios = RandomProblem.Plain(1, solve.Assets, solve.Scenarios);
            double[] moments = solve.Options is null ? Moments : OrToolsMoments;
            TimeSpan[] delays = [.. moments.Select(moment => Delay(solve, scenarios, moment)).OfType<TimeSpan>()];
            TimeSpan longest = delays.DefaultIfEmpty().Max();
            Console.WriteLine(
                $"{solve.Name}, {solve.Assets} x {solve.Scenarios}: "
                    + $"at most {longest.TotalSeconds:F2} s in {delays.Length} cancellations"
            );
            allEndInTime &= longest <= LongestAllowed;
        }

        return allEndInTime ? 0 : 1;
    }

    // Null if the solve ends before it is cancelled.
    private static TimeSpan? Delay(LargeSolve solve, ScenarioSet scenarios, double moment)
    {
        var problem = new PortfolioProblem(scenarios)
        {
            Constraints = solve.Limits ?? new(),
            Options = solve.Options ?? new(),
        };
        using var source = new CancellationTokenSource();
        Task work = Task.Factory.StartNew(
            () => problem.Frontier(MeasureCatalog.Parse(solve.Objective), 50, null, source.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (Task.WaitAny([work], TimeSpan.FromSeconds(moment)) == 0)
        {
            return null;
        }

        var clock = Stopwatch.StartNew();
        source.Cancel();
        Task.WaitAny([work], TimeSpan.FromSeconds(20));
        return clock.Elapsed;
    }

    private sealed record LargeSolve(
        string Name,
        int Assets,
        int Scenarios,
        string Objective,
        Constraints? Limits = null,
        SolveOptions? Options = null
    );
}
