using System.IO.Compression;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Writes the smallest .xlsx file that a reader accepts, from comma-separated sheets.</summary>
internal static class WorkbookFile
{
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Spreadsheet = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
    private const string Links = $"xmlns:r='{Schemas}/officeDocument/2006/relationships'";
    private const string IsSheet = $"Type='{Schemas}/officeDocument/2006/relationships/worksheet'";
    private const string Package = $"xmlns='{Schemas}/package/2006/relationships'";

    public static void Write(string path, (string Name, string Text)[] sheets)
    {
        using ZipArchive book = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string part, string xml)
        {
            using var writer = new StreamWriter(book.CreateEntry(part).Open());
            writer.Write(xml);
        }

        string ForEachSheet(Func<string, int, string> element) =>
            string.Concat(sheets.Select((sheet, i) => element(sheet.Name, i + 1)));
        string names = ForEachSheet((name, id) => $"<sheet name='{name}' sheetId='{id}' r:id='r{id}'/>");
        string targets = ForEachSheet(
            (name, id) => $"<Relationship Id='r{id}' {IsSheet} Target='worksheets/{name}.xml'/>"
        );

        Add("[Content_Types].xml", "<Types/>");
        Add("xl/workbook.xml", $"<workbook {Spreadsheet} {Links}><sheets>{names}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", $"<Relationships {Package}>{targets}</Relationships>");
        foreach ((string name, string text) in sheets)
        {
            string rows = string.Concat(text.Split('\n').Select(Row));
            Add($"xl/worksheets/{name}.xml", $"<worksheet {Spreadsheet}><sheetData>{rows}</sheetData></worksheet>");
        }
    }

    private static string Row(string line) => $"<row>{string.Concat(line.Split(',').Select(Cell))}</row>";

    private static string Cell(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";
}
