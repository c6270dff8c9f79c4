using System.Diagnostics;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Optimizers.Tests;

namespace PortfolioOpt.Stress;

/// <summary>Large solves for every engine, each cancelled at several moments to see how long it takes to end.</summary>
internal static class Interruptions
{
    private static readonly double[] Moments = [0.03, 0.3, 1.5, 5];

    private static readonly SolveOptions Reference = new() { UseReferenceEngine = true };
    private static readonly SolveOptions Exact = new() { Exact = true, TimeLimit = TimeSpan.FromDays(1) };

    private static readonly (
        string Name,
        int Assets,
        int Count,
        string Objective,
        Constraints Limits,
        SolveOptions Options
    )[] Solves =
    [
        ("covariance", 3_000, 6_000, "volatility", new(), new()),
        ("critical line", 2_500, 2_600, "volatility", Constraints.AllowShort with { MaxWeight = 0.01 }, new()),
        ("feasibility", 30_000, 20, "es", new() { MaxWeight = 2.0 / 30_000 }, new()),
        (
            "conflict",
            600,
            20,
            "es",
            new()
            {
                Rules =
                [
                    .. RandomProblem.Names(600).Chunk(10).Select(group => LinearRule.Group(group[0], group, max: 0.01)),
                ],
            },
            new()
        ),
        ("simplex", 200, 100_000, "es", new() { MinWeight = -0.1 }, new()),
        ("expectile", 200, 100_000, "expectile", new(), new()),
        ("Foster-Hart", 1_000, 4_000, "fh", new() { MinWeight = -0.1 }, new()),
        ("Newton", 2_000, 10_000, "semideviation", new() { MinWeight = double.NegativeInfinity, MaxWeight = 1 }, new()),
        ("entropic VaR", 200, 100_000, "entropic-var", new(), new()),
        ("cutting planes", 200, 100_000, "spectral", new(), new()),
        ("risk limit", 200, 10_000, "es", new() { RiskLimits = [new(new Volatility(), 0.012)] }, new()),
        ("VaR search", 200, 100_000, "var", new(), new()),
        ("holdings search", 200, 10_000, "es", new() { MaxAssets = 5 }, new()),
        ("GLOP, building", 200, 100_000, "es", new(), Reference),
        ("GLOP, solving", 200, 10_000, "cdar", new(), Reference),
        ("SCIP, VaR", 40, 1_500, "var", new(), Exact),
        ("SCIP, holdings", 60, 1_500, "mad", new() { MaxAssets = 6 }, Exact),
    ];

    /// <summary>
    /// For each solve whose name holds the filter, the longest time from cancelling to its end, and how many times it
    /// was still running.
    /// </summary>
    public static IEnumerable<(string Name, TimeSpan Longest, int Cancelled)> Measure(string filter)
    {
        foreach (
            (
                string name,
                int assets,
                int count,
                string objective,
                Constraints limits,
                SolveOptions options
            ) in Solves.Where(solve => solve.Name.Contains(filter, StringComparison.Ordinal))
        )
        {
            ScenarioSet scenarios = RandomProblem.Plain(1, assets, count);
            IEnumerable<double> moments = options == Exact || options == Reference ? Moments.Concat([9, 15]) : Moments;
            TimeSpan[] delays =
            [
                .. moments
                    .Select(moment =>
                        Delay(
                            new(scenarios) { Constraints = limits, Options = options },
                            MeasureCatalog.Parse(objective),
                            moment
                        )
                    )
                    .OfType<TimeSpan>(),
            ];
            yield return ($"{name}, {assets} x {count}", delays.DefaultIfEmpty().Max(), delays.Length);
        }
    }

    // Null if the solve ends first.
    private static TimeSpan? Delay(PortfolioProblem problem, RiskMeasure objective, double moment)
    {
        using var source = new CancellationTokenSource();
        Task solve = Task.Factory.StartNew(
            () => problem.Frontier(objective, 50, null, source.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (Task.WaitAny([solve], TimeSpan.FromSeconds(moment)) == 0)
        {
            return null;
        }

        var clock = Stopwatch.StartNew();
        source.Cancel();
        Task.WaitAny([solve], TimeSpan.FromSeconds(20));
        return clock.Elapsed;
    }
}
