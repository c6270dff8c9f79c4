namespace PortfolioOpt.Data;

/// <summary>A series of one file, and the row of the joined panel that each of its slots went to.</summary>
internal sealed record PlacedSeries(Series Series, int[] Rows)
{
    /// <summary>The line of the file that has a row of the joined panel; 0 if none has.</summary>
    public int LineOf(int row)
    {
        int slot = Array.IndexOf(Rows, row);
        return slot >= 0 ? Series.Lines[slot] : 0;
    }
}

/// <summary>The values of one asset by row of a <see cref="Panel"/>. NaN is a missing value.</summary>
/// <param name="name">The asset.</param>
/// <param name="values">Its values.</param>
/// <param name="parts">The series that it was joined from.</param>
internal sealed class PanelColumn(string name, ColumnValues values, PlacedSeries[] parts)
{
    private double? cachedMinimum;
    private double? cachedLeast;

    public string Name => name;

    /// <summary>The values as they are stored, which costs nothing.</summary>
    public ColumnValues Cells
    {
        get;
        set
        {
            field = value;
            cachedMinimum = null;
            cachedLeast = null;
        }
    } = values;

    /// <summary>
    /// The values in one array, which may take a copy. After changing them in place, set this again, so that the cached
    /// minimum is forgotten.
    /// </summary>
    public double[] Values
    {
        get
        {
            if (Cells.LastApart is not null)
            {
                Cells = Cells.Joined();
            }

            return Cells.Stored;
        }
        set => Cells = new ColumnValues(value);
    }

    /// <summary>Whether the run cannot do without the asset, so that its gaps cost dates and never the asset.</summary>
    public bool IsRequired { get; set; }

    /// <summary>Whether it has a positive value after the last date that was selected.</summary>
    public bool HasLaterPrices { get; set; }

    public bool HasPercentSigns => parts.Any(part => part.Series.Form == NumberForm.Percent);

    /// <summary>The heading that the values were taken from, such as <c>Close</c>; empty if there is none.</summary>
    public string Field => parts[0].Series.Field ?? "";

    public int MissingCount => double.IsNaN(MinimumOrNaN) ? Values.AsSpan().Count(double.NaN) : 0;

    /// <summary>The first row with no value, or -1.</summary>
    public int FirstMissingRow => Array.FindIndex(Values, double.IsNaN);

    /// <summary>The first row with a value, or -1.</summary>
    public int FirstValueRow => ValueRowFrom(0, step: 1);

    /// <summary>The last row with a value, or -1.</summary>
    public int LastValueRow => ValueRowFrom(Cells.Count - 1, step: -1);

    /// <summary>The least value, or infinity if all are missing.</summary>
    public double Least => cachedLeast ??= double.IsNaN(MinimumOrNaN) ? LeastKnown() : MinimumOrNaN;

    // NaN if a value is missing, as TensorPrimitives.MinNumber would give too. Cached, so that a complete column is
    // scanned once.
    private double MinimumOrNaN => cachedMinimum ??= Cells.Minimum();

    public bool HasValue(int row) => !double.IsNaN(Cells[row]);

    /// <summary>Names the cell of a row, by the number that the row had when the tables were joined.</summary>
    public string Place(int originalRow)
    {
        PlacedSeries part = Array.Find(parts, part => part.LineOf(originalRow) > 0) ?? parts[0];
        return part.Series.Place(part.LineOf(originalRow));
    }

    private int ValueRowFrom(int row, int step)
    {
        for (; row >= 0 && row < Cells.Count; row += step)
        {
            if (HasValue(row))
            {
                return row;
            }
        }

        return -1;
    }

    private double LeastKnown() =>
        Values.Where(value => !double.IsNaN(value)).DefaultIfEmpty(double.PositiveInfinity).Min();
}
