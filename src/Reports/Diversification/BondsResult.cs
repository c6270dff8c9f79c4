using System.Text.Json;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;
using PortfolioOpt.Reports.Portfolios;
using static PortfolioOpt.Reports.Diversification.BondFormats;

namespace PortfolioOpt.Reports.Diversification;

/// <summary>The bond checks in each format.</summary>
internal sealed class BondsResult(
    BondStudy study,
    IReadOnlyList<NamedMeasure> measures,
    IReadOnlyList<(NamedMeasure Objective, BondChoice Choice)> choices
) : IResult, IReport
{
    private const int MinimaInTable = 3;

    private static readonly int[] RoundCounts = [1, 2, 10, 100, 1_000, 10_000, 100_000];

    private readonly Units units = Units.Fractions;
    private readonly IndependentBonds bonds = study.Bonds;
    private readonly IReadOnlyList<BondCurve> curves = study.Curves;

    public string Title => "Does the measure reward diversification? Independent bonds";

    public void WriteText(IPage page)
    {
        page.Paragraph(Describe(bonds));
        page.Heading("Risk against the number of bonds (* marks a false minimum; CSV and JSON hold every number)");
        page.Table(RisksAtSomeCounts());
        if (curves.Select(curve => BondReasons.Of(curve, bonds)).OfType<string>().ToArray() is [_, ..] reasons)
        {
            page.List(reasons);
        }

        WriteMinima(page);
        TryWriteCrossing(page);
        WriteChoices(page);
    }

    public void WriteReport(HtmlPage page)
    {
        page.Paragraph(Describe(bonds));
        page.Heading("Risk against the number of bonds");
        page.Charts(curves.Select((curve, m) => ChartOf(curve, SeriesStyle.OfMeasure(m), bonds)));
        WriteMinima(page);
        if (TryWriteCrossing(page))
        {
            page.Charts(CrossingChart());
        }

        WriteChoices(page);
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("bonds").Text(measures.Select(each => each.Key)).EndRow();
        for (int n = 1; n <= study.MaxBonds; n++)
        {
            csv.Numbers(n).Numbers([.. curves.Select(curve => curve.Risks[n - 1])]).EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteFigure("defaultProbability", bonds.DefaultProbability);
        json.WriteFigure("coupon", bonds.Coupon);
        json.WriteFigure("recovery", bonds.Recovery);
        json.WriteObjects("rows", Enumerable.Range(1, study.MaxBonds), n =>
        {
            json.WriteNumber("bonds", n);
            json.WriteFigures("measures", measures, curves.Select(curve => curve.Risks[n - 1]));
        });
        json.WriteLists("falseMinima", measures, curves.Select(curve => curve.FalseMinima.Select(n => (double)n)));
        json.WriteLists("rises", measures, curves.Select(curve => curve.Rises.Select(n => (double)n)));
        json.WriteObjects("tailCrossing", study.TailCrossings(), row =>
        {
            json.WriteFigure("tailProbability", row.TailProbability);
            json.WriteFigure("var", row.ValueAtRisk);
            json.WriteFigure("es", row.ExpectedShortfall);
        });
        json.WriteObjects("optimized", choices, each =>
        {
            json.WriteString("objective", each.Objective.Key);
            json.WriteFigure("risk", each.Choice.Portfolio.Risk);
            json.WriteString("status", EnumName.Of(each.Choice.Portfolio.Status));
            json.WriteFigures("weights", each.Choice.Portfolio.Weights);
            json.WriteFigure("equalWeightsRisk", each.Choice.EqualWeightsRisk);
            json.WriteBoolean("equalWeightsAttainIt", each.Choice.EqualWeightsAttainIt);
        });
    }

    private static string Listed(IReadOnlyList<int> counts) => counts.Count == 0 ? "none" : Prose.ShortList(counts);

    private static string DescribeHoldings(Portfolio portfolio)
    {
        int held = PortfolioFormats.HoldingsOf(portfolio);
        return held > 1 ? Invariant($"{held} bonds") : "all in one bond";
    }

    // The rows are round numbers of bonds, both sides of each curve's first rise and first false minima, and the last.
    private Column[] RisksAtSomeCounts()
    {
        static IEnumerable<int> Turns(BondCurve curve) =>
            [.. curve.Rises.Take(1), .. curve.FalseMinima.Take(MinimaInTable)];

        int[] turns = [.. curves.SelectMany(Turns)];
        int[] wanted = [.. RoundCounts, .. turns, .. turns.Select(n => n + 1), study.MaxBonds];
        int[] counts = [.. wanted.Where(n => n <= study.MaxBonds).Distinct().Order()];
        Column Risks(BondCurve curve)
        {
            string[] risks = units.Format(counts.Select(n => curve.Risks[n - 1]));
            IEnumerable<string> cells = risks.Zip(counts, (risk, n) =>
                curve.FalseMinima.Contains(n) ? $"* {risk}" : risk
            );
            return Column.Figures(curve.Measure.Title, cells);
        }

        return [Column.Figures("Bonds", counts), .. curves.Select(Risks)];
    }

    private void WriteMinima(IPage page)
    {
        page.Heading("False minima: risk has just fallen, and rises with the next bond");
        page.Table(
            Column.Text("Measure", measures.Select(each => each.Title)),
            Column.Figures("Times risk rises", curves.Select(curve => curve.Rises.Count)),
            Column.Text("False minima", curves.Select(curve => Listed(curve.FalseMinima)))
        );
    }

    // Returns false, having written nothing, where no tail probability lies above the default probability.
    private bool TryWriteCrossing(IPage page)
    {
        IReadOnlyList<TailCrossing> rows = study.TailCrossings();
        if (!rows.Any(row => row.TailProbability > bonds.DefaultProbability))
        {
            return false;
        }

        page.Heading("One bond, as the tail probability crosses the default probability: VaR jumps, ES does not");
        page.Table(
            Column.Figures("Tail probability", rows.Select(row => ExactPercent(row.TailProbability))),
            units.Column("VaR", rows.Select(row => row.ValueAtRisk)),
            units.Column("ES", rows.Select(row => row.ExpectedShortfall))
        );
        return true;
    }

    private void WriteChoices(IPage page)
    {
        if (choices.Count == 0)
        {
            return;
        }

        Portfolio[] found = [.. choices.Select(each => each.Choice.Portfolio)];
        int count = found[0].Weights.Count;
        IEnumerable<string> verdicts = choices.Select(each => each.Choice.EqualWeightsAttainIt ? "as good" : "worse");
        page.Heading(Invariant($"The optimizers on {count} bonds ({1 << count} weighted scenarios)"));
        page.Table(
            Column.Text("Objective", choices.Select(each => each.Objective.Title)),
            Column.Figures("Least risk", found.Select(portfolio => Units.Percent(portfolio.Risk, 8))),
            Column.Text("Holds", found.Select(DescribeHoldings)),
            Column.Text("Status", found.Select(PortfolioFormats.StatusOf)),
            Column.Figures("Equal weights", choices.Select(each => Units.Percent(each.Choice.EqualWeightsRisk, 8))),
            Column.Text("Equal weights are", verdicts)
        );
    }

    private Chart CrossingChart()
    {
        IReadOnlyList<TailCrossing> rows = study.TailCrossingCurve();
        Series Line(string name, SeriesStyle style, Func<TailCrossing, double> riskOf)
        {
            ChartPoint Point(TailCrossing row)
            {
                string hover = $"{name} at {ExactPercent(row.TailProbability)}: {units.Format(riskOf(row))}";
                return new ChartPoint(100 * row.TailProbability, 100 * riskOf(row), hover);
            }

            return new Series(name, Mark.Line, style, rows.Select(Point));
        }

        Series[] lines =
        [
            Line("ES", StyleOfLast<ExpectedShortfall>() ?? SeriesStyle.Neutral, row => row.ExpectedShortfall),
            Line("VaR", StyleOfLast<ValueAtRisk>() ?? SeriesStyle.Yardstick, row => row.ValueAtRisk),
        ];
        var x = new Axis("Tail probability (%)");
        return new Chart("VaR and ES of one bond", x, new Axis($"Risk ({units.Label})"), lines);
    }

    // The style of the last measure of a kind; null if none was asked for.
    private SeriesStyle? StyleOfLast<TMeasure>()
    {
        int index = measures.ToList().FindLastIndex(each => each.Measure is TMeasure);
        return index < 0 ? null : SeriesStyle.OfMeasure(index);
    }
}
