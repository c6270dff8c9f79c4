using System.Text.Json;

namespace PortfolioOpt.Reports;

/// <summary>What a command found, in each format.</summary>
internal interface IResult
{
    /// <summary>Writes for people: headings, sentences and tables of rounded figures.</summary>
    void WriteText(IPage page);

    /// <summary>Writes a header and rows, at full precision.</summary>
    void WriteCsv(CsvRows csv);

    /// <summary>
    /// Writes properties into the open root object. The schema, the assets and the notes are written around them.
    /// </summary>
    void WriteJson(Utf8JsonWriter json);
}
