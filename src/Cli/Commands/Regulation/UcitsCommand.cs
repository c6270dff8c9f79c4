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
        (string, UcitsExposure)[] rows =
        [
            .. positions.Select(each => (each.Name, UcitsExposure.Of(each.Returns, periodsPerYear))),
        ];
        session.Note(
            "Twenty-day figures use square-root-of-time scaling, which assumes independent days and no drift."
        );
        Units units = session.Units;
        string method =
            "VaR and ES are at 1% over 20 days: the historical figure of the last "
            + Invariant($"{UcitsExposure.RowsNeeded} daily returns times the square root of 20.");
        FigureTable<UcitsExposure> table = new FigureTable<UcitsExposure>("UCITS limits on VaR", method, rows)
            .Amount("var", "VaR", units, each => each.ValueAtRisk)
            .Amount("es", "ES", units, each => each.ExpectedShortfall)
            .YesOrNo("meetsAbsolute", "Within 20%", each => each.MeetsAbsoluteLimit);
        if (session.Get(reference) is not { } column)
        {
            return table;
        }

        var other = UcitsExposure.Of(
            scenarios.OutcomesOf(scenarios.Assets.Find(column, reference.Name)),
            periodsPerYear
        );
        session.Note(
            other.ValueAtRisk > 0 ? null : $"The VaR of {column} is not positive, so there is no ratio to it."
        );
        return table
            .Amount("referenceVar", "Reference VaR", units, _ => other.ValueAtRisk)
            .Amount("referenceEs", "Reference ES", units, _ => other.ExpectedShortfall)
            .Number("ratio", "VaR ratio", 2, each => each.RatioTo(other))
            .YesOrNo("meetsRelative", "Within twice", each => each.MeetsRelativeLimit(other));
    }
}
