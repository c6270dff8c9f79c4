using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>All assets on one list of rows, oldest first. The steps of reading narrow it down in place.</summary>
internal sealed class Panel(string name, int count, DateTime[]? times, string[]? labels)
{
    // Up to this many cells, starting a thread would cost a short command more than it saves.
    private const int ManyCells = 1_000_000;

    // The number that each row had at first, by which its cells are found in the files.
    private int[] originalRows = [.. Enumerable.Range(0, count)];

    /// <summary>What messages call the input as a whole.</summary>
    public string Name => name;

    public int Count => originalRows.Length;

    public DateTime[]? Times { get; private set; } = times;

    public List<PanelColumn> Columns { get; } = [];

    public PanelColumn? Probabilities { get; set; }

    /// <summary>Whether dates were left out for the weekends or holidays of some assets.</summary>
    public bool HasSeveralCalendars { get; set; }

    public bool HasLabels => Times is not null || labels is not null;

    /// <summary>What messages call a row.</summary>
    public string RowNoun => Times is null ? "row" : "date";

    /// <summary>A number of rows with its noun: "3 dates".</summary>
    public string CountRows(int rows) => MessageText.Count(rows, RowNoun);

    /// <summary>The date of a row, or its label in the file, or its number.</summary>
    public string Label(int row) =>
        Times is not null ? MessageText.Date(Times[row]) : labels?[originalRows[row]] ?? $"row {originalRows[row] + 1}";

    public string Labels(IReadOnlyCollection<int> rows) => MessageText.FirstFew(rows.Select(Label), rows.Count);

    public string Place(PanelColumn column, int row) => column.Place(originalRows[row]);

    public int[] Rows(Func<int, bool> where) => [.. Enumerable.Range(0, Count).Where(where)];

    /// <summary>Does work on every column and its position, in parallel if the panel is large.</summary>
    public void ForEachColumn(Action<PanelColumn, int> work)
    {
        long cells = (long)Count * Columns.Count;
        int threads = cells > ManyCells ? Environment.ProcessorCount : 1;
        Workers.For(Columns.Count, cells, threads, j => work(Columns[j], j));
    }

    /// <summary>Drops all rows but these, which are in order.</summary>
    public void Keep(int[] rows)
    {
        if (rows.Length == Count)
        {
            return;
        }

        originalRows = Pick(originalRows, rows);
        Times = Times is null ? null : Pick(Times, rows);
        foreach (PanelColumn column in Probabilities is null ? Columns : Columns.Append(Probabilities))
        {
            column.Cells = column.Cells.Pick(rows);
        }
    }

    private static T[] Pick<T>(T[] all, int[] rows)
    {
        T[] picked = GC.AllocateUninitializedArray<T>(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            picked[i] = all[rows[i]];
        }

        return picked;
    }
}
