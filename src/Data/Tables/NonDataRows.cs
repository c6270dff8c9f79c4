using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Deals with the rows in and below a table that are not data: blank rows, notes, totals, repeated headers and
/// further tables. What would be a footer at the end is an error if data follows it.
/// </summary>
internal sealed class NonDataRows(Grid grid, Layout layout, ReadContext context)
{
    private const int MostCited = 5;

    private readonly ValueColumn[] columns = [.. layout.Columns];
    private readonly List<string> citedNotes = [];
    private int noteCount;

    // The refusal of a skipped row that can only be a footer. It is thrown if more data follows.
    private string? errorIfDataFollows;

    // What has been seen since the last row of data.
    private bool afterBlank;
    private bool afterNote;

    /// <summary>To be called for each row of data.</summary>
    public void OnData()
    {
        afterBlank = false;
        afterNote = false;
        if (errorIfDataFollows is not null)
        {
            throw new InputException(errorIfDataFollows);
        }
    }

    /// <summary>
    /// Takes a row that is not data. False if the table has ended, in which case the rest has been read.
    /// </summary>
    public bool Skip(RowReader rows)
    {
        string[] cells = rows.TextsUnlessBlank();
        if (cells.All(cell => CellText.IsMissing(cell)))
        {
            afterBlank = true;
            return true;
        }

        var row = new TextRow(rows.Line, cells);
        ValueColumn? number = Array.Find(columns, column => row.KindOf(column.Index) == CellKind.Number);
        ValueColumn? word = Array.Find(columns, column => row.KindOf(column.Index) is CellKind.Text or CellKind.Date);
        bool repeatsHeader =
            word is not null && columns.All(column => row[column.Index] == layout.Header[column.Index]);
        if (repeatsHeader && !afterNote)
        {
            return true;
        }

        bool startsTable = number is null && (afterBlank || afterNote) && (repeatsHeader || row.IsHeading);
        if (startsTable && SkipRest(rows, row))
        {
            return false;
        }

        if (number is not null && !cells.Any(Vocabulary.IsSummary))
        {
            DoubtUndatedNumber(row, number);
        }
        else if (number is null && word is not null && !cells[0].StartsWith('#'))
        {
            string complaint = NumberText.Complaint(row[word.Index], rows.DecimalMark);
            errorIfDataFollows ??= $"{grid.Place(row.Line, word.Index, word.Name)}: {complaint}";
        }

        AddNote(row);
        return !startsTable;
    }

    public void Report()
    {
        if (noteCount > 0)
        {
            context.Notices.Add(
                $"{grid.Name}: left out {MessageText.Count(noteCount, "line")} of notes or totals: "
                    + $"{MessageText.FirstFew(citedNotes, noteCount)}."
            );
        }
    }

    public static string NotADate(Grid grid, int line, int column, string text) =>
        text.Length == 0
            ? $"{grid.Place(line, column)}: there are values but no date. Add the date, or remove the row."
            : $"{grid.Place(line, column)}: {MessageText.Quote(text)} is not a date. "
                + "Correct it, or say how dates are written with --date-format.";

    // A number without a date can be a footer only if words stand in the date's place, as in "Rows exported,41".
    private void DoubtUndatedNumber(TextRow row, ValueColumn number)
    {
        int key = layout.Blocks.First(block => block.Columns.Contains(number)).KeyColumn;
        string label = row[key];
        errorIfDataFollows ??= NotADate(grid, row.Line, key, label);
        bool isWords = label.Any(char.IsLetter) && label.Count(char.IsDigit) <= 1;
        if (!isWords)
        {
            throw new InputException(errorIfDataFollows);
        }
    }

    private void AddNote(TextRow row)
    {
        afterNote = true;
        noteCount++;
        if (citedNotes.Count < MostCited)
        {
            citedNotes.Add($"line {row.Line} ({MessageText.Quote(row.Text)})");
        }
    }

    // Reads to the end of the grid and reports what was there. False if nothing followed the heading.
    private bool SkipRest(RowReader rows, TextRow heading)
    {
        int lastLine = heading.Line;
        bool hasNumbers = false;
        while (rows.Read())
        {
            bool isData = Array.Exists(columns, column => rows.HasNumber(column.Index));
            hasNumbers |= isData;
            if (isData || !rows[0].IsEmpty)
            {
                lastLine = rows.Line;
            }
        }

        if (lastLine == heading.Line)
        {
            return false;
        }

        context.Notices.Add(
            hasNumbers
                ? $"{grid.Name}: only the first table was read. Lines {heading.Line} to {lastLine} hold another, "
                    + "which was left out; to read it, save it as a file of its own."
                : $"{grid.Name}: left out the notes on lines {heading.Line} to {lastLine}."
        );
        return true;
    }
}
