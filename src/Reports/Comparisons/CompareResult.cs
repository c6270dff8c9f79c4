using System.Text.Json;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;
using PortfolioOpt.Reports.Diversification;
using PortfolioOpt.Reports.Portfolios;

namespace PortfolioOpt.Reports.Comparisons;

/// <summary>A comparison in each format.</summary>
internal sealed class CompareResult(
    PortfolioProblem problem,
    NamedComparison named,
    BondStudy bondStudy,
    PortfolioFormats formats
) : IResult, IReport
{
    private const string InSample = "All figures are in sample: each portfolio was fitted to the data that judge it.";
    private const string RegretKey =
        "In brackets is the regret: the risk beyond that of the best portfolio for the column's measure.";
    private const int AssetsShown = 15;
    private const int ScenariosShown = 5;

    private readonly Comparison comparison = named.Comparison;
    private readonly IReadOnlyList<Answer> frontiers = named.Frontiers;
    private readonly ComparedLevel least = named.LeastRisk;
    private readonly ComparedLevel? common = named.CommonMean;
    private readonly ComparisonTables tables = new(formats.Measures, formats.Units);
    private readonly PortfolioProfile[] profiles = [.. named.LeastRisk.Table.Portfolios, named.Comparison.EqualWeights];

    public string Title => "Risk objectives compared";

    public void WriteText(IPage page)
    {
        page.Paragraph(formats.Units.Caption);
        page.Paragraph(RegretKey);
        formats.WriteUnanswered(page, frontiers.Select(frontier => frontier.Objective));
        WriteRegrets(page, page.Heading);
        page.Heading("Diversification at the least risk");
        page.Table([.. ComparisonTables.Diversification(profiles), tables.WorstScenario(profiles)]);
        formats.Mandate.WriteText(page, title => page.Heading($"At the least risk: {title}"), least.Portfolios);
        page.Heading("Findings at the least risk");
        page.List(Findings());
    }

    public void WriteReport(HtmlPage page)
    {
        var charts = new PortfolioCharts(problem, formats);
        page.Heading("Findings at the least risk");
        page.List(Findings());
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
        page.Table(tables.WorstScenarios(profiles, ScenariosShown));

        WriteDiversification(page);
        formats.Mandate.WriteText(page, page.Subheading, least.Portfolios);
        if (bondStudy.Curves.Count > 0)
        {
            WriteBonds(page);
        }
    }

    public void WriteCsv(CsvRows csv) => formats.WriteCsv(csv, [.. frontiers.SelectMany(frontier => frontier.Points)]);

    public void WriteJson(Utf8JsonWriter json)
    {
        var writer = new ComparisonJson(json, formats);
        json.WriteStrings("findings", Findings());
        json.WriteFigure("tailProbability", comparison.TailProbability);
        writer.WriteLevel("leastRisk", least);
        if (common is not null)
        {
            writer.WriteLevel("commonMean", common);
        }

        writer.WriteYardstick("equalWeights", comparison.EqualWeights, named.EqualWeights, least);
        formats.WriteFrontiers(json, frontiers, (frontier, point) =>
            writer.WriteConcentration(comparison.Frontiers[frontier].Points[point].Concentration)
        );
    }

    private List<string> Findings()
    {
        var scored = least.Portfolios.Select(each => ($"the {each.Objective.Key} portfolio", each.Scores));
        IEnumerable<string> drawdowns = formats.Drawdowns.Sentences([.. scored]);
        List<string> findings = [.. comparison.Findings(formats.Units.Format), .. drawdowns, InSample];
        if (bondStudy.Curves.Count > 0)
        {
            findings.Add(BondFormats.Verdict(bondStudy));
        }

        return findings;
    }

    private void WriteDiversification(HtmlPage page)
    {
        page.Heading("Diversification at the least risk");
        page.Paragraph(
            "Effective is the number of equal holdings that would be as concentrated. "
                + "The diversification ratio is the weighted volatility of the holdings over the portfolio's. "
                + "Overlap is the weight held in common with the other objectives' portfolios."
        );
        page.Table(ComparisonTables.Diversification(profiles));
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
    }

    private void WriteBonds(HtmlPage page)
    {
        SeriesStyle StyleOf(BondCurve curve) =>
            SeriesStyle.OfMeasure(comparison.Measures.ToList().IndexOf(curve.Measure));

        page.Heading("Does each measure reward diversification? A test on independent bonds");
        page.Paragraph(
            $"This test does not use your data. {BondFormats.Describe(bondStudy.Bonds)} At a false minimum, "
                + "risk has just fallen and rises with the next bond."
        );
        page.Charts(bondStudy.Curves.Select(curve => BondFormats.ChartOf(curve, StyleOf(curve))));
    }

    private void WriteRegrets(IPage page, Action<string> heading)
    {
        heading("At the least risk");
        page.Table(tables.Regrets(least.Table, profiles, [.. least.Scores, named.EqualWeights]));
        if (common?.Table is { Mean: double mean } table)
        {
            heading($"At a mean of at least {formats.Units.Format(mean)}");
            page.Table(tables.Regrets(table, table.Portfolios, common.Scores));
        }
    }
}
