using PortfolioOpt.Analysis.Regulation;
using PortfolioOpt.Reports.Regulation;

namespace PortfolioOpt.Cli.Commands;

/// <summary><c>risk-class</c>: the UCITS class, from 1 to 7.</summary>
internal sealed class RiskClassCommand()
    : RegulationCommand(
        "risk-class",
        "Give the UCITS risk class, beside ES.",
        "portopt risk-class daily.csv --frequency weekly"
    )
{
    protected override string Needs => Invariant($"{RiskClass.RowsNeeded} weekly returns");

    protected override IResult Compute(
        Session session,
        ScenarioSet scenarios,
        IReadOnlyList<(string Name, Outcomes Returns)> positions,
        int periodsPerYear
    )
    {
        (string, RiskClass)[] rows =
        [
            .. positions.Select(each => (each.Name, RiskClass.Of(each.Returns, periodsPerYear))),
        ];
        session.Note("Annual volatility uses square-root-of-time scaling, which assumes uncorrelated weeks.");
        return RegulationTables.RiskClasses(rows, session.Units);
    }
}
