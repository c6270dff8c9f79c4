using System.IO.Compression;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Gives each test a folder of its own.</summary>
public abstract class FileTests : IDisposable
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    protected string Folder { get; } = Directory.CreateTempSubdirectory("portopt").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>Writes book.xlsx from comma-separated sheets.</summary>
    protected string Workbook(params (string Name, string Text)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        using ZipArchive book = ZipFile.Open(PathOf("book.xlsx"), ZipArchiveMode.Create);
        void Add(string part, string xml)
        {
            using var writer = new StreamWriter(book.CreateEntry(part).Open());
            writer.Write(xml);
        }

        static string Row(string line) =>
            $"<row>{string.Concat(line.Split(',').Select(cell => $"<c t='inlineStr'><is><t>{cell}</t></is></c>"))}</row>";
        string Each(Func<string, int, string> part) =>
            string.Concat(sheets.Select((sheet, i) => part(sheet.Name, i + 1)));
        Add("[Content_Types].xml", "<Types/>");
        Add(
            "xl/workbook.xml",
            $"<workbook {Main} "
                + $"xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets>{Each((name, i) => $"<sheet name='{name}' sheetId='{i}' r:id='r{i}'/>")}</sheets></workbook>"
        );
        Add(
            "xl/_rels/workbook.xml.rels",
            "<Relationships "
                + $"xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{Each((name, i) => $"<Relationship Id='r{i}' Target='worksheets/{name}.xml'/>")}</Relationships>"
        );
        Array.ForEach(sheets, sheet =>
            Add(
                $"xl/worksheets/{sheet.Name}.xml",
                "<worksheet "
                    + $"{Main}><sheetData>{string.Concat(sheet.Text.Split('\n').Select(Row))}</sheetData></worksheet>"
            )
        );
        return PathOf("book.xlsx");
    }

    private protected string Write(Market market, string name = "returns.csv") => Write(name, market.Csv());
}
