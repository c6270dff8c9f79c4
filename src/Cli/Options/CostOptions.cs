using System.CommandLine;

namespace PortfolioOpt.Cli.Options;

/// <summary><c>--cost</c> and <c>--holding-period</c>.</summary>
/// <param name="command">The command that gets the flags.</param>
/// <param name="rebalances">Whether the command walks forward, and so knows how long a portfolio is held.</param>
internal sealed class CostOptions(Command command, bool rebalances)
{
    // Rows of a month or more are a plausible time to hold a portfolio.
    private const int MostLongRowsPerYear = 12;

    public Option<double?> Rate { get; } =
        command.AddAmount("--cost", "RATE", "The cost per unit of turnover, which comes off the mean.");

    private Option<int?> HoldingPeriod { get; } =
        command.AddInteger(
            "--holding-period",
            $"The rows over which --cost is spread in the mean. Default {(rebalances ? "the step" : "1")}.",
            1,
            int.MaxValue
        );

    /// <summary>Says beside each table how the cost enters the means, and warns if one short row bears it.</summary>
    public static void Tell(Session session, Mandate mandate)
    {
        if (mandate.CostRate == 0)
        {
            return;
        }

        string share = mandate.HoldingPeriod is int rows and > 1
            ? Invariant($"spread over {rows} periods")
            : "all taken from one period";
        session.Remark($"Means per period are after the one-off cost of trading, {share}.");
        WarnOfOneRow(session, mandate);
    }

    /// <summary>Warns if one short row bears the cost of each rebalance.</summary>
    public static void TellOfWalk(Session session, Mandate mandate, int step)
    {
        if (mandate.CostRate > 0 && step == 1)
        {
            WarnOfOneRow(session, mandate);
        }
    }

    public void Check(Session session)
    {
        if (!session.Has(Rate))
        {
            session.Refuse(HoldingPeriod, "spreads the cost of trading. Add --cost RATE, or remove it.");
        }

        if (session.Get(Rate) >= 1 && !session.Units.IsMoney)
        {
            session.Refuse(
                Rate,
                "is a fraction of the amount traded, so it must be below 1. For 10 basis points, write 0.001 or 0.1%."
            );
        }
    }

    public Mandate AddTo(Mandate mandate, Session session)
    {
        int? rows = session.Get(HoldingPeriod);
        session.Record("Holding period", rows is null ? null : Invariant($"{rows} rows"));
        return mandate with { CostRate = session.Get(Rate) ?? 0, HoldingPeriod = rows };
    }

    // Rows of unknown length may be short too.
    private static void WarnOfOneRow(Session session, Mandate mandate)
    {
        int? rowsPerYear = session.Units.PeriodsPerYear;
        if (mandate.HoldingPeriod is not null || rowsPerYear <= MostLongRowsPerYear)
        {
            return;
        }

        string often = rowsPerYear is null ? "in every period" : Invariant($"{rowsPerYear} times a year");
        string example = rowsPerYear is null ? "" : Invariant($", such as {rowsPerYear} for a year");
        session.Note(
            $"All of --cost comes off a single period's mean, as if the trades were made {often}. "
                + $"To spread it over the rows for which the portfolio is held, give --holding-period ROWS{example}."
        );
    }
}
