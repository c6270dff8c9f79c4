using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Chooses the column of names and the column of values in a list that has a row for each asset.</summary>
internal sealed class ListColumns
{
    private readonly Grid grid;
    private readonly TextRow header;
    private readonly int firstLine;
    private readonly ReadContext context;

    /// <param name="grid">The file.</param>
    /// <param name="header">Its header, which may be absent.</param>
    /// <param name="data">The rows with numbers below the header.</param>
    /// <param name="context">The field that was asked for, and the notices.</param>
    public ListColumns(Grid grid, TextRow header, List<TextRow> data, ReadContext context)
    {
        this.grid = grid;
        this.header = header;
        this.context = context;
        firstLine = data[0].Line;
        bool IsUsed(int column) => data.Exists(row => row[column].Length > 0);
        bool IsNumeric(int column) => data.Count(row => row.KindOf(column) == CellKind.Number) * 2 >= data.Count;
        int[] used = [.. Enumerable.Range(0, data.Max(row => row.Width)).Where(IsUsed)];
        Name = used.OrderBy(NameRank).ThenBy(IsNumeric).First();
        Value = ChooseValue([.. used.Where(column => column != Name && IsNumeric(column))]);
    }

    /// <summary>The column with the best heading for names, or else the first of words.</summary>
    public int Name { get; }

    /// <summary>The column that the user asked for, or the only one of numbers, or the one headed so.</summary>
    public int Value { get; }

    private int NameRank(int column) =>
        Vocabulary.IsName(header[column]) ? Vocabulary.NameRank(header[column]) : int.MaxValue;

    private int ChooseValue(int[] numeric)
    {
        if (numeric.Length == 0)
        {
            throw new InputException(
                $"{grid.Place(firstLine)}: a name and a number are needed. Write rows such as AAA,0.25."
            );
        }

        if (context.Options.Field is string field)
        {
            return ByField(numeric, field);
        }

        return numeric is [int only] ? only : ByHeading(numeric);
    }

    private int ByField(int[] numeric, string field)
    {
        int[] asked = Array.FindAll(numeric, column => QuoteFields.Matches(header[column], field));
        if (asked.Length > 0)
        {
            return asked is [int match] ? match : throw SeveralColumns(numeric);
        }

        string place = grid.Place(header.IsInFile ? header.Line : firstLine);
        string absent = $"{place}: no column of numbers is headed {MessageText.Quote(CellText.Clean(field))}";
        if (numeric.Length > 1)
        {
            throw new InputException($"{absent}. Check the headings and --field.");
        }

        context.Notices.Add($"{absent}, so the only one was read.");
        return numeric[0];
    }

    private int ByHeading(int[] numeric)
    {
        int[] headed = Array.FindAll(numeric, column => Vocabulary.MentionsListValue(header[column]));
        if (headed.Length > 1)
        {
            // "Market value" beside "Weight" is not the weight.
            headed = Array.FindAll(headed, column =>
                !header[column].Contains("value", StringComparison.OrdinalIgnoreCase)
            );
        }

        if (headed is not [int value])
        {
            throw SeveralColumns(numeric);
        }

        context.Notices.Add(
            $"{grid.Place(header.Line, value)}: read {MessageText.Quote(header[value])} "
                + "and left out the other columns of numbers. To read another, give --field."
        );
        return value;
    }

    private InputException SeveralColumns(int[] numeric)
    {
        string advice = header.IsInFile ? "name the right one with --field" : "head the right one 'weight' or 'mean'";
        return new InputException(
            $"{grid.Place(firstLine, numeric[1])}: there are several columns of numbers. Keep one, or {advice}; "
                + "put quotes around values that hold the separator."
        );
    }
}
