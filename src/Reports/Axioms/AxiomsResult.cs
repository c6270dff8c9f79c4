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
                    WriteCounterexample(page, found);
                }
            }
        }
    }

    public void WriteCsv(CsvRows csv)
    {
        csv.Text("measure", "axiom", "trials", "result", "statement", "positions").EndRow();
        foreach ((NamedMeasure measure, AxiomResult result) in AllResults())
        {
            IEnumerable<Exhibit> positions = result.Counterexample?.Positions ?? [];
            csv.Text(measure.Key, EnumName.Of(result.Axiom))
                .Numbers(result.Trials)
                .Text(VerdictOf(result), result.Counterexample?.Statement ?? "")
                .Text(string.Join("; ", positions.Select(position => $"{position.Name}: {FlagsOf(position.Outcomes)}")))
                .EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteNumber("seed", search.Seed);
        json.WriteObjects("rows", AllResults(), row =>
        {
            json.WriteString("measure", row.Measure.Key);
            json.WriteString("axiom", EnumName.Of(row.Result.Axiom));
            json.WriteNumber("trials", row.Result.Trials);
            WriteCounterexample(json, row.Result.Counterexample);
        });
    }

    private static void WriteCounterexample(IPage page, Counterexample found)
    {
        page.Paragraph(found.Statement);
        foreach (Exhibit position in found.Positions)
        {
            int longestName = found.Positions.Max(each => each.Name.Length);
            string label = $"{position.Name}:".PadRight(longestName + 1);
            page.Paragraph($"  {label} {FlagsOf(position.Outcomes)}");
        }
    }

    private static void WriteCounterexample(Utf8JsonWriter json, Counterexample? found)
    {
        if (found is null)
        {
            json.WriteNull("counterexample");
            return;
        }

        json.WriteStartObject("counterexample");
        json.WriteString("statement", found.Statement);
        json.WriteObjects("positions", found.Positions, position =>
        {
            json.WriteString("name", position.Name);
            json.WriteNumbers("outcomes", position.Outcomes.Values);
            json.WriteNumbers("probabilities", position.Outcomes.Probabilities);
            json.WriteFigure("risk", position.Risk);
        });
        json.WriteEndObject();
    }

    private static string NameOf(AxiomResult result) => EnumName.Of(result.Axiom).Replace('-', ' ');

    private static string VerdictOf(AxiomResult result) =>
        result switch
        {
            { Counterexample: not null } => "fails",
            { Trials: > 0 } => Invariant($"none found in {result.Trials} trials"),
            _ => "not tested: no case applied",
        };

    // The flags that state these outcomes to `portopt gamble`.
    private static string FlagsOf(Outcomes outcomes) =>
        outcomes.IsSample
            ? $"--outcomes {CommaList(outcomes.Values)} --sample"
            : $"--outcomes {CommaList(outcomes.Values)} --probabilities {CommaList(outcomes.Probabilities)}";

    // Adding 0 turns a negative zero into 0.
    private static string CommaList(ReadOnlySpan<double> numbers) =>
        string.Join(',', numbers.ToArray().Select(number => Invariant($"{number + 0}")));

    private IEnumerable<(NamedMeasure Measure, AxiomResult Result)> AllResults() =>
        rows.SelectMany(row => row.Results, (row, result) => (row.Measure, result));
}
