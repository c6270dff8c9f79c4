using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Deals with the rows in and below a table that are not data: blank rows, notes, totals, repeated headers and
/// further tables. What would be a footer at the end is an error if data follows it.
/// </summary>
internal sealed class Margins(Grid grid, Layout layout, ReadContext reading)
{
    private const int MostKept = 5;

    private readonly List<string> skipped = [];
    private readonly ValueColumn[] columns = [.. layout.Columns];
    private int skippedCount;
    private string? doubt;
    private bool afterBlank;
    private bool afterNote;

    public void OnData()
    {
        afterBlank = afterNote = false;
        if (doubt is not null)
        {
            throw new InputException(doubt);
        }
    }

    /// <summary>
    /// Takes a row that is not data. False if the table has ended, in which case the rest has been read.
    /// </summary>
    public bool Skip(RowReader rows)
    {
        string[] cells = rows.Count == 1 && rows[0].IsEmpty ? [] : rows.Texts();
        if (cells.All(cell => CellText.IsMissing(cell)))
        {
            afterBlank = true;
            return true;
        }

        var row = new HeadRow(rows.Line, cells);
        int key = layout.Blocks[0].Key;
        ValueColumn? number = Array.Find(columns, column => row.KindOf(column.Index) == CellKind.Number);
        ValueColumn? word = Array.Find(columns, column => row.KindOf(column.Index) is CellKind.Text or CellKind.Date);
        bool isHeader = columns.All(column => row[column.Index] == layout.Header[column.Index]) && word is not null;
        if (isHeader && !afterNote)
        {
            return true;
        }

        bool startsTable = number is null && (afterBlank || afterNote) && (isHeader || row.IsHeading);
        if (startsTable && LeaveRest(rows, row))
        {
            return false;
        }

        if (number is not null && !cells.Any(Vocabulary.IsSummary))
        {
            key = layout.Blocks.First(block => block.Columns.Contains(number)).Key;
            doubt ??= NotADate(grid, row.Line, key, row[key]);
            if (!row[key].Any(char.IsLetter) || row[key].Count(char.IsDigit) > 1)
            {
                throw new InputException(doubt);
            }
        }
        else if (number is null && word is not null && cells[0] is not ['#', ..])
        {
            doubt ??=
                $"{grid.Place(row.Line, word.Index, word.Name)}: "
                + $"{NumberText.Complaint(row[word.Index], rows.DecimalMark)}";
        }

        afterNote = true;
        if (skippedCount++ < MostKept)
        {
            skipped.Add($"line {row.Line} ({MessageText.Quote(row.Text)})");
        }

        return !startsTable;
    }

    public void Report()
    {
        if (skippedCount > 0)
        {
            reading.Notices.Add(
                $"{grid.Name}: left out {MessageText.Count(skippedCount, "line")} of notes or totals: "
                    + $"{MessageText.FirstFew(skipped, skippedCount)}."
            );
        }
    }

    public static string NotADate(Grid grid, int line, int column, string text) =>
        text.Length == 0
            ? $"{grid.Place(line, column)}: there are values but no date. Add the date, or remove the row."
            : $"{grid.Place(line, column)}: {MessageText.Quote(text)} is not a date. "
                + "Correct it, or say how dates are written with --date-format.";

    /// <summary>Reads to the end, and says whether there was more than the heading.</summary>
    private bool LeaveRest(RowReader rows, HeadRow heading)
    {
        int last = heading.Line;
        bool hasNumbers = false;
        while (rows.Read())
        {
            bool isData = Array.Exists(columns, column => rows.Number(column.Index, out _) >= NumberForm.Plain);
            last = isData || !rows[0].IsEmpty ? rows.Line : last;
            hasNumbers |= isData;
        }

        if (last > heading.Line)
        {
            reading.Notices.Add(
                hasNumbers
                    ? $"{grid.Name}: only the first table was read. Lines {heading.Line} to {last} hold another, "
                        + "which was left out; to read it, save it as a file of its own."
                    : $"{grid.Name}: left out the notes on lines {heading.Line} to {last}."
            );
        }

        return last > heading.Line;
    }
}
