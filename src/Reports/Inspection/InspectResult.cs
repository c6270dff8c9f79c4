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
        page.List([
            $"Kind: {EnumName.Of(data.Kind)}{(data.Scenarios.IsSample ? "" : ", with probabilities")}",
            "Frequency: "
                + Invariant(
                    $"{(FrequencyName is null ? "not known" : Invariant($"{FrequencyName}, {data.PeriodsPerYear} a year"))}"
                ),
            $"Range: {(data.First is null ? "no dates or labels" : $"{data.First} to {data.Last}")}",
            Invariant($"Assets used: {data.Scenarios.Assets.Count} of {data.Coverage.Count}"),
            Invariant($"Scenarios: {data.Scenarios.Count}"),
        ]);
        foreach (
            IGrouping<SourceDescription, string> alike in data.Sources.GroupBy(
                source => source with { Name = "" },
                source => source.Name
            )
        )
        {
            SourceDescription source = alike.Key;
            page.Heading(
                alike.Count() == 1 ? alike.First() : Invariant($"{alike.First()} and {alike.Count() - 1} more like it")
            );
            page.List(
                (
                    (string?[])
                        [
                            $"Format: {source.Format}",
                            source.Encoding is null ? null : $"Encoding: {source.Encoding}",
                            $"Layout: {source.Layout}",
                            source.Field is null ? null : $"Field: {source.Field}",
                            $"Decimal mark: {(source.DecimalMark == ',' ? "comma" : "point")}",
                            source.DateOrder is null ? null : $"Dates: {source.DateOrder}",
                        ]
                ).OfType<string>()
            );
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
        string[] header =
        [
            data.Frequency is null ? "scenario" : "date",
            .. scenarios.Assets,
            .. scenarios.IsSample ? [] : (string[])["probability"],
        ];
        if (data.IsSynthetic)
        {
            // The reader knows this title, so the label stays with the numbers.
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
}
