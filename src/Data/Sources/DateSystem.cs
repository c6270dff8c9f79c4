using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace PortfolioOpt.Data;

/// <summary>
/// Whether a workbook counts its days from 1904, as Excel for the Mac long did, and not from 1900. ExcelDataReader
/// applies this to date cells but does not tell it, and serial numbers without a date format need it too.
/// </summary>
internal static class DateSystem
{
    private const int DaysFrom1900To1904 = 1462;

    // The settings stand near the start of a binary workbook.
    private const int SettingsLength = 1 << 16;

    // The numbers of records: two of an .xls file, and one of an .xlsb file.
    private const int DateModeRecord = 0x22;
    private const int EncryptionRecord = 0x2F;
    private const int PropertiesRecord = 153;

    public static bool Is1904(Source source)
    {
        if (!source.IsZip)
        {
            return HasDateMode(CompoundFile.StartOfWorkbook(source, SettingsLength));
        }

        using ZipArchive archive = Archives.OpenZip(source);
        if (Workbooks.Part(archive, "workbook.xml") is ZipArchiveEntry xml)
        {
            return HasXmlFlag(xml);
        }

        return Workbooks.Part(archive, "workbook.bin") is ZipArchiveEntry binary && HasBinaryFlag(binary);
    }

    /// <summary>The date of a cell counted from 1904, if it was read as a serial number from 1900; else null.</summary>
    public static WrittenDate? From1904(string cell, WrittenDate read)
    {
        const double HighestSerial = 100_000;
        bool isNumber = double.TryParse(cell.Replace(',', '.'), CultureInfo.InvariantCulture, out double serial);
        if (!isNumber || serial is not (>= 0 and < HighestSerial) || read.In(DateOrder.YearFirst) is not DateTime day)
        {
            return null;
        }

        bool isSerial = read.Shape == DateShape.Day && Math.Abs(day.ToOADate() - serial) <= 1;
        return isSerial ? WrittenDate.Of(day.AddDays(DaysFrom1900To1904) + read.Time) : null;
    }

    private static bool HasXmlFlag(ZipArchiveEntry part)
    {
        using Stream content = part.Open();
        using var xml = XmlReader.Create(content);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "workbookPr" })
            {
                return xml.GetAttribute("date1904") is "1" or "true";
            }
        }

        return false;
    }

    // Each record has two bytes for its number and two for its length.
    private static bool HasDateMode(ReadOnlySpan<byte> records)
    {
        while (records.Length > 4)
        {
            int number = BinaryPrimitives.ReadUInt16LittleEndian(records);
            int length = BinaryPrimitives.ReadUInt16LittleEndian(records[2..]);
            if (number is DateModeRecord or EncryptionRecord)
            {
                return number == DateModeRecord && records[4] == 1;
            }

            records = records[Math.Min(4 + length, records.Length)..];
        }

        return false;
    }

    // Each record starts with its number and its length, in seven bits to the byte.
    private static bool HasBinaryFlag(ZipArchiveEntry part)
    {
        using var content = new BinaryReader(part.Open());
        using var records = new BinaryReader(new MemoryStream(content.ReadBytes(SettingsLength)));
        while (records.BaseStream.Position < records.BaseStream.Length)
        {
            int number = records.Read7BitEncodedInt();
            uint length = (uint)records.Read7BitEncodedInt();
            if (number == PropertiesRecord)
            {
                return (records.ReadByte() & 1) == 1;
            }

            records.BaseStream.Position += length;
        }

        return false;
    }
}
