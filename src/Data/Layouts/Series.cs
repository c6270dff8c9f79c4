using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The values of one asset in one table, by slot, and where each came from. NaN is a missing value.</summary>
internal sealed class Series(Grid grid, ValueColumn column, LineMap lines, ReadContext reading)
{
    public string Name => column.Name;

    public int Column { get; } = column.Index;

    public string? Field => column.Field;

    public Chunks<double> Values { get; } = new(double.NaN, count => reading.Reserve(count, grid.Name));

    /// <summary>The line that first had each slot; 0 if none did. The assets of a block share it.</summary>
    public LineMap Lines => lines;

    /// <summary>The form of its numbers, zeros aside; null until one is read.</summary>
    public NumberForm? Form { get; set; }

    /// <summary>The first cell that is no number, while it may still be that the whole column is text.</summary>
    public (int Line, string Text)? FirstText { get; set; }

    public bool HasNumbers { get; set; }

    public string Place(int line) =>
        line > 0 ? grid.Place(line, Column, Name) : $"{grid.Name}, column {Column + 1} ({MessageText.Quote(Name)})";
}
