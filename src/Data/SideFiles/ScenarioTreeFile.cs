using PortfolioOpt.Measures;
using PortfolioOpt.Measures.Gambles;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Reads a scenario tree, in any encoding and number format that <see cref="ScenarioFile"/> reads.</summary>
public static class ScenarioTreeFile
{
    private const int MostNodes = 1_000_000;
    private const string Node = "node";
    private const string Parent = "parent";
    private const string Chance = "probability";
    private const string Payoff = "payoff";
    private const string Header = $"{Node},{Parent},{Chance},{Payoff}";

    private static readonly string[] CommentHeadings = "comment comments note notes remark remarks description".Split(
        ' '
    );
    private static readonly string[] KnownHeadings = [Node, Parent, Chance, Payoff, .. CommentHeadings];

    /// <summary>
    /// Reads a row per node under the header <c>node,parent,probability,payoff</c>, with the meanings of
    /// <see cref="TreeNode"/>. Columns are found by name, and <c>probability</c> and <c>comment</c> are optional. Any
    /// other column is refused, so that a file written for a later form of the format is never misread.
    /// </summary>
    /// <param name="path">The file, or <c>-</c> for standard input.</param>
    /// <param name="notices">
    /// Receives a line for everything that was left out or assumed. Show them to the user.
    /// </param>
    /// <param name="options">The sheet, decimal mark, encoding and standard input. Other options do not apply.</param>
    /// <exception cref="InputException">
    /// The file cannot be read, has more than 1,000,000 nodes, or is not a tree.
    /// </exception>
    public static ScenarioTree Read(string path, ICollection<string>? notices = null, ReadOptions? options = null) =>
        Grid.ReadOne(path, options ?? new(), notices, Read);

    private static ScenarioTree Read(Grid grid, ReadContext context)
    {
        (int headerLine, string[] headings) = FindHeader(grid, context);
        int[] numeric = [headings.IndexOf(Chance), headings.IndexOf(Payoff)];
        char mark = DecimalMarks.Detect(grid, headerLine + 1, Array.FindAll(numeric, column => column >= 0), context);
        List<TreeNode> nodes = [];
        using RowReader rows = grid.Open();
        rows.DecimalMark = mark;
        while (rows.Read())
        {
            string[] cells = rows.Texts();
            if (rows.Line <= headerLine || IsBlankOrComment(cells))
            {
                continue;
            }

            RefuseUnheadedCells(grid, rows.Line, cells, headings);
            nodes.Add(ReadNode(grid, rows, headings));
            if (nodes.Count > MostNodes)
            {
                throw new InputException(
                    $"{grid.Place(rows.Line)}: there are more than {MostNodes} nodes, which is the limit. "
                        + "Give a smaller tree."
                );
            }
        }

        if (nodes.Count == 0)
        {
            throw new InputException($"{grid.Name}: there are no nodes under the header. Add a row for each node.");
        }

        return new ScenarioTree(WithParentsAsNamed(nodes));
    }

    // A parent may be written in another letter case than its own row has.
    private static List<TreeNode> WithParentsAsNamed(List<TreeNode> nodes)
    {
        HashSet<string> names = [.. nodes.Select(node => node.Name)];
        var spellings = new Lazy<NameIndex>(() => new NameIndex(nodes.Select(node => node.Name)));
        TreeNode Respelled(TreeNode node)
        {
            int parent = node.Parent is null || names.Contains(node.Parent) ? -1 : spellings.Value.Match(node.Parent);
            return parent < 0 ? node : node with { Parent = nodes[parent].Name };
        }

        return nodes.ConvertAll(Respelled);
    }

    // A comment is a lone first cell that starts with # or is the fence of a table pasted from Markdown.
    private static bool IsBlankOrComment(string[] cells) =>
        cells.Skip(1).All(cell => cell.Length == 0)
        && (cells.FirstOrDefault("") is "" or ['#', ..] || Markdown.IsFence(cells[0]));

    // The headings are given in lower case.
    private static (int Line, string[] Headings) FindHeader(Grid grid, ReadContext context)
    {
        using RowReader rows = grid.Open();
        int rowsAbove = 0;
        while (rows.Read())
        {
            string[] cells = rows.Texts();
            string[] headings = Array.ConvertAll(cells, cell => cell.ToLowerInvariant());
            if (!headings.Contains(Node) || !headings.Contains(Parent))
            {
                rowsAbove += IsBlankOrComment(cells) ? 0 : 1;
                continue;
            }

            CheckHeadings(grid, rows.Line, cells, headings);
            if (rowsAbove > 0)
            {
                context.Notices.Add($"{grid.Place(rows.Line)}: left out {rowsAbove} row(s) above this header.");
            }

            return (rows.Line, headings);
        }

        throw new InputException(
            $"{grid.Name}: there is no header of a tree. Start with the line {Header}, then give a row for each node."
        );
    }

    private static void CheckHeadings(Grid grid, int line, string[] cells, string[] headings)
    {
        foreach ((int column, string heading) in headings.Index())
        {
            bool isRepeated = headings.IndexOf(heading) < column;
            if (heading.Length > 0 && (isRepeated || !KnownHeadings.Contains(heading)))
            {
                throw new InputException(
                    $"{grid.Place(line, column)}: the heading {MessageText.Quote(cells[column])} is unknown "
                        + $"or repeated. The columns of a tree are {Header} and comment; rename or remove it."
                );
            }
        }

        if (!headings.Contains(Payoff))
        {
            throw new InputException($"{grid.Place(line)}: there is no {Payoff} column. Use the header {Header}.");
        }
    }

    private static void RefuseUnheadedCells(Grid grid, int line, string[] cells, string[] headings)
    {
        for (int column = 0; column < cells.Length; column++)
        {
            if (cells[column].Length > 0 && string.IsNullOrEmpty(headings.ElementAtOrDefault(column)))
            {
                throw new InputException(
                    $"{grid.Place(line, column)}: {MessageText.Quote(cells[column])} has no heading. "
                        + "Remove it, or put quotes around values that hold the separator."
                );
            }
        }
    }

    private static TreeNode ReadNode(Grid grid, RowReader row, string[] headings)
    {
        string name = row.Text(headings.IndexOf(Node));
        string parent = row.Text(headings.IndexOf(Parent));
        double? probability = OptionalNumber(grid, row, headings, Chance);
        double? payoff = OptionalNumber(grid, row, headings, Payoff);
        return new TreeNode(name, parent.Length > 0 ? parent : null, probability, payoff)
        {
            Source = grid.Place(row.Line),
        };
    }

    // Only an empty cell is no value: a marker such as #N/A is a value that was lost.
    private static double? OptionalNumber(Grid grid, RowReader row, string[] headings, string heading)
    {
        int column = headings.IndexOf(heading);
        if (column < 0 || row.Text(column).Length == 0)
        {
            return null;
        }

        if (!row.Number(column, out double value).IsNumber())
        {
            string complaint = NumberText.Complaint(row.Text(column), row.DecimalMark, allowsMissing: false);
            throw new InputException($"{grid.Place(row.Line, column, heading)}: {complaint}");
        }

        return value;
    }
}
