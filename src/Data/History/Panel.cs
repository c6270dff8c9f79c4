using System.Numerics.Tensors;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>The values of one asset by row of a <see cref="Panel"/>. NaN is a missing value.</summary>
/// <param name="name">The asset.</param>
/// <param name="values">Its values.</param>
/// <param name="parts">The series that it was joined from, each with the original row of each of its slots.</param>
internal sealed class PanelColumn(string name, double[] values, List<(Series Series, int[] Rows)> parts)
{
    private double? lowest;

    public string Name => name;

    /// <summary>Set it again after scaling it in place.</summary>
    public double[] Values
    {
        get;
        set => (field, lowest) = (value, null);
    } = values;

    public bool HasPercentSigns => parts.Exists(part => part.Series.Form == NumberForm.Percent);

    public string? Field => parts[0].Series.Field;

    public int MissingCount => !double.IsNaN(Lowest) ? 0 : Values.AsSpan().Count(double.NaN);

    /// <summary>
    /// The least value, or infinity if all are missing. TensorPrimitives.MinNumber gives NaN for a span that holds one.
    /// </summary>
    public double Least =>
        !double.IsNaN(Lowest)
            ? Lowest
            : Values.Where(value => !double.IsNaN(value)).DefaultIfEmpty(double.PositiveInfinity).Min();

    // NaN if a value is missing. Kept, so that a complete column is scanned once.
    private double Lowest => lowest ??= TensorPrimitives.Min<double>(Values);

    public string Place(int origin) =>
        parts
            .Select(part =>
                (part.Series, Line: Array.IndexOf(part.Rows, origin) is int slot and >= 0 ? part.Series.Lines[slot] : 0)
            )
            .OrderBy(part => part.Line == 0)
            .Select(part => part.Series.Place(part.Line))
            .First();
}

/// <summary>All assets on one list of rows, oldest first. The steps of reading narrow it down in place.</summary>
internal sealed class Panel(string name, int count, DateTime[]? times, string[]? labels, List<PanelColumn> columns)
{
    private const int ManyCells = 1_000_000;

    // The number that each row had at first, by which its cells are found in the files.
    private int[] origins = [.. Enumerable.Range(0, count)];

    /// <summary>What messages call the input as a whole.</summary>
    public string Name => name;

    public int Count => origins.Length;

    public DateTime[]? Times { get; private set; } = times;

    public List<PanelColumn> Columns => columns;

    public PanelColumn? Probabilities { get; set; }

    public bool HasLabels => Times is not null || labels is not null;

    /// <summary>What messages call a row.</summary>
    public string RowNoun => Times is null ? "row" : "date";

    public string Label(int row) =>
        Times is not null ? MessageText.Date(Times[row]) : labels?[origins[row]] ?? $"row {origins[row] + 1}";

    public string Labels(IReadOnlyCollection<int> rows) => MessageText.FirstFew(rows.Select(Label), rows.Count);

    public string Place(PanelColumn column, int row) => column.Place(origins[row]);

    public int[] Rows(Func<int, bool> where) => [.. Enumerable.Range(0, Count).Where(where)];

    /// <summary>
    /// Does work that cannot fail on every column, on all cores if the panel is large. A small one starts no thread.
    /// </summary>
    public void ForEachColumn(Action<PanelColumn, int> work)
    {
        if ((long)Count * columns.Count > ManyCells)
        {
            Parallel.For(0, columns.Count, j => work(columns[j], j));
            return;
        }

        for (int j = 0; j < columns.Count; j++)
        {
            work(columns[j], j);
        }
    }

    public void Keep(int[] rows)
    {
        if (rows.Length == Count)
        {
            return;
        }

        origins = Pick(origins, rows);
        Times = Times is null ? null : Pick(Times, rows);
        foreach (PanelColumn column in Probabilities is null ? columns : columns.Append(Probabilities))
        {
            column.Values = Pick(column.Values, rows);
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
