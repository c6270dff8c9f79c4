using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Finds the column of row labels in a table that has no dates.</summary>
internal static class LabelColumn
{
    /// <summary>The column, or -1.</summary>
    public static int Find(TablePreview preview, TextRow header, DateFormat? format)
    {
        int[] used = [.. preview.Columns.Where(column => preview.Count(column, CellKind.Blank) < preview.Body.Length)];
        if (format?.IsNone != true)
        {
            RefuseUnreadDates(preview, header, used);
        }

        if (used.Length < 2)
        {
            return -1;
        }

        bool HoldsLabels(int column) =>
            preview.IsText(column)
            || preview.Has(column, CellKind.Date)
            || (column == used[0] && IsLeadingNumbering(preview, header, column))
            || (header[column].Length > 0 && Vocabulary.IsLabel(header[column]) && preview.CountsRows(column));

        // A column of asset names is the last resort.
        return used.Where(HoldsLabels).OrderBy(column => Vocabulary.IsName(header[column])).FirstOrDefault(-1);
    }

    // Words under a heading of dates are dates in a spelling that was not understood.
    private static void RefuseUnreadDates(TablePreview preview, TextRow header, int[] used)
    {
        foreach (int column in used)
        {
            // "Data" means a date in some languages, but not in English.
            string heading = header[column];
            if (Vocabulary.IsDate(heading) && Vocabulary.Key(heading) != "data" && preview.IsText(column))
            {
                TextRow row = preview.Body.First(row => row.KindOf(column) == CellKind.Text);
                throw new InputException(
                    $"{preview.Grid.Place(row.Line, column, heading)}: "
                        + $"{MessageText.Quote(row[column])} is not a date. Write dates like 2024-01-31, "
                        + "or give --date-format none to take the rows as they stand, oldest first."
                );
            }
        }
    }

    // Whether the numbers in the first column of a table label its rows.
    private static bool IsLeadingNumbering(TablePreview preview, TextRow header, int column)
    {
        string heading = header[column];
        bool countsRows = preview.CountsRows(column);
        if (Vocabulary.IsDate(heading) || (countsRows && preview.Body.Length >= DateColumns.ConvincingRows))
        {
            return true;
        }

        // Other headings of labels, such as X or ID, may also be tickers, so their numbers must count the rows.
        bool cannotBeTicker =
            heading.Length == 0 || Vocabulary.IsTime(heading) || Vocabulary.Key(heading) == "scenario";
        return header.IsInFile
            && Vocabulary.IsLabel(heading)
            && preview.HasOnlyWholeNumbers(column)
            && (cannotBeTicker || countsRows);
    }
}
