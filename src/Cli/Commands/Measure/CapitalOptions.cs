using System.CommandLine;
using System.Globalization;
using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Optimizers;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>--capital</c>, <c>--horizon</c> and <c>--windows</c>.</summary>
internal sealed class CapitalOptions(Command command)
{
    private const int DefaultHorizon = 10;
    private const int FewOutcomes = 5;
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
            session.RefuseAll([horizon, windows], "needs a sum of money. Add --capital, such as --capital 10000.");
            return null;
        }

        ScenarioSet scenarios = RequirePlainHistory(problem);
        if (session.Units.IsMoney)
        {
            throw new InputException(
                "--capital needs prices or returns, and these data are already profits in money. Remove --capital."
            );
        }

        TailMeasure valueAtRisk = RequireOneValueAtRisk(measures);
        if (!scenarios.IsSample)
        {
            session.Refuse(windows, "needs a history, and these are scenarios with probabilities. Remove it.");
        }

        int[] lengths = session.Get(windows) is { } items ? Lengths(items, scenarios.Count) : [];
        if (lengths is [int shortest, ..] && valueAtRisk.Alpha * shortest < FewOutcomes)
        {
            // Less a trifle, so that rounding cannot push a whole number up to the next.
            double rowsNeeded = Math.Ceiling((FewOutcomes / valueAtRisk.Alpha) - 1e-9);
            session.Note(
                Invariant($"In a window of fewer than {rowsNeeded} rows, ")
                    + $"the historical {valueAtRisk.Title} rests on fewer than five outcomes."
            );
        }

        return new CapitalPlan(amount, session.Get(horizon) ?? DefaultHorizon, valueAtRisk, lengths);
    }

    private static ScenarioSet RequirePlainHistory(PortfolioProblem problem)
    {
        bool isPlain = problem is { Covariance: null, Benchmark: null };
        if (isPlain && problem.Scenarios is { } history && problem.Means.Values.SequenceEqual(history.Means.Values))
        {
            return history;
        }

        throw new InputException(
            "--capital takes all its figures from the history. "
                + "Remove --means and --covariance, any shrinkage and --benchmark."
        );
    }

    private static TailMeasure RequireOneValueAtRisk(NamedMeasure[] measures)
    {
        NamedMeasure[] found = Array.FindAll(measures, each => each.Measure is ValueAtRisk or InterpolatedValueAtRisk);
        if (found is [{ Measure: TailMeasure only }])
        {
            return only;
        }

        throw new InputException(
            "--capital takes its tail probability from one var in --risk. "
                + "List exactly one, such as --risk var:0.01,fh."
        );
    }

    // The lengths of the windows, rising. A list that ends in dots goes on in its last step, up to the number of rows.
    private static int[] Lengths(string[] items, int rows)
    {
        bool goesOn = items[^1] is GoesOn or "\u2026";
        List<int> lengths = [.. items.SkipLast(goesOn ? 1 : 0).Select(item => Length(item, rows))];
        if (goesOn)
        {
            if (lengths is not [.., int before, int last] || last <= before)
            {
                throw new InputException(
                    $"--windows: {GoesOn} needs two rising lengths before it. Write it like 100,150,{GoesOn}"
                );
            }

            int step = last - before;
            for (int next = last + step; next <= rows; next += step)
            {
                lengths.Add(next);
            }
        }

        return [.. lengths.Distinct().Order()];
    }

    private static int Length(string item, int rows)
    {
        bool isInteger = int.TryParse(item, NumberStyles.None, CultureInfo.InvariantCulture, out int length);
        if (isInteger && length >= 2 && length <= rows)
        {
            return length;
        }

        throw new InputException(
            Invariant($"--windows: '{item}' is not a whole number from 2 to {rows}, the number of returns. ")
                + "Give shorter windows or a longer history."
        );
    }
}
