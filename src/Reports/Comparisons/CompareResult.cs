using System.Text.Json;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;
using PortfolioOpt.Reports.Diversification;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Comparisons;

/// <summary>A regret table, with its portfolios under the names that the user typed.</summary>
internal sealed record ComparedLevel(RegretTable Table, IReadOnlyList<ScoredPortfolio> Portfolios);

/// <summary>A comparison in each format.</summary>
internal sealed class CompareResult(
    PortfolioProblem problem,
    Comparison comparison,
    IReadOnlyList<Answer> frontiers,
    ComparedLevel least,
    ComparedLevel? common,
    PortfolioFormats formats
) : IResult, IReport
{
    private const string InSample = "All figures are in sample: each portfolio was fitted to the data that judge it.";
    private const string RegretKey =
        "In brackets is the regret: the risk beyond that of the best portfolio for the column's measure.";
    private const int AssetsShown = 15;
    private const int ScenariosShown = 5;
    private const int MostBonds = 400;

    private static readonly IndependentBonds Bonds = new();

    private readonly ComparisonTables tables = new(formats.Measures, formats.Units);
    private readonly PortfolioProfile[] profiles = [.. comparison.LeastRisk.Portfolios, comparison.EqualWeights];
    private readonly IReadOnlyList<BondCurve> bondCurves = BondCurve.Of(
        Bonds,
        [.. comparison.Measures.Where(IndependentBonds.Suits)],
        MostBonds
    );

    public string Title => "Risk objectives compared";

    private IReadOnlyList<string> Findings =>
        [
            .. comparison.Findings(formats.Units.Format),
            InSample,
            .. bondCurves.Count > 0 ? [BondFormats.Verdict(bondCurves)] : Array.Empty<string>(),
        ];

    public void WriteText(IPage page)
    {
        page.Paragraph(formats.Units.Caption);
        page.Paragraph(RegretKey);
        formats.WriteUnanswered(page, frontiers.Select(frontier => frontier.Objective));
        WriteRegrets(page, page.Heading);
        page.Heading("Diversification at the least risk");
        page.Table([.. ComparisonTables.Spread(profiles), ComparisonTables.WorstScenario(profiles, formats.Units)]);
        formats.Mandate.WriteText(page, title => page.Heading($"At the least risk: {title}"), least.Portfolios);
        page.Heading("Findings at the least risk");
        page.List(Findings);
    }

    public void WriteReport(HtmlPage page)
    {
        var charts = new PortfolioCharts(problem, formats);
        page.Heading("Findings at the least risk");
        page.List(Findings);
        formats.WriteUnanswered(page, frontiers.Select(frontier => frontier.Objective));
        charts.WriteFrontiers(page, frontiers, comparison.EqualWeights);

        page.Heading("Regret");
        page.Paragraph(
            $"{formats.Units.Caption} {RegretKey} Equal weights are a yardstick, and need not meet the constraints."
        );
        WriteRegrets(page, page.Subheading);
        charts.WriteWeights(page, frontiers);
        charts.WriteTails(page, least.Portfolios, comparison.EqualWeights);
        page.Subheading("The worst scenarios and their losses");
        page.Table(ComparisonTables.WorstScenarios(profiles, ScenariosShown, formats.Units));

        page.Heading("Diversification at the least risk");
        page.Paragraph(
            "Effective is the number of equal holdings that would be as concentrated. "
                + "The diversification ratio is the weighted volatility of the holdings over the portfolio's. "
                + "Overlap is the weight held in common with the other objectives' portfolios."
        );
        page.Table(ComparisonTables.Spread(profiles));
        page.Subheading("Overlap");
        page.Table(ComparisonTables.Overlaps(profiles));
        page.Subheading("Weights");
        page.Table(WeightTable.Of([.. least.Table.Portfolios.Select(each => (each.Name, each.Weights))], AssetsShown));
        page.Subheading("Risk contributions");
        page.Paragraph(
            "Each asset's part in the risk of each portfolio, "
                + $"under that portfolio's own measure ({formats.Units.Label})."
        );
        page.Table(tables.Contributions(least.Table.Portfolios, AssetsShown));
        formats.Mandate.WriteText(page, page.Subheading, least.Portfolios);
        if (bondCurves.Count > 0)
        {
            page.Heading("Does each measure reward diversification? A test on independent bonds");
            page.Paragraph(
                $"This test does not use your data. {BondFormats.Describe(Bonds)} At a false minimum, "
                    + "risk has just fallen and rises with the next bond."
            );
            page.Charts(
                bondCurves.Select(curve =>
                    BondFormats.ChartOf(curve, Ink.OfMeasure(comparison.Measures.ToList().IndexOf(curve.Measure)))
                )
            );
        }
    }

    public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, [.. frontiers.SelectMany(frontier => frontier.Points)]);

    public void WriteJson(Utf8JsonWriter json)
    {
        var writer = new ComparisonJson(json, formats);
        json.WriteStrings("findings", Findings);
        json.WriteFigure("tailProbability", comparison.TailProbability);
        writer.WriteLevel("leastRisk", least);
        if (common is not null)
        {
            writer.WriteLevel("commonMean", common);
        }

        writer.WriteYardstick("equalWeights", comparison.EqualWeights, least);
        formats.WriteFrontiers(json, frontiers, (f, p) =>
            writer.Write(comparison.Frontiers[f].Points[p].Concentration)
        );
    }

    private void WriteRegrets(IPage page, Action<string> heading)
    {
        heading("At the least risk");
        page.Table(tables.Regrets(least.Table, profiles));
        if (common?.Table is { Mean: double mean } table)
        {
            heading($"At a mean of at least {formats.Units.Format(mean)}");
            page.Table(tables.Regrets(table, table.Portfolios));
        }
    }
}
