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

    private static readonly string[] Headings =
    [
        Node,
        Parent,
        Chance,
        Payoff,
        "comment",
        "comments",
        "note",
        "notes",
        "remark",
        "remarks",
        "description",
    ];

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

    private static ScenarioTree Read(Grid grid, ReadContext reading)
    {
        (int headerLine, string[] columns) = FindHeader(grid, reading);
        int[] numeric = [.. ((int[])[columns.IndexOf(Chance), columns.IndexOf(Payoff)]).Where(column => column >= 0)];
        char mark = DecimalMarks.Detect(grid, headerLine + 1, numeric, reading);
        List<TreeNode> nodes = [];
        using RowReader rows = grid.Open();
        rows.DecimalMark = mark;
        while (rows.Read())
        {
            string[] cells = rows.Texts();
            if (rows.Line <= headerLine || IsLeftOut(cells))
            {
                continue;
            }

            if (
                Enumerable
                    .Range(0, cells.Length)
                    .FirstOrDefault(
                        column => cells[column].Length > 0 && columns.ElementAtOrDefault(column) is null or "",
                        -1
                    )
                is int stray
                    and >= 0
            )
            {
                throw new InputException(
                    $"{grid.Place(rows.Line, stray)}: {MessageText.Quote(cells[stray])} has no heading. "
                        + "Remove it, or put quotes around values that hold the separator."
                );
            }

            string parent = rows.Text(columns.IndexOf(Parent));
            nodes.Add(
                new TreeNode(
                    rows.Text(columns.IndexOf(Node)),
                    parent.Length > 0 ? parent : null,
                    Number(grid, rows, columns, Chance),
                    Number(grid, rows, columns, Payoff)
                )
                {
                    Source = grid.Place(rows.Line),
                }
            );
            if (nodes.Count > MostNodes)
            {
                throw new InputException(
                    $"{grid.Place(rows.Line)}: there are more than {MostNodes} nodes, which is the limit. "
                        + "Give a smaller tree."
                );
            }
        }

        return nodes.Count > 0
            ? new ScenarioTree(nodes)
            : throw new InputException($"{grid.Name}: there are no nodes under the header. Add a row for each node.");
    }

    private static bool IsLeftOut(string[] cells) =>
        cells.All(cell => cell.Length == 0)
        || (cells[0] is ['#', ..] or ['`', '`', '`', ..] && cells.Skip(1).All(cell => cell.Length == 0));

    private static (int Line, string[] Columns) FindHeader(Grid grid, ReadContext reading)
    {
        using RowReader rows = grid.Open();
        int above = 0;
        while (rows.Read())
        {
            string[] cells = rows.Texts();
            string[] columns = Array.ConvertAll(cells, cell => cell.ToLowerInvariant());
            if (!columns.Contains(Node) || !columns.Contains(Parent))
            {
                above += IsLeftOut(cells) ? 0 : 1;
                continue;
            }

            if (
                Enumerable
                    .Range(0, columns.Length)
                    .FirstOrDefault(
                        i =>
                            columns[i].Length > 0
                            && (!Headings.Contains(columns[i]) || columns.IndexOf(columns[i]) < i),
                        -1
                    )
                is int odd
                    and >= 0
            )
            {
                throw new InputException(
                    $"{grid.Place(rows.Line, odd)}: the heading {MessageText.Quote(cells[odd])} is unknown "
                        + $"or repeated. The columns of a tree are {Header} and comment; rename or remove it."
                );
            }

            reading.Notices.AddRange(
                above > 0 ? [$"{grid.Place(rows.Line)}: left out {above} row(s) above this header."] : []
            );
            return columns.Contains(Payoff)
                ? (rows.Line, columns)
                : throw new InputException(
                    $"{grid.Place(rows.Line)}: there is no {Payoff} column. Use the header {Header}."
                );
        }

        throw new InputException(
            $"{grid.Name}: there is no header of a tree. Start with the line {Header}, then give a row for each node."
        );
    }

    // Only an empty cell is no value: a marker such as #N/A is a value that was lost.
    private static double? Number(Grid grid, RowReader rows, string[] columns, string heading) =>
        columns.IndexOf(heading) is not (int column and >= 0) || rows.Text(column).Length == 0 ? null
        : rows.Number(column, out double value) >= NumberForm.Plain ? value
        : throw new InputException(
            $"{grid.Place(rows.Line, column, heading)}: "
                + $"{NumberText.Complaint(rows.Text(column), rows.DecimalMark, allowsMissing: false)}"
        );
}
