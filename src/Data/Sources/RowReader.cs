using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>A forward pass over the rows of a grid, blank ones included, within the limits.</summary>
internal abstract class RowReader(Grid grid, ReadContext context) : IDisposable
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

    /// <summary>Reads on to the row that starts on a line, unless it is the current one.</summary>
    public void SkipTo(int line)
    {
        bool hasRow = true;
        while (hasRow && Line < line)
        {
            hasRow = Read();
        }
    }

    public string Text(int column) => CellText.Clean(this[column]);

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(Text)];

    /// <summary>As <see cref="Texts"/>, but a blank line gives no cells, and costs nothing.</summary>
    public string[] TextsUnlessBlank() => Count == 1 && this[0].IsEmpty ? [] : Texts();

    /// <summary>Reads a cell as a number with the current decimal mark.</summary>
    public NumberForm Number(int column, out double value)
    {
        if (TryPlainNumber(column, out value))
        {
            return NumberForm.Plain;
        }

        return NumberText.Parse(this[column], IsTyped(column) ? '.' : DecimalMark, out value);
    }

    public bool HasNumber(int column) => Number(column, out _).IsNumber();

    /// <summary>
    /// Whether a workbook stores the cell as a number, so that its text has a decimal point whatever the other cells
    /// have.
    /// </summary>
    public virtual bool IsTyped(int column) => false;

    /// <summary>The fast path for a bare, finite number. After false, the cell may still be a number.</summary>
    public abstract bool TryPlainNumber(int column, out double value);

    /// <summary>
    /// The fast path for many cells, each of which is empty (NaN) or a bare number above every code for a missing
    /// value. After false, the cells must be read one by one.
    /// </summary>
    public virtual bool TryPlainNumbers(ReadOnlySpan<int> columns, Span<double> values) => false;

    public abstract void Dispose();

    protected abstract bool Advance();

    protected void CheckLimits()
    {
        context.Token.ThrowIfCancellationRequested();
        if (Line > context.Limits.Lines || Count > context.Limits.Columns)
        {
            throw TooLarge();
        }
    }

    private InputException TooLarge()
    {
        SizeLimits limits = context.Limits;
        string excess =
            Line > limits.Lines
                ? Invariant($"{limits.Lines:N0} lines, which is the limit. Give fewer rows.")
                : Invariant($"{limits.Columns:N0} columns, which is the limit. ")
                    + "Check the line ends, or give fewer columns.";
        return new($"{grid.Place(Line)}: there are more than {excess}");
    }
}
