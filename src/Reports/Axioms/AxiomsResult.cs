using System.Text.Json;
using PortfolioOpt.Measures.Axioms;

namespace PortfolioOpt.Reports.Axioms;

/// <summary>What <c>axioms</c> found.</summary>
internal sealed class AxiomsResult(
    AxiomSearch search,
    (NamedMeasure Measure, IReadOnlyList<AxiomResult> Results)[] rows
) : IResult
{
    public void WriteText(IPage page)
    {
        page.Paragraph("The first four axioms make a measure coherent. Finding no counterexample proves nothing.");
        page.Paragraph("To recompute a position, give its flags to portopt gamble, with the same --risk.");
        foreach ((NamedMeasure measure, IReadOnlyList<AxiomResult> results) in rows)
        {
            page.Heading(measure.Title);
            page.Table(Column.Text("Axiom", results.Select(NameOf)), Column.Text("Result", results.Select(VerdictOf)));
            foreach (AxiomResult result in results)
            {
                if (result.Counterexample is { } found)
                {
                    page.Heading($"{measure.Title} fails {NameOf(result)}");
                    page.Paragraph(found.Statement);
                    foreach (Exhibit position in found.Positions)
                    {
                        page.Paragraph(
                            "  "
                                + $"{$"{position.Name}:".PadRight(found.Positions.Max(each => each.Name.Length) + 1)} "
                                + $"{FlagsOf(position.Outcomes)}"
                        );
                    }
                }
            }
        }
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("measure", "axiom", "trials", "result", "statement", "positions").EndRow();
        foreach ((NamedMeasure measure, IReadOnlyList<AxiomResult> results) in rows)
        {
            foreach (AxiomResult result in results)
            {
                csv.Text(measure.Key, EnumName.Of(result.Axiom))
                    .Numbers(result.Trials)
                    .Text(VerdictOf(result))
                    .Text(
                        result.Counterexample is not { } found
                            ? ["", ""]
                            :
                            [
                                found.Statement,
                                string.Join(
                                    "; ",
                                    found.Positions.Select(position => $"{position.Name}: {FlagsOf(position.Outcomes)}")
                                ),
                            ]
                    )
                    .EndRow();
            }
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("seed", search.Seed);
        json.WriteObjects(
            "rows",
            rows.SelectMany(row => row.Results, (row, result) => (row.Measure, Result: result)),
            row =>
            {
                json.WriteString("measure", row.Measure.Key);
                json.WriteString("axiom", EnumName.Of(row.Result.Axiom));
                json.WriteNumber("trials", row.Result.Trials);
                json.WritePropertyName("counterexample");
                if (row.Result.Counterexample is not { } found)
                {
                    json.WriteNullValue();
                    return;
                }

                json.WriteStartObject();
                json.WriteString("statement", found.Statement);
                json.WriteObjects("positions", found.Positions, position =>
                {
                    json.WriteString("name", position.Name);
                    WriteNumbers(json, "outcomes", position.Outcomes.Values);
                    WriteNumbers(json, "probabilities", position.Outcomes.Probabilities);
                    json.WriteFigure("risk", position.Risk);
                });
                json.WriteEndObject();
            }
        );
    }

    private static string NameOf(AxiomResult result) => EnumName.Of(result.Axiom).Replace('-', ' ');

    private static string VerdictOf(AxiomResult result) =>
        result.Counterexample is not null ? "fails"
        : result.Trials > 0 ? Invariant($"none found in {result.Trials} trials")
        : "not tested: no case applied";

    private static string FlagsOf(Outcomes outcomes)
    {
        static string List(ReadOnlySpan<double> numbers) =>
            string.Join(',', numbers.ToArray().Select(number => Invariant($"{number + 0}")));
        return $"--outcomes {List(outcomes.Values)} "
            + $"{(outcomes.IsSample ? "--sample" : $"--probabilities {List(outcomes.Probabilities)}")}";
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, ReadOnlySpan<double> numbers)
    {
        json.WriteStartArray(name);
        foreach (double number in numbers)
        {
            json.WriteNumberValue(number + 0);
        }

        json.WriteEndArray();
    }
}
