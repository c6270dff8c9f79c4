using System.Text;
using ExcelDataReader;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// Reads a file of constraints as text, in any encoding that tables are read in, or from the rows of a workbook. The
/// optimizers parse it.
/// </summary>
internal static class ConstraintFile
{
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static string ReadText(string path, ICollection<string> notices, ReadOptions options)
    {
        var context = new ReadContext(options, CancellationToken.None);
        string text = "";
        InputFiles.Visit(path, context, source => text = Read(source, path, context));
        context.Notices.ForEach(notices.Add);
        return text;
    }

    private static string Read(Source source, string path, ReadContext context)
    {
        bool isWorkbook = !source.IsMember && (source.IsZip || source.IsCompoundFile);
        return isWorkbook ? FromWorkbook(source, context) : WholeText.Of(source, path, "file of constraints", context);
    }

    private static string FromWorkbook(Source source, ReadContext context)
    {
        Grid sheet = Grid.Of(source, TableUse.SideFile, context);
        string lines = LinesOf(sheet);
        if (string.IsNullOrWhiteSpace(lines))
        {
            throw new InputException($"{sheet.Name}: the sheet is empty. Name the one with the limits with --sheet.");
        }

        // Sheets are told apart by their numbers, and one of limits may hold only text.
        using IExcelDataReader book = Workbooks.Open(source);
        if (context.Options.Sheet is null && book.ResultsCount > 1)
        {
            context.Notices.Add(
                $"{sheet.Name}: the limits were read from this sheet alone. For another, give --sheet."
            );
        }

        return lines;
    }

    // A line for each row, with tabs between its cells.
    private static string LinesOf(Grid sheet)
    {
        var lines = new StringBuilder();
        using RowReader rows = sheet.Open();
        while (rows.Read())
        {
            lines.AppendJoin('\t', rows.Texts()).Append('\n');
        }

        return lines.ToString();
    }
}
