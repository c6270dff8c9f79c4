using System.CommandLine;
using System.Globalization;
using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>--capital</c>, <c>--horizon</c> and <c>--windows</c>.</summary>
internal sealed class CapitalOptions(Command command)
{
    private const int DefaultHorizon = 10;
    private const string GoesOn = "...";

    private readonly Option<double?> capital = command.AddMoney(
        "--capital",
        "Also give normal VaR, historical VaR and Foster-Hart in money, for this sum in each asset. "
            + "Makes the default --risk var:0.01,fh."
    );

    private readonly Option<int?> horizon = command.AddInteger(
        "--horizon",
        $"The periods that the VaR of --capital looks ahead; {DefaultHorizon} by default.",
        1,
        100_000
    );
    private readonly Option<string[]?> windows = command.AddFlag(
        "--windows",
        "N,N,...",
        "Repeat --capital on the last N rows, for each N. 100,150,... goes on in that step.",
        Flag.List
    );

    /// <summary>The measures that go with a capital; null without one.</summary>
    public string? DefaultRisk(Session session) => session.Has(capital) ? "var:0.01,fh" : null;

    /// <summary>What to compute; null without a capital.</summary>
    public CapitalPlan? Read(Session session, PortfolioProblem problem, NamedMeasure[] measures)
    {
        if (session.Get(capital) is not double amount)
        {
            Array.ForEach<Option>([horizon, windows], flag =>
                session.Refuse(flag, "needs a sum of money. Add --capital, such as --capital 10000.")
            );
            return null;
        }

        if (
            problem.Scenarios is not { } scenarios
            || problem.Covariance is not null
            || problem.Benchmark is not null
            || !problem.Means.Values.SequenceEqual(scenarios.Means.Values)
        )
        {
            throw new InputException(
                "--capital takes all its figures from the history. "
                    + "Remove --means and --covariance, any shrinkage and --benchmark."
            );
        }

        if (session.Units.IsMoney)
        {
            throw new InputException(
                "--capital needs prices or returns, and these data are already profits in money. Remove --capital."
            );
        }

        if (
            measures
                .Select(each => each.Measure)
                .Where(measure => measure is ValueAtRisk or InterpolatedValueAtRisk)
                .ToArray()
            is not [TailMeasure valueAtRisk]
        )
        {
            throw new InputException(
                "--capital takes its tail probability from one var in --risk. "
                    + "List exactly one, such as --risk var:0.01,fh."
            );
        }

        if (!scenarios.IsSample)
        {
            session.Refuse(windows, "needs a history, and these are scenarios with probabilities. Remove it.");
        }

        int[] lengths = session.Get(windows) is { } items ? Lengths(items, scenarios.Count) : [];
        if (lengths is [int shortest, ..] && valueAtRisk.Alpha * shortest < 5)
        {
            session.Note(
                Invariant($"In a window of fewer than {Math.Ceiling((5 / valueAtRisk.Alpha) - 1e-9)} ")
                    + Invariant($"rows, the historical {valueAtRisk.Title} rests on fewer than five outcomes.")
            );
        }

        return new CapitalPlan(amount, session.Get(horizon) ?? DefaultHorizon, valueAtRisk, lengths);
    }

    private static int[] Lengths(string[] items, int rows)
    {
        bool goesOn = items[^1] is GoesOn or "\u2026";
        List<int> lengths =
        [
            .. items
                .SkipLast(goesOn ? 1 : 0)
                .Select(item =>
                    int.TryParse(item, NumberStyles.None, CultureInfo.InvariantCulture, out int length)
                    && length >= 2
                    && length <= rows
                        ? length
                        : throw new InputException(
                            Invariant($"--windows: '{item}' is not a whole number from 2 to {rows}, ")
                                + "the number of returns. Give shorter windows or a longer history."
                        )
                ),
        ];
        if (goesOn)
        {
            int step =
                lengths is [.., int before, int last] && last > before
                    ? last - before
                    : throw new InputException(
                        $"--windows: {GoesOn} needs two rising lengths before it. Write it like 100,150,{GoesOn}"
                    );
            while (lengths[^1] + step <= rows)
            {
                lengths.Add(lengths[^1] + step);
            }
        }

        return [.. lengths.Distinct().Order()];
    }
}
