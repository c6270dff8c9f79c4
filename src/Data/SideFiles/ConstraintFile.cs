using System.Text;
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
        return isWorkbook
            ? LinesOf(Grid.Of(source, TableUse.SideFile, context))
            : WholeText.Of(source, path, "file of constraints", context);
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
