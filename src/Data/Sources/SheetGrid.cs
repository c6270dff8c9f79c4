using ExcelDataReader;

namespace PortfolioOpt.Data;

/// <summary>One sheet of an Excel workbook, read through ExcelDataReader.</summary>
internal sealed class SheetGrid(Source source, int index, string sheetName, TableUse use, ReadContext context)
    : Grid(source)
{
    // Those of the latest pass, until one has reached the end of the sheet and reported them.
    private SheetRemarks? remarks;

    public override string Name => $"{Source.Name}, sheet '{sheetName}'";

    public override string Format => "Excel workbook";

    public override bool HasPrintedPercentSigns => remarks?.HasPrintedSigns ?? false;

    /// <summary>
    /// Whether 5 in the format <c>0"%"</c> is read as the 5% that it shows. In a history it stays 5, as it may be the
    /// price of a bond.
    /// </summary>
    public bool ReadsPrintedSigns => use == TableUse.SideFile;

    public override RowReader Open()
    {
        IExcelDataReader book = Workbooks.Open(Source);
        for (int skipped = 0; skipped < index; skipped++)
        {
            Workbooks.Guard(Source, book.NextResult);
        }

        if (remarks is { AreReported: true })
        {
            return new SheetRowReader(this, book, remarks: null, context);
        }

        remarks = new SheetRemarks(this, context);
        return new SheetRowReader(this, book, remarks, context);
    }
}
