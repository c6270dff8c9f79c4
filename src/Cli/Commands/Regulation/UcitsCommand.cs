using System.CommandLine;
using PortfolioOpt.Analysis.Regulation;
using PortfolioOpt.Reports.Regulation;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>ucits</c>: the absolute and relative limits on VaR.</summary>
internal sealed class UcitsCommand : RegulationCommand
{
    private readonly Option<string?> reference;

    public UcitsCommand()
        : base(
            "ucits",
            "Check the UCITS limits on VaR, beside ES.",
            "portopt ucits daily.csv --weights fund.csv --reference Index"
        ) => reference = this.AddText("--reference", "COLUMN", "The reference portfolio of the relative limit.");

    protected override string Needs => Invariant($"{UcitsExposure.RowsNeeded} daily returns");

    protected override IResult Compute(
        Session session,
        ScenarioSet scenarios,
        IReadOnlyList<(string Name, Outcomes Returns)> positions,
        int periodsPerYear
    )
    {
        (string Name, BusinessDays Days)[] days = BusinessDayNotes.Take(session, scenarios, positions, periodsPerYear);
        (string, UcitsExposure)[] rows =
        [
            .. days.Select(each => (each.Name, UcitsExposure.OfBusinessDays(each.Days, periodsPerYear))),
        ];
        session.Note(
            "Twenty-day figures use square-root-of-time scaling, which assumes independent days and no drift."
        );
        return RegulationTables.UcitsLimits(rows, session.Units, ReadReference(session, scenarios, periodsPerYear));
    }

    private UcitsExposure? ReadReference(Session session, ScenarioSet scenarios, int periodsPerYear)
    {
        if (session.Get(reference) is not { } column)
        {
            return null;
        }

        Outcomes returns = scenarios.OutcomesOf(scenarios.Assets.FindInAnySpelling(column, reference.Name));
        var exposure = UcitsExposure.OfBusinessDays(BusinessDays.Of(returns, scenarios.LabelOf), periodsPerYear);
        if (exposure.ValueAtRisk is not > 0)
        {
            session.Note($"The VaR of {column} is not positive, so there is no ratio to it.");
        }

        return exposure;
    }
}
