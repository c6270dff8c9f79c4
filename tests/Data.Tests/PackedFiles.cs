using System.Globalization;
using System.IO.Compression;

namespace PortfolioOpt.Data.Tests;

/// <summary>Builds archives and workbooks in memory. Texts use <c>|</c> for a line break.</summary>
internal static class PackedFiles
{
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string MainNamespace = $"xmlns='{Schemas}/spreadsheetml/2006/main'";

    // Style 0 is the general format, and style 1 a percentage.
    private const string Styles =
        $"<styleSheet {MainNamespace}>"
        + "<cellXfs><xf numFmtId='0'/><xf numFmtId='10' applyNumberFormat='1'/></cellXfs></styleSheet>";

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.Fastest))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] files)
    {
        var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in files)
            {
                using Stream entry = archive.CreateEntry(name).Open();
                entry.Write(Bytes(text));
            }
        }

        return packed.ToArray();
    }

    /// <summary>
    /// An .xlsx file from comma-separated sheets. Numbers are stored as numbers, and <c>0.01%</c> is 0.01 shown as a
    /// percentage. In a cell of text, a semicolon stands for a comma.
    /// </summary>
    public static byte[] Workbook(params (string Name, string Text)[] sheets)
    {
        string ForEachSheet(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
        string list = ForEachSheet(i => $"<sheet name='{sheets[i - 1].Name}' sheetId='{i}' r:id='r{i}'/>");
        static string Link(string id, string type, string target) =>
            $"<Relationship Id='{id}' Type='{Schemas}/officeDocument/2006/relationships/{type}' Target='{target}'/>";
        string links =
            ForEachSheet(i => Link($"r{i}", "worksheet", $"worksheets/sheet{i}.xml"))
            + Link("s", "styles", "styles.xml");
        string book =
            $"<workbook {MainNamespace} xmlns:r='{Schemas}/officeDocument/2006/relationships'>"
            + $"<sheets>{list}</sheets></workbook>";
        string relationships = $"<Relationships xmlns='{Schemas}/package/2006/relationships'>{links}</Relationships>";
        return Zip([
            ("[Content_Types].xml", "<Types/>"),
            ("xl/workbook.xml", book),
            ("xl/_rels/workbook.xml.rels", relationships),
            ("xl/styles.xml", Styles),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i + 1}.xml", SheetXml(sheet.Text))),
        ]);
    }

    private static string SheetXml(string text)
    {
        static string RowXml(string row) => $"<row>{string.Concat(row.Split(',').Select(CellXml))}</row>";
        string rows = string.Concat(text.Split('|').Select(RowXml));
        return $"<worksheet {MainNamespace}><sheetData>{rows}</sheetData></worksheet>";
    }

    private static string CellXml(string text)
    {
        string number = text.TrimEnd('%');
        int style = text.EndsWith('%') ? 1 : 0;
        return double.TryParse(number, CultureInfo.InvariantCulture, out _)
            ? $"<c s='{style}'><v>{number}</v></c>"
            : $"<c t='inlineStr'><is><t>{text.Replace(';', ',')}</t></is></c>";
    }
}
