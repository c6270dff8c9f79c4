using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace PortfolioOpt.Data.Tests;

/// <summary>A sheet, as rows between <c>|</c>. A cell may end in <c>@</c> to take the workbook's format.</summary>
internal sealed record TestSheet(string Name, string Text, string State = "visible")
{
    public int HiddenRow { get; init; }

    public int HiddenColumn { get; init; }
}

/// <summary>Builds workbooks with the settings that <see cref="PackedFiles.Workbook"/> leaves out.</summary>
internal sealed record SheetFiles
{
    public string Date1904 { get; init; } = "0";

    public bool IsStrict { get; init; }

    public string Format { get; init; } = "yyyy-mm-dd";

    /// <summary>The number of the format. Those below 164 are built in.</summary>
    public int FormatId { get; init; } = 164;

    private string Main =>
        IsStrict
            ? "xmlns='http://purl.oclc.org/ooxml/spreadsheetml/main'"
            : "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";

    private string Links =>
        IsStrict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>An .xls file of one sheet of numbers. They are headed Date and A.</summary>
    public static byte[] Xls(bool is1904, bool isSmall, params double[][] rows)
    {
        static byte[] Record(int number, params byte[] data) => [.. Short(number), .. Short(data.Length), .. data];
        static byte[] Start(int kind) => Record(0x809, [0, 6, .. Short(kind), .. new byte[12]]);
        static byte[] Label(int column, string text) =>
            Record(0x204, [0, 0, .. Short(column), 0, 0, .. Short(text.Length), 0, .. Encoding.ASCII.GetBytes(text)]);
        static byte[] Number(int row, int column, double value) =>
            Record(0x203, [.. Short(row), .. Short(column), 0, 0, .. BitConverter.GetBytes(value)]);
        byte[] Globals(int offset) =>
            [
                .. Start(5),
                .. Record(0x22, Short(is1904 ? 1 : 0)),
                .. Record(0x85, [.. Int(offset), 0, 0, 1, 0, (byte)'S']),
                .. Record(0x0A),
            ];
        IEnumerable<byte> cells = rows.SelectMany((row, t) => row.SelectMany((x, j) => Number(t + 1, j, x)));
        byte[] sheet = [.. Start(0x10), .. Label(0, "Date"), .. Label(1, "A"), .. cells, .. Record(0x0A)];
        return Container([.. Globals(Globals(0).Length), .. sheet], isSmall);
    }

    /// <summary>The same as an .xlsb file.</summary>
    public static byte[] Xlsb(bool is1904, params double[][] rows)
    {
        static byte[] Record(int number, params byte[] data) =>
            number < 128
                ? [(byte)number, (byte)data.Length, .. data]
                : [(byte)(number | 128), (byte)(number >> 7), (byte)data.Length, .. data];
        static byte[] Text(string text) => [.. Int(text.Length), .. Encoding.Unicode.GetBytes(text)];
        static byte[] Row(int row) => Record(0, [.. Int(row), .. new byte[21]]);
        static byte[] Label(int column, string text) => Record(6, [.. Int(column), .. Int(0), .. Text(text)]);
        static IEnumerable<byte> Number(double value, int column) =>
            Record(5, [.. Int(column), .. Int(0), .. BitConverter.GetBytes(value)]);
        byte[] book =
        [
            .. Record(131),
            .. Record(153, [.. Int(is1904 ? 1 : 0), .. Int(0), .. Text("")]),
            .. Record(156, [.. Int(0), .. Int(1), .. Text("r1"), .. Text("S")]),
        ];
        IEnumerable<byte> cells = rows.SelectMany((row, t) => Row(t + 1).Concat(row.SelectMany(Number)));
        byte[] sheet = [.. Record(145), .. Row(0), .. Label(0, "Date"), .. Label(1, "A"), .. cells, .. Record(146)];
        return Package(
            ("xl/workbook.bin", book),
            ("xl/_rels/workbook.bin.rels", Bytes(new SheetFiles().Relationships(1, "bin"))),
            ("xl/worksheets/sheet1.bin", sheet)
        );
    }

    public byte[] Xlsx(params TestSheet[] sheets)
    {
        static string Entry(TestSheet sheet, int i) =>
            $"<sheet name='{sheet.Name}' sheetId='{i + 1}' state='{sheet.State}' r:id='r{i + 1}'/>";
        string book =
            $"<workbook {Main} xmlns:r='{Links}'><workbookPr date1904='{Date1904}'/>"
            + $"<sheets>{string.Concat(sheets.Select(Entry))}</sheets></workbook>";
        string styles =
            $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='{SecurityElement.Escape(Format)}'/>"
            + $"</numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='{FormatId}'/></cellXfs></styleSheet>";
        return Package([
            ("xl/workbook.xml", Bytes(book)),
            ("xl/_rels/workbook.xml.rels", Bytes(Relationships(sheets.Length, "xml"))),
            ("xl/styles.xml", Bytes(styles)),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i + 1}.xml", Bytes(SheetXml(sheet)))),
        ]);
    }

    private static byte[] Short(int value) => BitConverter.GetBytes((short)value);

    private static byte[] Int(int value) => BitConverter.GetBytes(value);

    private static byte[] Package(params (string Name, byte[] Bytes)[] parts)
    {
        var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in parts.Append(("[Content_Types].xml", Bytes("<Types/>"))))
            {
                using Stream entry = archive.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    // Sector 0 is the allocation table, 1 the directory, 2 the table of small streams, and 3 to 10 hold the stream.
    private static byte[] Container(byte[] stream, bool isSmall)
    {
        const int End = -2;
        static byte[] Padded(byte[] bytes, int length) => [.. bytes, .. new byte[length - bytes.Length]];
        static byte[] Table(int length, params int[] words) =>
            [.. words.Concat(Enumerable.Repeat(-1, length - words.Length)).SelectMany(Int)];
        static byte[] Entry(string name, byte type, int child, int first, int length) =>
            [
                .. Padded(Encoding.Unicode.GetBytes(name), 64),
                .. Short(2 * (name.Length + 1)),
                type,
                1,
                .. Padded(Table(3, -1, -1, child), 48),
                .. Table(3, first, length, 0),
            ];
        byte[] root = Entry("Root Entry", 5, 1, isSmall ? 3 : End, isSmall ? 4096 : 0);
        byte[] workbook = Entry("Workbook", 2, -1, isSmall ? 0 : 3, isSmall ? 4032 : 4096);
        return
        [
            .. Padded([0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1], 24),
            .. Padded([0x3E, 0, 3, 0, 0xFE, 0xFF, 9, 0, 6, 0], 20),
            .. Table(117, 1, 1, 0, 4096, 2, 1, End, 0, 0),
            .. Table(128, [-3, End, End, .. Enumerable.Range(4, 7), End]),
            .. Padded([.. root, .. workbook], 512),
            .. Table(128, [.. Enumerable.Range(1, 62), End]),
            .. Padded(stream, 4096),
        ];
    }

    private string Relationships(int sheets, string extension)
    {
        string Link(int i) =>
            $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/sheet{i}.{extension}'/>";
        return "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + string.Concat(Enumerable.Range(1, sheets).Select(Link))
            + $"<Relationship Id='s' Type='{Links}/styles' Target='styles.{extension}'/></Relationships>";
    }

    private string SheetXml(TestSheet sheet)
    {
        string RowXml(string row, int t) =>
            $"<row hidden='{(t + 1 == sheet.HiddenRow ? 1 : 0)}'>{string.Concat(row.Split(',').Select(CellXml))}</row>";
        int hidden = sheet.HiddenColumn;
        string columns = hidden > 0 ? $"<cols><col min='{hidden}' max='{hidden}' hidden='1'/></cols>" : "";
        string rows = string.Concat(sheet.Text.Split('|').Select(RowXml));
        return $"<worksheet {Main}>{columns}<sheetData>{rows}</sheetData></worksheet>";
    }

    private string CellXml(string cell)
    {
        string text = cell.TrimEnd('@');
        int style = cell.EndsWith('@') ? 1 : 0;
        if (double.TryParse(text, CultureInfo.InvariantCulture, out _))
        {
            return $"<c s='{style}'><v>{text}</v></c>";
        }

        return IsStrict && style == 1
            ? $"<c s='1' t='d'><v>{text}</v></c>"
            : $"<c s='{style}' t='inlineStr'><is><t>{text}</t></is></c>";
    }
}
