using System.Text.Json;
using PortfolioOpt.Analysis;
using PortfolioOpt.Optimizers;
using PortfolioOpt.Reports.Charts;
using PortfolioOpt.Reports.Portfolios;
using static PortfolioOpt.Reports.Diversification.BondFormats;

namespace PortfolioOpt.Reports.Diversification;

/// <summary>The bond checks in each format.</summary>
internal sealed class BondsResult(
    IndependentBonds bonds,
    IReadOnlyList<NamedMeasure> measures,
    IReadOnlyList<BondCurve> curves,
    IReadOnlyList<(NamedMeasure Objective, BondChoice Choice)> choices
) : IResult, IReport
{
    private const int MostListed = 8;
    private const int MinimaInTable = 3;

    // Tail probabilities, as multiples of the default probability.
    private static readonly double[] Crossing = [0.5, 0.999, 1, 1.001, 1.5, 3];

    private readonly Units units = Units.Fractions;
    private readonly int count = curves[0].Risks.Count;
    private readonly QuantileConvention quantile = measures
        .Select(each => each.Measure)
        .OfType<ValueAtRisk>()
        .FirstOrDefault()
        ?.Quantile
        ?? QuantileConvention.Upper;

    public string Title => "Does the measure reward diversification? Independent bonds";

    public void WriteText(IPage page)
    {
        page.Paragraph(Describe(bonds));
        page.Heading("Risk against the number of bonds (* marks a false minimum; CSV and JSON hold every number)");
        page.Table(Sample());
        WriteMinima(page);
        WriteCrossing(page);
        WriteChoices(page);
    }

    public void WriteReport(HtmlPage page)
    {
        page.Paragraph(Describe(bonds));
        page.Heading("Risk against the number of bonds");
        page.Charts(curves.Select((curve, m) => ChartOf(curve, Ink.OfMeasure(m))));
        WriteMinima(page);
        if (WriteCrossing(page))
        {
            page.Charts(CrossingChart());
        }

        WriteChoices(page);
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("bonds").Text(measures.Select(each => each.Key)).EndRow();
        for (int n = 1; n <= count; n++)
        {
            csv.Numbers(n).Numbers([.. curves.Select(curve => curve.Risks[n - 1])]).EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteFigure("defaultProbability", bonds.DefaultProbability);
        json.WriteFigure("coupon", bonds.Coupon);
        json.WriteFigure("recovery", bonds.Recovery);
        json.WriteObjects("rows", Enumerable.Range(1, count), n =>
        {
            json.WriteNumber("bonds", n);
            json.WriteFigures("measures", measures, curves.Select(curve => curve.Risks[n - 1]));
        });
        json.WriteLists("falseMinima", measures, curves.Select(curve => curve.FalseMinima.Select(n => (double)n)));
        json.WriteLists("rises", measures, curves.Select(curve => curve.Rises.Select(n => (double)n)));
        json.WriteObjects("tailCrossing", TailCrossing.Of(bonds, Crossing, quantile), row =>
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

    private static string Listed(IReadOnlyList<int> numbers) =>
        numbers.Count == 0
            ? "none"
            : string.Join(", ", numbers.Take(MostListed))
                + (numbers.Count > MostListed ? Invariant($" and {numbers.Count - MostListed} more") : "");

    // Round numbers of bonds, and each side of the first false minima.
    private Column[] Sample()
    {
        int[] rows =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(power => (int)Math.Pow(10, power))
                .Concat(
                    curves
                        .SelectMany(curve => curve.FalseMinima.Take(MinimaInTable))
                        .SelectMany(n => new[] { n, n + 1 })
                )
                .Append(2)
                .Append(count)
                .Where(n => n <= count)
                .Distinct()
                .Order(),
        ];
        return
        [
            Column.Figures("Bonds", rows),
            .. curves.Select(curve =>
                Column.Figures(
                    curve.Measure.Title,
                    units
                        .Format(rows.Select(n => curve.Risks[n - 1]))
                        .Zip(rows, (risk, n) => curve.FalseMinima.Contains(n) ? $"* {risk}" : risk)
                )
            ),
        ];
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

    private bool WriteCrossing(IPage page)
    {
        IReadOnlyList<TailCrossing> rows = TailCrossing.Of(bonds, Crossing, quantile);
        if (!rows.Any(row => row.TailProbability > bonds.DefaultProbability))
        {
            return false;
        }

        page.Heading("One bond, as the tail probability crosses the default probability: VaR jumps, ES does not");
        page.Table(
            Column.Figures("Tail probability", rows.Select(row => Exact(row.TailProbability))),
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
        static string Held(Portfolio portfolio) =>
            portfolio.Weights.Count(weight => weight.Value != 0) is int held and > 1
                ? Invariant($"{held} bonds")
                : "all in one bond";
        page.Heading(
            Invariant(
                $"The optimizers on {found[0].Weights.Count} bonds ({1 << found[0].Weights.Count} weighted scenarios)"
            )
        );
        page.Table(
            Column.Text("Objective", choices.Select(each => each.Objective.Title)),
            Column.Figures("Least risk", found.Select(portfolio => Units.Percent(portfolio.Risk, 8))),
            Column.Text("Holds", found.Select(Held)),
            Column.Text("Status", found.Select(PortfolioFormats.StatusOf)),
            Column.Figures("Equal weights", choices.Select(each => Units.Percent(each.Choice.EqualWeightsRisk, 8))),
            Column.Text(
                "Equal weights are",
                choices.Select(each => each.Choice.EqualWeightsAttainIt ? "as good" : "worse")
            )
        );
    }

    private Chart CrossingChart()
    {
        IReadOnlyList<TailCrossing> rows = TailCrossing.Of(
            bonds,
            Enumerable.Range(1, 150).Select(i => i / 50.0).Union(Crossing).Order(),
            quantile
        );
        Series Of<T>(string name, Func<TailCrossing, double> risk, Ink otherwise)
        {
            int index = measures.ToList().FindLastIndex(each => each.Measure is T);
            return new Series(
                name,
                Mark.Line,
                index < 0 ? otherwise : Ink.OfMeasure(index),
                [
                    .. rows.Select(row => new ChartPoint(
                        100 * row.TailProbability,
                        100 * risk(row),
                        $"{name} at {Exact(row.TailProbability)}: {units.Format(risk(row))}"
                    )),
                ]
            );
        }

        return new Chart(
            "VaR and ES of one bond",
            new Axis("Tail probability (%)"),
            new Axis($"Risk ({units.Label})"),
            [
                Of<ExpectedShortfall>("ES", row => row.ExpectedShortfall, Ink.Neutral),
                Of<ValueAtRisk>("VaR", row => row.ValueAtRisk, Ink.Yardstick),
            ]
        );
    }
}
