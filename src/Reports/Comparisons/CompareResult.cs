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
    private const string InSample =
        "These findings are in sample: each portfolio was fitted to the data that judge it.";
    private const string RegretKey =
        "In brackets is the regret: the risk beyond that of the best portfolio for the column's measure.";
    private const string DiversificationKey =
        "Effective is the number of equal holdings that would be as concentrated. "
        + "Div. ratio is the holdings' weighted volatility over the portfolio's. "
        + "Overlap is the weight shared with other objectives.";
    private const int AssetsShown = 15;
    private const int ScenariosShown = 5;

    private readonly Comparison comparison = named.Comparison;
    private readonly IReadOnlyList<Answer> frontiers = named.Frontiers;
    private readonly ComparedLevel least = named.LeastRisk;
    private readonly ComparedLevel? common = named.CommonMean;
    private readonly ComparisonTables tables = new(formats.Measures, formats.Units);
    private readonly PortfolioProfile[] profiles =
    [
        .. named.LeastRisk.Table.Portfolios,
        .. named.Yardsticks.Select(each => each.Profile),
    ];

    public string Title => "Risk objectives compared";

    private bool IsHeldOut => named.HeldOut?.LeastRisk is not null;

    // The held-out tables repeat the risks in sample, but have no room for all proofs or for compounded drawdowns.
    private bool ShowsRegrets =>
        !IsHeldOut
        || problem.Options.Exact
        || formats.Measures.Where((_, m) => formats.Drawdowns.HasCompounded(m)).Any();

    public void WriteText(IPage page)
    {
        WriteVerdict(page);
        WriteEvidence(page, inFull: false);
        if (ShowsRegrets)
        {
            WriteRegrets(page, title => page.Heading($"{title}, in sample"));
            page.Paragraph(IsHeldOut ? RegretKey : $"{formats.Units.Caption} {RegretKey}");
        }

        page.Heading("Diversification at the least risk, in sample");
        Column[] proofs = ShowsRegrets ? [] : tables.Proofs(profiles);
        page.Table([.. ComparisonTables.Diversification(profiles), tables.WorstScenario(profiles), .. proofs]);
        page.Paragraph(DiversificationKey);
        formats.Mandate.WriteText(page, title => page.Heading($"At the least risk: {title}"), least.Portfolios);
        if (!IsHeldOut)
        {
            page.Heading("Findings at the least risk");
            page.List(Findings());
        }
        else if (bondStudy.Curves.Count > 0)
        {
            page.Heading("Findings on independent bonds, not on your data");
            page.Paragraph(BondFormats.Verdict(bondStudy));
        }
    }

    public void WriteReport(HtmlPage page)
    {
        WriteVerdict(page);
        if (named.HeldOut?.LeastRisk is { } blocks)
        {
            page.Paragraph(
                "In each chart, lower is safer. A point above the line had more risk than its fit promised. "
                    + "A yardstick that is far riskier than every objective is only in the table."
            );
            page.Charts(
                formats.Measures.Select((_, m) => new HeldOutChart(blocks, formats.Measures, formats.Units, m).Draw())
            );
        }

        WriteEvidence(page, inFull: true);
        page.Heading("Findings at the least risk, in sample");
        if (IsHeldOut)
        {
            page.Paragraph(
                "From here on, every figure is in sample. It describes the portfolios, and does not rank them."
            );
        }

        page.List(Findings());
        var charts = new PortfolioCharts(problem, formats);
        charts.WriteFrontiers(page, frontiers, comparison.EqualWeights);

        page.Heading("Regret in sample");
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
        if (named.HeldOut is { } judged)
        {
            json.WriteStrings("verdict", judged.Verdict(formats.Units.Format));
        }

        json.WriteStrings("findings", Findings());
        json.WriteFigure("tailProbability", comparison.TailProbability);
        writer.WriteLevel("leastRisk", least);
        if (common is not null)
        {
            writer.WriteLevel("commonMean", common);
        }

        foreach (Yardstick yardstick in named.Yardsticks)
        {
            writer.WriteYardstick(yardstick, least);
        }

        if (named.HeldOut is { } heldOut)
        {
            new HeldOutJson(json, formats.Measures).Write(heldOut);
        }

        formats.WriteFrontiers(json, frontiers, (frontier, point) =>
            writer.WriteConcentration(comparison.Frontiers[frontier].Points[point].Concentration)
        );
    }

    private void WriteVerdict(IPage page)
    {
        if (named.HeldOut is { } heldOut)
        {
            page.Heading("Verdict");
            page.List(heldOut.Verdict(formats.Units.Format));
        }

        formats.WriteUnanswered(page, named.Answered);
    }

    private void WriteEvidence(IPage page, bool inFull)
    {
        if (named.HeldOut is { LeastRisk: { } blocks } heldOut)
        {
            var evidence = new HeldOutTables(heldOut, formats.Measures, formats.Units);
            evidence.WriteBlocks(page, blocks);
            evidence.WriteWalkForward(page);
            if (inFull || heldOut.CommonMeanMatters)
            {
                evidence.WriteCommonMean(page);
            }
        }
    }

    private List<string> Findings()
    {
        var scored = least.Portfolios.Select(each => ($"the {each.Objective.Key} portfolio", each.Scores));
        IEnumerable<string> drawdowns = formats.Drawdowns.Sentences([.. scored]);

        // Only the verdict may name a best objective.
        IEnumerable<Finding> sentences = comparison.Sentences.Where(each =>
            !IsHeldOut || each != comparison.Recommendation
        );
        List<string> findings =
        [
            InSample,
            .. sentences.Select(sentence => sentence(formats.Units.Format)),
            .. drawdowns,
        ];
        if (bondStudy.Curves.Count > 0)
        {
            findings.Add(BondFormats.Verdict(bondStudy));
        }

        return findings;
    }

    private void WriteDiversification(HtmlPage page)
    {
        page.Heading("Diversification at the least risk");
        page.Paragraph(DiversificationKey);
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
        page.Table(
            tables.Regrets(least.Table, profiles, [.. least.Scores, .. named.Yardsticks.Select(each => each.Scores)])
        );
        if (common?.Table is { Mean: double mean } table)
        {
            heading($"At a mean of at least {formats.Units.Format(mean)}");
            page.Table(tables.Regrets(table, table.Portfolios, common.Scores));
        }
    }
}
