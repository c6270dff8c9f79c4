using System.Text;
using static PortfolioOpt.Reports.Formats.Html;

namespace PortfolioOpt.Reports.Formats;

/// <summary>The markup of a table. Its first column names the rows.</summary>
internal static class HtmlTable
{
    // In characters. A column with a longer text is not squeezed to the width of one word.
    private const int LongText = 30;

    public static string Of(IReadOnlyList<Column> columns) => Of(columns, row => Encode(columns[0].Cells[row]));

    /// <summary>A table whose rows are named by buttons, which pin the portfolios from this number on.</summary>
    public static string OfPins(IReadOnlyList<Column> columns, int firstPin)
    {
        string Button(int row)
        {
            int tabIndex = row == 0 ? 0 : -1;
            string attributes = Invariant($"data-pin=\"{firstPin + row}\" tabindex=\"{tabIndex}\"");
            return $"""<button {attributes} aria-pressed="false">{Encode(columns[0].Cells[row])}</button>""";
        }

        return Of(columns, Button);
    }

    private static string Of(IReadOnlyList<Column> columns, Func<int, string> nameOfRow)
    {
        string?[] classes = [.. columns.Select(ClassOf)];
        string headers = string.Concat(columns.Select((column, c) => Tagged("th", column.Header, classes[c])));
        var rows = new StringBuilder();
        for (int row = 0; row < columns[0].Cells.Count; row++)
        {
            rows.Append("<tr>").Append(Around("th", nameOfRow(row), classes[0]));
            for (int c = 1; c < columns.Count; c++)
            {
                rows.Append(Tagged("td", columns[c].Cells[row], classes[c]));
            }

            rows.Append("</tr>\n");
        }

        return Around("div", $"<table><thead><tr>{headers}</tr></thead><tbody>\n{rows}</tbody></table>", "table");
    }

    private static string? ClassOf(Column column) =>
        column switch
        {
            { IsFigures: true } => "figure",
            _ when column.Cells.Any(cell => cell.Length > LongText) => "prose",
            _ => null,
        };
}
