using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Gives each distinct date or label of a table a slot, in which every asset keeps its value for it.</summary>
internal sealed class RowKeys(Grid grid, Layout layout, DateFormat? format, ReadContext context)
{
    private readonly KeyIndex index = new();
    private readonly List<(int Line, int Column)> places = [];
    private bool hasSerialsFrom1904;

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

        Dates.Add(grid.CountsFrom1904 ? From1904(row, column, date) : date);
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

    // A serial number may have been pasted from a workbook that counts from 1900, so the reading is reported.
    private WrittenDate From1904(RowReader row, int column, WrittenDate read)
    {
        if (DateSystem.From1904(row.Text(column), read) is not WrittenDate date)
        {
            return read;
        }

        if (!hasSerialsFrom1904)
        {
            hasSerialsFrom1904 = true;
            context.Notices.Add(
                $"{grid.Place(row.Line, column)}: the workbook counts days from 1904, "
                    + $"so {row.Text(column)} was read as {MessageText.Date(date.In(DateOrder.YearFirst)!.Value)}."
            );
        }

        return date;
    }
}
