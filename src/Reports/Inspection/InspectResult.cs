using System.Text.Json;
using PortfolioOpt.Data;

namespace PortfolioOpt.Reports.Inspection;

/// <summary>How the input was read, and what is suspect in it. Its CSV is the cleaned returns.</summary>
internal sealed class InspectResult(ScenarioData data) : IResult
{
    private const string None = "-";

    private string? FrequencyName => data.Frequency is Frequency frequency ? EnumName.Of(frequency) : null;

    public void WriteText(IPage page)
    {
        WriteSummary(page);
        foreach (var alike in data.Sources.GroupBy(source => source with { Name = "" }, source => source.Name))
        {
            int others = alike.Count() - 1;
            page.Heading(others == 0 ? alike.First() : Invariant($"{alike.First()} and {others} more like it"));
            page.List(Describe(alike.Key));
        }

        page.Heading("Coverage");
        page.Table(
            Column.Text("Asset", data.Coverage.Select(asset => asset.Name)),
            Column.Text("First", data.Coverage.Select(asset => asset.First ?? None)),
            Column.Text("Last", data.Coverage.Select(asset => asset.Last ?? None)),
            Column.Figures("Values", data.Coverage.Select(asset => asset.Values)),
            Column.Figures("Missing", data.Coverage.Select(asset => asset.Missing)),
            Column.Text("Used", data.Coverage.Select(asset => asset.IsUsed ? "yes" : "no"))
        );
        page.Heading("Left out or assumed");
        page.List(data.Notices.Except(data.Warnings).DefaultIfEmpty("Nothing."));
        page.Heading("Warnings");
        page.List(data.Warnings.DefaultIfEmpty("None."));
    }

    public void WriteCsv(CsvRows csv)
    {
        ScenarioSet scenarios = data.Scenarios;
        List<string> header = [data.Frequency is null ? "scenario" : "date", .. scenarios.Assets];
        if (!scenarios.IsSample)
        {
            header.Add("probability");
        }

        if (data.IsSynthetic)
        {
            // The file reader recognises this title, so the data are still labelled when they are read back.
            csv.Text("SYNTHETIC data: not market returns").Text(header.Skip(1).Select(_ => "")).EndRow();
        }

        csv.Text(header).EndRow();
        for (int s = 0; s < scenarios.Count; s++)
        {
            csv.Text(scenarios.LabelOf(s));
            for (int j = 0; j < scenarios.Assets.Count; j++)
            {
                csv.Numbers(scenarios.ReturnsOf(j)[s]);
            }

            csv.Numbers(scenarios.IsSample ? [] : scenarios.Probabilities.Slice(s, 1)).EndRow();
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteString("kind", EnumName.Of(data.Kind));
        json.WriteString("frequency", FrequencyName);
        json.WriteFigure("periodsPerYear", data.PeriodsPerYear);
        json.WriteString("first", data.First);
        json.WriteString("last", data.Last);
        json.WriteObjects("files", data.Sources, source =>
        {
            json.WriteString("name", source.Name);
            json.WriteString("format", source.Format);
            json.WriteString("encoding", source.Encoding);
            json.WriteString("layout", source.Layout);
            json.WriteString("field", source.Field);
            json.WriteString("decimalMark", [source.DecimalMark]);
            json.WriteString("dateOrder", source.DateOrder);
        });
        json.WriteObjects("coverage", data.Coverage, asset =>
        {
            json.WriteString("name", asset.Name);
            json.WriteString("first", asset.First);
            json.WriteString("last", asset.Last);
            json.WriteNumber("values", asset.Values);
            json.WriteNumber("missing", asset.Missing);
            json.WriteBoolean("used", asset.IsUsed);
        });
        json.WriteStrings("warnings", data.Warnings);
    }

    private static IEnumerable<string> Describe(SourceDescription source)
    {
        (string Name, string? Value)[] facts =
        [
            ("Format", source.Format),
            ("Encoding", source.Encoding),
            ("Layout", source.Layout),
            ("Field", source.Field),
            ("Decimal mark", source.DecimalMark == ',' ? "comma" : "point"),
            ("Dates", source.DateOrder),
        ];
        return facts.Where(fact => fact.Value is not null).Select(fact => $"{fact.Name}: {fact.Value}");
    }

    private void WriteSummary(IPage page)
    {
        string probabilities = data.Scenarios.IsSample ? "" : ", with probabilities";
        string frequency = FrequencyName is null
            ? "not known"
            : Invariant($"{FrequencyName}, {data.PeriodsPerYear} a year");
        string range = data.First is null ? "no dates or labels" : $"{data.First} to {data.Last}";
        page.List([
            $"Kind: {EnumName.Of(data.Kind)}{probabilities}",
            $"Frequency: {frequency}",
            $"Range: {range}",
            Invariant($"Assets used: {data.Scenarios.Assets.Count} of {data.Coverage.Count}"),
            Invariant($"Scenarios: {data.Scenarios.Count}"),
        ]);
    }
}
