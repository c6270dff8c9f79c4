using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Notes, during one pass over a sheet, where what the user sees is not what is stored: numbers in hidden rows and
/// columns, and percent signs that are only printed.
/// </summary>
internal sealed class SheetRemarks(SheetGrid grid, ReadContext context)
{
    private readonly SortedSet<int> hiddenColumns = [];
    private RowTally hiddenRows;
    private bool hasVisibleRows;
    private string? firstPrintedSign;

    public bool HasPrintedSigns => firstPrintedSign is not null;

    public bool AreReported { get; private set; }

    public void AddRowOfNumbers(int line, bool isHidden)
    {
        hasVisibleRows |= !isHidden;
        if (isHidden)
        {
            hiddenRows.Add(line);
        }
    }

    public void AddHiddenColumn(int column) => hiddenColumns.Add(column);

    public void AddPrintedSign(int line, int column, double number) =>
        firstPrintedSign ??= $"{grid.Place(line, column)}: {MessageText.Number(number)}";

    /// <summary>To be called at the end of the sheet.</summary>
    public void Report()
    {
        if (AreReported)
        {
            return;
        }

        AreReported = true;

        // Some programs give every row a height of 0, and mean the usual one.
        if (hiddenRows.Count > 0 && hasVisibleRows)
        {
            context.Notices.Add(
                $"{grid.Place(hiddenRows.FirstLine)}: this row is hidden or filtered out, and counts like any other "
                    + $"({MessageText.Count(hiddenRows.Count, "such row")} in all). To leave it out, delete it."
            );
        }

        if (hiddenColumns.Count > 0)
        {
            context.Notices.Add(
                $"{grid.Name}, column {hiddenColumns.Min + 1}: this column is hidden, and counts like any other "
                    + $"({MessageText.Count(hiddenColumns.Count, "such column")} in all). To leave it out, delete it."
            );
        }

        if (HasPrintedSigns && grid.ReadsPrintedSigns)
        {
            context.Notices.Add(
                $"{firstPrintedSign} and the like were read as percent, because their format prints a percent sign."
            );
        }
    }
}
