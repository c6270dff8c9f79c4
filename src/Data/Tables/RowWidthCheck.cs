using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Holds each row of data to the header, since a separator too many or too few puts values under the wrong names.
/// </summary>
internal sealed class RowWidthCheck(Grid grid, Layout layout, ReadContext context)
{
    private readonly int width = layout.Header.Cells.Length;
    private readonly int[] unnamed = layout.Unnamed;
    private RowTally shortRows;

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
            if (!row[column].IsEmpty && row.HasNumber(column))
            {
                throw Unheaded(row, column);
            }
        }

        // With several blocks, a short row only means that the histories on the right have ended.
        if (row.Count < width && layout.Blocks.Length == 1 && row.Count < layout.Header.Width)
        {
            AddShortRow(row);
        }
    }

    public void Report()
    {
        if (shortRows.Count > 0)
        {
            context.Notices.Add(
                $"{grid.Place(shortRows.FirstLine)}: the row is shorter than the header, and its last "
                    + $"cells were taken as missing ({MessageText.Count(shortRows.Count, "such row")} in all)."
            );
        }
    }

    private void AddShortRow(RowReader row)
    {
        if (grid.Separator == ' ')
        {
            throw new InputException(
                $"{grid.Place(row.Line, row.Count)}: a value is missing, and spaces do not show which. "
                    + "Write NA in its place."
            );
        }

        shortRows.Add(row.Line);
    }

    private InputException Unheaded(RowReader row, int column) =>
        new(
            $"{grid.Place(row.Line, column)}: {MessageText.Quote(row.Text(column))} stands under no heading. "
                + "Remove it, or put quotes around values that hold the separator."
        );
}
