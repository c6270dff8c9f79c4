using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Opens Excel workbooks with ExcelDataReader, and keeps damaged ones from crashing or hanging it.</summary>
internal static class Workbooks
{
    // ExcelDataReader looks up code pages by number, even for workbooks that use none.
    static Workbooks() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Checks the size and checksums of an .xlsx file, or the sectors of an .xls file.</summary>
    public static void CheckContainer(Source source, SizeLimits limits)
    {
        if (!source.IsZip)
        {
            CompoundFile.Check(source);
            return;
        }

        using ZipArchive archive = Archives.OpenZip(source);
        long limit = Math.Min(limits.WorkbookBytes, limits.UnpackedBytes(source.Bytes.Length));
        Archives.CheckSize(archive, limit, source.Name);
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            Archives.VerifyChecksum(entry);
        }
    }

    /// <summary>A reader that stands before the first row of the first sheet.</summary>
    public static IExcelDataReader Open(Source source)
    {
        var configuration = new ExcelReaderConfiguration { LeaveOpen = true };
        IExcelDataReader book = Guard(source, () => ExcelReaderFactory.CreateReader(source.Rewind(), configuration));
        if (book.ResultsCount == 0)
        {
            book.Dispose();
            throw new InputException(Damaged(source));
        }

        return book;
    }

    /// <summary>The part of an .xlsx or .xlsb file whose path ends so, in any letter case.</summary>
    public static ZipArchiveEntry? Part(ZipArchive archive, string path) =>
        archive.Entries.FirstOrDefault(entry =>
            $"/{entry.FullName}".Replace('\\', '/').EndsWith($"/{path}", StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>On a damaged workbook ExcelDataReader throws whatever its parser runs into.</summary>
    public static T Guard<T>(Source source, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException e)
        {
            throw new InputException(
                $"{source.Name}: the workbook is encrypted and locked with a password. "
                    + "Open it in a spreadsheet, and save a copy without the password.",
                e
            );
        }
        catch (Exception e)
        {
            throw new InputException(Damaged(source), e);
        }
    }

    private static string Damaged(Source source)
    {
        using ZipArchive? archive = source.IsZip ? Archives.OpenZip(source) : null;
        return archive is not null && Part(archive, "workbook.bin") is not null
            ? $"{source.Name}: this binary Excel workbook (XLSB) cannot be read. "
                + "Open the .xlsb file in a spreadsheet, and save it as .xlsx or CSV."
            : $"{source.Name}: the workbook is damaged or locked with a password. "
                + "Open it in a spreadsheet and save it again, or as CSV.";
    }
}
