using System.Text.Json;
using PortfolioOpt.Data.Positions;

namespace PortfolioOpt.Reports.Positions;

/// <summary>What <c>positions</c> found. A method that does not apply has no row.</summary>
internal sealed class PositionsResult(PricedBook book, MethodRisk[] all, NamedMeasure[] measures, int draws) : IResult
{
    private static readonly Units Money = Units.Money;

    private readonly MethodRisk[] rows = Array.FindAll(all, row => row.Applies);

    public static string TitleOf(RiskMethod method) =>
        method switch
        {
            RiskMethod.MonteCarlo => "Monte Carlo",
            RiskMethod.DeltaNormal => "Delta-normal",
            RiskMethod.LossDistribution => "Loss distribution",
            _ => method.ToString(),
        };

    public void WriteText(IPage page)
    {
        IReadOnlyList<PricedPosition> held = book.Positions;
        page.Heading($"Positions, worth {Money.Format(book.Value)}");
        page.Table(
            Column.Text("Position", held.Select(each => each.Position.Name)),
            Column.Text("Type", held.Select(each => EnumName.Of(each.Position.Instrument))),
            Column.Figures("Quantity", held.Select(each => Invariant($"{each.Position.Quantity}"))),
            Column.Figures("Price", held.Select(each => Money.Format(each.Price))),
            Money.Column("Value", held.Select(each => each.Value)),
            Money.Column("Exposure", held.Select(each => each.Exposure))
        );
        page.Heading(Invariant($"Risk over {book.Book.HorizonDays} of {book.Book.DaysPerYear} days a year"));
        page.Paragraph("Figures are losses, in money.");
        page.Table([
            Column.Text("Method", rows.Select(row => TitleOf(row.Method))),
            .. measures.Select((measure, m) => Money.Column(measure.Title, rows.Select(row => row.Values[m]))),
        ]);
        foreach ((NamedMeasure measure, ValueAtRiskInterval interval) in rows.SelectMany(Intervals))
        {
            string[] ends = Money.Format([interval.Low, interval.High]);
            page.Paragraph(
                Invariant($"From {draws} draws, the Monte Carlo {measure.Title} is between ")
                    + $"{ends[0]} and {ends[1]} with {Units.StatedPercent(interval.Confidence)} confidence."
            );
        }
    }

    public void WriteCsv(CsvRows csv)
    {
        int[] withInterval = [.. Enumerable.Range(0, measures.Length).Where(m => measures[m].Measure is ValueAtRisk)];
        csv.Text("method")
            .Text(measures.Select(each => each.Key))
            .Text(withInterval.SelectMany(m => new[] { $"{measures[m].Key} low", $"{measures[m].Key} high" }))
            .EndRow();
        foreach (MethodRisk row in rows)
        {
            csv.Text(EnumName.Of(row.Method)).Numbers([.. row.Values]);
            foreach (ValueAtRiskInterval? interval in withInterval.Select(row.Intervals.ElementAtOrDefault))
            {
                csv.Numbers(interval?.Low ?? double.NaN, interval?.High ?? double.NaN);
            }

            csv.EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteFigure("value", book.Value);
        json.WriteFigure("horizonYears", book.Book.Horizon);
        json.WriteObjects("factors", book.Factors, factor =>
        {
            json.WriteString("name", factor.Name);
            json.WriteFigure("spot", factor.Spot);
            json.WriteFigure("volatility", factor.Volatility);
            json.WriteFigure("drift", factor.Drift);
            json.WriteFigure("yield", factor.Yield);
        });
        json.WriteObjects("positions", book.Positions, each =>
        {
            json.WriteString("name", each.Position.Name);
            json.WriteFigure("quantity", each.Position.Quantity);
            json.WriteFigure("price", each.Price);
            json.WriteFigure("value", each.Value);
            json.WriteFigure("delta", each.Delta);
            json.WriteFigure("exposure", each.Exposure);
        });
        json.WriteObjects("methods", rows, row =>
        {
            json.WriteString("method", EnumName.Of(row.Method));
            json.WriteFigures("measures", measures, row.Values);
            json.WriteStartObject("intervals");
            foreach ((NamedMeasure measure, ValueAtRiskInterval interval) in Intervals(row))
            {
                json.WriteStartObject(measure.Key);
                json.WriteFigure("low", interval.Low);
                json.WriteFigure("high", interval.High);
                json.WriteFigure("confidence", interval.Confidence);
                json.WriteEndObject();
            }

            json.WriteEndObject();
            json.WriteStrings("notes", row.Notes);
        });
    }

    private IEnumerable<(NamedMeasure Measure, ValueAtRiskInterval Interval)> Intervals(MethodRisk row) =>
        measures.Zip(row.Intervals).Where(pair => pair.Second is not null).Select(pair => (pair.First, pair.Second!));
}
