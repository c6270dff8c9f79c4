using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Holds each row of data to the header, since a separator too many or too few puts values under the wrong names.
/// </summary>
internal sealed class RowShape(Grid grid, Layout layout, ReadContext reading)
{
    private readonly int width = layout.Header.Cells.Length;
    private readonly int[] unnamed = layout.Unnamed;
    private (int Count, int Line) shortRows;

    public void Check(RowReader row)
    {
        for (int column = width; column < row.Count; column++)
        {
            if (!row[column].IsEmpty && row.Text(column).Length > 0)
            {
                throw Unheaded(row, column);
            }
        }

        foreach (int column in unnamed)
        {
            if (!row[column].IsEmpty && row.Number(column, out _) >= NumberForm.Plain)
            {
                throw Unheaded(row, column);
            }
        }

        if (row.Count < width && layout.Blocks.Length == 1 && row.Count < layout.Header.Width)
        {
            shortRows =
                grid.Separator != ' '
                    ? (shortRows.Count + 1, shortRows.Count == 0 ? row.Line : shortRows.Line)
                    : throw new InputException(
                        $"{grid.Place(row.Line, row.Count)}: a value is missing, and spaces do not show which. "
                            + "Write NA in its place."
                    );
        }
    }

    public void Report()
    {
        if (shortRows.Count > 0)
        {
            reading.Notices.Add(
                $"{grid.Place(shortRows.Line)}: the row is shorter than the header, and its last "
                    + $"cells were taken as missing ({MessageText.Count(shortRows.Count, "such row")} in all)."
            );
        }
    }

    private InputException Unheaded(RowReader row, int column) =>
        new(
            $"{grid.Place(row.Line, column)}: {MessageText.Quote(row.Text(column))} stands under no heading. "
                + "Remove it, or put quotes around values that hold the separator."
        );
}
