using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>A forward pass over the rows of a grid, blank ones included, within the limits.</summary>
internal abstract class RowReader(Grid grid, ReadContext reading) : IDisposable
{
    /// <summary>The line on which the row starts, from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the row.</summary>
    public int Count { get; protected set; }

    public char DecimalMark { get; set; } = '.';

    /// <summary>A cell as UTF-8, valid until the next row; empty past the end of the row.</summary>
    public abstract ReadOnlySpan<byte> this[int column] { get; }

    public bool Read()
    {
        if (!Advance())
        {
            return false;
        }

        CheckLimits();
        return true;
    }

    public string Text(int column) => CellText.Clean(this[column]);

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(Text)];

    /// <summary>Reads a cell as a number with the current decimal mark.</summary>
    public NumberForm Number(int column, out double value) =>
        TryPlainNumber(column, out value)
            ? NumberForm.Plain
            : NumberText.Parse(this[column], IsTyped(column) ? '.' : DecimalMark, out value);

    /// <summary>
    /// Whether a workbook stores the cell as a number, so that its text has a decimal point whatever the other cells
    /// have.
    /// </summary>
    public virtual bool IsTyped(int column) => false;

    /// <summary>The quick way for a bare, finite number. False says nothing about the cell.</summary>
    public abstract bool TryPlainNumber(int column, out double value);

    /// <summary>
    /// The quick way for many cells, of which an empty one gives NaN and none is as low as a code for a missing value.
    /// False says nothing about them.
    /// </summary>
    public virtual bool TryPlainNumbers(ReadOnlySpan<int> columns, Span<double> values) => false;

    public abstract void Dispose();

    protected abstract bool Advance();

    protected void CheckLimits()
    {
        reading.Token.ThrowIfCancellationRequested();
        if (Line > reading.Limits.Lines || Count > reading.Limits.Columns)
        {
            throw TooLarge();
        }
    }

    private InputException TooLarge() =>
        new(
            Line > reading.Limits.Lines
                ? Invariant($"{grid.Place(Line)}: there are more than {reading.Limits.Lines:N0} lines, ")
                    + "which is the limit. Give fewer rows."
                : Invariant($"{grid.Place(Line)}: there are more than {reading.Limits.Columns:N0} columns, ")
                    + "which is the limit. Check the line ends, or give fewer columns."
        );
}
