using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Reads the tables of a page without a browser.</summary>
internal static class PageTables
{
    /// <summary>The cells of the first table after some markup, by row, with the headings first.</summary>
    public static string[][] After(string page, string markup)
    {
        static string[] Cells(Match row) =>
            [
                .. Regex
                    .Matches(row.Value, "<t[hd][^>]*>([^<]*)<")
                    .Select(cell => WebUtility.HtmlDecode(cell.Groups[1].Value)),
            ];

        Assert.Contains(markup, page);
        string rest = page[page.IndexOf(markup, StringComparison.Ordinal)..];
        return
        [
            .. Regex.Matches(rest[..rest.IndexOf("</table>", StringComparison.Ordinal)], "<tr>.*?</tr>").Select(Cells),
        ];
    }

    /// <summary>A cell such as 2.5% as a fraction.</summary>
    public static double Share(string cell) => double.Parse(cell.TrimEnd('%'), CultureInfo.InvariantCulture) / 100;
}
