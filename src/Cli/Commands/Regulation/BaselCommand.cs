using System.CommandLine;
using System.Globalization;
using PortfolioOpt.Analysis.Regulation;
using PortfolioOpt.Reports.Regulation;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>basel</c>: the market risk charges.</summary>
internal sealed class BaselCommand : RegulationCommand
{
    private readonly Option<double?> multiplier;
    private readonly Option<string?> stressFrom;

    public BaselCommand()
        : base(
            "basel",
            "Give the Basel market risk charges, beside ES.",
            "portopt basel daily.csv --weights portfolio.csv --stress-from 2008-06-02"
        )
    {
        multiplier = this.AddNumber("--multiplier", "K", "The supervisor's factor, 3 or more. Default 3.");
        stressFrom = this.AddText(
            "--stress-from",
            "DATE",
            "The date or label that starts the stress year. Default the worst year."
        );
    }

    protected override string Needs => Invariant($"{BaselCharges.RowsNeeded} daily returns");

    protected override bool TakesMoney => true;

    protected override IResult Compute(
        Session session,
        ScenarioSet scenarios,
        IReadOnlyList<(string Name, Outcomes Returns)> positions,
        int periodsPerYear
    )
    {
        double factor = session.Get(multiplier) ?? BaselCharges.LeastMultiplier;
        int? start = session.Get(stressFrom) is { } label ? RowOf(scenarios, label) : null;
        (string Name, BusinessDays Days)[] days = BusinessDayNotes.Take(session, scenarios, positions, periodsPerYear);
        (string, BaselCharges)[] rows =
        [
            .. days.Select(each => (each.Name, BaselCharges.OfBusinessDays(each.Days, periodsPerYear, factor, start))),
        ];
        session.Note("Ten-day figures use square-root-of-time scaling, which assumes independent days and no drift.");
        return RegulationTables.Basel(rows, session.Units, factor, stressIsWorstYear: start is null, scenarios.LabelOf);
    }

    // A date without a row, such as a Sunday, stands for the next row.
    private static int RowOf(ScenarioSet scenarios, string label)
    {
        static bool IsDate(string text) =>
            DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out _);
        string[] labels = [.. Enumerable.Range(0, scenarios.Count).Select(scenarios.LabelOf)];
        bool isLaterDate = IsDate(label) && IsDate(labels[0]) && string.CompareOrdinal(label, labels[0]) > 0;
        int row = isLaterDate
            ? Array.FindIndex(labels, each => string.CompareOrdinal(each, label) >= 0)
            : Array.IndexOf(labels, label);
        if (row < 0)
        {
            throw new InputException(
                $"--stress-from: there is no return at '{label}'. "
                    + $"Give one from {labels[0]} to {labels[^1]}, written alike."
            );
        }

        return row;
    }
}
