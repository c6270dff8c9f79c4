using System.Runtime.InteropServices;

namespace PortfolioOpt.Data;

/// <summary>A row of a grid, kept as text with the kind of each cell. Cells past its end are blank.</summary>
internal sealed class TextRow(int line, string[] cells)
{
    private readonly CellKind[] kinds = Array.ConvertAll(cells, CellText.KindOf);

    public int Line => line;

    /// <summary>False for the stand-in header of a table that has none.</summary>
    public bool IsInFile => line > 0;

    public string[] Cells => cells;

    /// <summary>The number of cells up to the last that is not blank.</summary>
    public int Width => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    /// <summary>The cells on one line, for messages.</summary>
    public string Text => string.Join(' ', cells.Where(cell => cell.Length > 0));

    /// <summary>Whether it has a number, or is a date with nothing after it but missing values.</summary>
    public bool IsData =>
        Has(CellKind.Number) || (Has(CellKind.Date) && !Has(CellKind.Text) && CountOf(CellKind.Date) == 1);

    /// <summary>Whether it has only words: in several cells, or in one after a blank first cell.</summary>
    public bool IsHeading =>
        !Has(CellKind.Number) && !Has(CellKind.Date) && CountOf(CellKind.Text) > (KindOf(0) == CellKind.Blank ? 0 : 1);

    public string this[int column] => column >= 0 && column < cells.Length ? cells[column] : "";

    /// <summary>A row of blanks that stands in for a missing header.</summary>
    public static TextRow Absent(int cells) => new(0, [.. Enumerable.Repeat("", cells)]);

    public CellKind KindOf(int column) => column < kinds.Length ? kinds[column] : CellKind.Blank;

    public bool Has(CellKind kind) => CountOf(kind) > 0;

    public int CountOf(CellKind kind) => MemoryMarshal.Cast<CellKind, int>(kinds).Count((int)kind);

    public IEnumerable<int> ColumnsOf(CellKind kind) =>
        Enumerable.Range(0, kinds.Length).Where(column => kinds[column] == kind);
}
