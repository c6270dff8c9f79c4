using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>One sheet of an Excel workbook, read through ExcelDataReader.</summary>
internal sealed class SheetGrid(Source source, int index, string sheet, ReadContext reading) : Grid(source)
{
    // ExcelDataReader looks up code pages by number, even for workbooks that use none.
    static SheetGrid() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public override string Name => $"{Source.Name}, sheet '{sheet}'";

    public override string Format => "Excel workbook";

    /// <summary>The sheet that the user named, or else the only visible one with a table.</summary>
    public static SheetGrid Choose(Source source, ReadContext reading)
    {
        CheckArchive(source, reading.Limits);
        List<(SheetGrid Grid, string Name, int NumberRows)> sheets = [];
        using (IExcelDataReader book = OpenBook(source))
        {
            do
            {
                string name = CellText.Clean(Guard(source, () => book.Name));
                var grid = new SheetGrid(source, sheets.Count, name, reading);
                bool isCandidate = reading.Options.Sheet is null && book.VisibleState is null or "visible";
                sheets.Add(
                    (
                        grid,
                        name,
                        isCandidate
                            ? Head.Sample(new Rows(grid, book, reading)).Count(row => row.Has(CellKind.Number))
                            : 0
                    )
                );
            } while (Guard(source, book.NextResult));
        }

        if (reading.Options.Sheet is string wanted)
        {
            return sheets.Find(s => s.Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase)).Grid
                ?? (
                    int.TryParse(wanted, CultureInfo.InvariantCulture, out int number)
                        ? sheets.ElementAtOrDefault(number - 1).Grid
                        : null
                )
                ?? throw new InputException(
                    $"{source.Name}: there is no sheet {MessageText.Quote(CellText.Clean(wanted))}. "
                        + $"Choose one of {Spelling.Quote(sheets.ConvertAll(s => s.Name))} with --sheet."
                );
        }

        string[] tables = [.. sheets.Where(s => s.NumberRows > 1).Select(s => s.Name)];
        if (tables.Length > 1)
        {
            throw new InputException(
                $"{source.Name}: the sheets {Spelling.Quote(tables)} all hold numbers. "
                    + "Choose one with --sheet, or save it as a file of its own."
            );
        }

        // One row of numbers may be export details, but also a list of weights.
        SheetGrid fullest = sheets.MaxBy(s => s.NumberRows).Grid;
        if (sheets.Where(s => s.NumberRows > 0 && s.Grid != fullest).Select(s => s.Name).ToArray() is [_, ..] others)
        {
            reading.Notices.Add(
                $"{fullest.Name}: read this sheet, "
                    + $"and left out the row of numbers in {Spelling.Quote(others)}. To read another, give --sheet."
            );
        }

        return fullest;
    }

    public override RowReader Open()
    {
        IExcelDataReader book = OpenBook(Source);
        for (int skipped = 0; skipped < index; skipped++)
        {
            Guard(Source, book.NextResult);
        }

        return new Rows(this, book, reading);
    }

    private static void CheckArchive(Source source, SizeLimits limits)
    {
        if (source.Start(1) is [(byte)'P'])
        {
            using var archive = new ZipArchive(source.Rewind(), ZipArchiveMode.Read, leaveOpen: true);
            Spool.CheckSize(
                archive,
                Math.Min(limits.WorkbookBytes, limits.UnpackedBytes(source.Bytes.Length)),
                source.Name
            );
            foreach (ZipArchiveEntry entry in archive.Entries)
            {
                Spool.Verify(entry);
            }
        }
        else
        {
            CompoundFile.Check(source);
        }
    }

    private static IExcelDataReader OpenBook(Source source) =>
        Guard(source, () =>
            ExcelReaderFactory.CreateReader(source.Rewind(), new ExcelReaderConfiguration { LeaveOpen = true })
        );

    /// <summary>On a damaged workbook ExcelDataReader throws whatever its parser runs into.</summary>
    private static T Guard<T>(Source source, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e)
        {
            throw new InputException(
                $"{source.Name}: the workbook is damaged or locked with a password. "
                    + "Open it in a spreadsheet and save it again, or as CSV.",
                e
            );
        }
    }

    private sealed class Rows(SheetGrid grid, IExcelDataReader book, ReadContext reading) : RowReader(grid, reading)
    {
        private readonly ReadContext reading = reading;
        private (object? Value, bool IsPercent)[] cells = [];

        public override ReadOnlySpan<byte> this[int column] =>
            column >= Count
                ? []
                : Encoding.UTF8.GetBytes(
                    cells[column] switch
                    {
                        (double number, true) => (number * 100).ToString("R", CultureInfo.InvariantCulture) + "%",
                        (DateTime time, _) => MessageText.Date(time),
                        (var other, _) => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
                    }
                );

        public override bool IsTyped(int column) => column < Count && cells[column].Value is double or int;

        public override bool TryPlainNumber(int column, out double value)
        {
            value = column < Count && cells[column] is (double number, false) ? number : double.NaN;
            return double.IsFinite(value);
        }

        public override void Dispose() => book.Dispose();

        protected override bool Advance()
        {
            bool found = Guard(grid.Source, Fetch);
            reading.CheckCells((long)++Line * Count, grid.Name);
            return found;
        }

        private bool Fetch()
        {
            if (!book.Read())
            {
                return false;
            }

            Count = book.FieldCount;
            Array.Resize(ref cells, Count);
            for (int column = 0; column < Count; column++)
            {
                object? value = book.GetValue(column);

                // A percent sign in quotes or after a backslash is only printed; it does not scale the number.
                cells[column] = (
                    value,
                    value is double
                        && book.GetNumberFormatString(column) is string format
                        && format.IndexOf('%') is int sign and > 0
                        && format[sign - 1] is not ('"' or '\\')
                );
            }

            return true;
        }
    }
}
