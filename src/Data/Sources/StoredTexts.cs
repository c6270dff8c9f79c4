using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace PortfolioOpt.Data;

/// <summary>
/// Looks up cells of an .xlsx sheet as they are stored, from the top down. ExcelDataReader turns a text in a cell with
/// a date format into a date by the machine's locale, so that 08/02/2024 would be February here and August there.
/// </summary>
internal sealed class StoredTexts : IDisposable
{
    private const int Letters = 26;

    private readonly ZipArchive archive;
    private readonly XmlReader xml;

    // Of the last cell that was passed, both from 1.
    private int row;
    private int column;

    public StoredTexts(Source source, string sheetName)
    {
        archive = Archives.OpenZip(source);
        xml = XmlReader.Create(PartOf(sheetName).Open(), new XmlReaderSettings { CloseInput = true });
    }

    /// <summary>The text of a cell after the last one asked for. Its line counts from 1, its column from 0.</summary>
    public string At(int line, int index)
    {
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                row = int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out int r) ? r : row + 1;
                column = 0;
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is string reference ? ColumnOf(reference) : column + 1;
                if (row == line && column == index + 1)
                {
                    return TextOfCell();
                }
            }
        }

        throw new InvalidDataException("The cells of the sheet are out of order.");
    }

    public void Dispose()
    {
        xml.Dispose();
        archive.Dispose();
    }

    // AB12 is in column 28.
    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => (sum * Letters) + letter - 'A' + 1);

    private static IEnumerable<XElement> Elements(ZipArchiveEntry? part, string name)
    {
        using Stream content = part?.Open() ?? throw new InvalidDataException("A part of the workbook is missing.");
        return XElement.Load(content).Descendants().Where(element => element.Name.LocalName == name);
    }

    private static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    private string TextOfCell()
    {
        using XmlReader cell = xml.ReadSubtree();
        IEnumerable<XElement> parts = XElement.Load(cell).Descendants();
        return string.Concat(parts.Where(part => part.Name.LocalName is "v" or "t").Select(part => part.Value));
    }

    private ZipArchiveEntry PartOf(string sheetName)
    {
        IEnumerable<XElement> sheets = Elements(Workbooks.Part(archive, "workbook.xml"), "sheet");
        string? id = Attribute(sheets.First(sheet => Attribute(sheet, "name") == sheetName), "id");
        IEnumerable<XElement> links = Elements(Workbooks.Part(archive, "workbook.xml.rels"), "Relationship");
        string? target = Attribute(links.First(link => Attribute(link, "Id") == id), "Target");
        return Workbooks.Part(archive, target?.TrimStart('.', '/') ?? "")
            ?? throw new InvalidDataException("A sheet of the workbook is missing.");
    }
}
