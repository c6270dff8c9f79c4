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
        Units units = session.Units;
        string method =
            "The class follows the volatility of the last "
            + Invariant($"{RiskClass.RowsNeeded} weekly returns times the square root of 52. ")
            + "ES is at 1% over one week, not scaled. A tail is heavy where ES is over "
            + Invariant($"{RiskClass.HeavyTail} times that of normal returns with the same volatility.");
        return new FigureTable<RiskClass>("UCITS risk class", method, rows)
            .Number("class", "Class", 0, each => each.Class)
            .Amount("annualVolatility", "Annual volatility", units, each => each.AnnualVolatility)
            .Amount("es", "Weekly ES", units, each => each.ExpectedShortfall)
            .Amount("normalEs", "If normal", units, each => each.NormalExpectedShortfall)
            .YesOrNo("heavyTail", "Heavy tail", each => each.HidesTail);
    }
}
