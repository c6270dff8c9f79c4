using System.Text.RegularExpressions;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Columns with only a time of day, as MetaTrader writes beside the date.</summary>
internal static partial class ClockColumns
{
    public static bool HoldsTimes(TablePreview preview, int column) =>
        preview.IsText(column) && preview.Body.All(row => TimeOfDay().IsMatch(row[column]));

    /// <summary>Refuses a table whose rows are told apart by such a column, since only the date is read.</summary>
    public static void RefuseIntraday(TablePreview preview, TextRow header, int dateColumn)
    {
        foreach (int column in preview.Columns.Where(column => HoldsTimes(preview, column)))
        {
            int moments = preview.Body.DistinctBy(row => (row[dateColumn], row[column])).Count();
            if (moments >= 2 * preview.DistinctCount(dateColumn))
            {
                throw new InputException(
                    $"{preview.Grid.Place(preview.FirstLine, column, header[column])}: a day has several rows, "
                        + "and their times are in a column of their own. Export daily bars, or put the date and time "
                        + "in one cell."
                );
            }
        }
    }

    [GeneratedRegex(@"^\d{1,2}:\d\d(:\d\d(\.\d+)?)?( ?[AP]M)?$", RegexOptions.CultureInvariant)]
    private static partial Regex TimeOfDay();
}
