using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Gives each distinct date or label of a table a slot, in which every asset keeps its value for it.</summary>
internal sealed class RowKeys(Grid grid, Layout layout, DateFormat? format)
{
    private readonly KeyIndex index = new();
    private readonly List<(int Line, int Column)> places = [];

    public int Count { get; private set; }

    /// <summary>The slot of each date, or of each label of a long table, by its text.</summary>
    public KeyIndex Index => index;

    /// <summary>By slot; empty for a table without dates.</summary>
    public List<WrittenDate> Dates { get; } = [];

    /// <summary>By slot; empty for a table with dates, or without labels.</summary>
    public List<string> Labels { get; } = [];

    /// <summary>The slot of the date in a cell, or -1 if it is not a date.</summary>
    public int SlotOfDate(RowReader row, int column)
    {
        ReadOnlySpan<byte> cell = row[column];
        if (cell.IsEmpty)
        {
            return -1;
        }

        int known = index.Find(cell);
        if (known >= 0)
        {
            return known;
        }

        if (!DateText.TryParse(row.Text(column), format, out WrittenDate date))
        {
            return -1;
        }

        Dates.Add(date);
        places.Add((row.Line, column));
        Count++;
        return index.Add(cell);
    }

    /// <summary>
    /// The slot of a row without a date. Labels may repeat in a wide table, where each row is a scenario of its own.
    /// </summary>
    public int SlotOfLabel(RowReader row, int column)
    {
        if (layout.IsLong)
        {
            int known = index.Find(row[column]);
            if (known >= 0)
            {
                return known;
            }

            index.Add(row[column]);
        }

        if (column >= 0)
        {
            Labels.Add(row.Text(column));
        }

        return Count++;
    }

    /// <summary>The place and text of the date in a slot, to start a refusal with.</summary>
    public string Cite(int slot) =>
        $"{grid.Place(places[slot].Line, places[slot].Column)}: {MessageText.Quote(index[slot])}";
}
