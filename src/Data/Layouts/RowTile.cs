using System.Runtime.CompilerServices;

namespace PortfolioOpt.Data;

/// <summary>
/// The quick way through a wide table. Rows of bare numbers are gathered side by side and then handed to the
/// series a stretch at a time, because writing each row across hundreds of long arrays costs more than parsing it.
/// </summary>
internal sealed class RowTile(Series[] series)
{
    private const int MostCells = 1 << 15;

    private readonly int[] columns = Array.ConvertAll(series, each => each.Column);
    private readonly double[] cells = new double[Math.Max(MostCells, series.Length)];
    private int firstSlot;
    private int rows;
    private bool isReady;

    /// <summary>Takes a row whose slot is new. False if a cell needs a closer look, and then the row is not taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(RowReader row, int slot)
    {
        if (slot != firstSlot + rows || (rows + 1) * columns.Length > cells.Length)
        {
            Flush();
            firstSlot = slot;
        }

        // The first number of each series goes the slow way, which notes its form.
        isReady = isReady || Array.TrueForAll(series, each => each.Form == NumberForm.Plain);
        Span<double> values = cells.AsSpan(rows * columns.Length, columns.Length);
        if (!isReady || !row.TryPlainNumbers(columns, values))
        {
            return false;
        }

        foreach (double value in values)
        {
            if (value <= CellText.HighestMissingCode)
            {
                return false;
            }
        }

        rows++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flush()
    {
        for (int j = 0; j < series.Length && rows > 0; j++)
        {
            Chunks<double> values = series[j].Values;
            for (int t = 0; t < rows;)
            {
                foreach (ref double value in values.Stretch(firstSlot + t, rows - t))
                {
                    value = cells[(t++ * series.Length) + j];
                }
            }
        }

        rows = 0;
    }
}
