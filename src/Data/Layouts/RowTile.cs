using System.Runtime.CompilerServices;

namespace PortfolioOpt.Data;

/// <summary>
/// The quick way through a wide table. Rows of bare numbers are gathered side by side and then handed to the
/// series a stretch at a time, because writing each row across hundreds of long arrays costs more than parsing it.
/// </summary>
internal sealed class RowTile
{
    private const int MostCells = 1 << 16;

    private readonly Series[] series;
    private readonly int[] columns;
    private readonly Relay<Tile> relay;
    private bool isReady;

    public RowTile(Series[] series)
    {
        this.series = series;
        columns = Array.ConvertAll(series, each => each.Column);
        relay = new(() => new Tile(GC.AllocateUninitializedArray<double>(Math.Max(MostCells, series.Length))), Store);
    }

    /// <summary>
    /// Takes a row whose slot is new. False if a cell needs a closer look: the row is then not taken, and may be
    /// written to the series.
    /// </summary>
    public bool TryAdd(RowReader row, int slot)
    {
        if ((relay.Batch.Rows + 1) * columns.Length > relay.Batch.Cells.Length)
        {
            relay.Pass();
        }

        Tile tile = relay.Batch;
        if (tile.Rows > 0 && slot != tile.FirstSlot + tile.Rows)
        {
            relay.Flush();
        }

        // The first number of each series goes the slow way, which notes its form.
        isReady = isReady || Array.TrueForAll(series, each => each.Form == NumberForm.Plain);
        if (!isReady || !row.TryPlainNumbers(columns, tile.Cells.AsSpan(tile.Rows * columns.Length, columns.Length)))
        {
            relay.Wait();
            return false;
        }

        tile.FirstSlot = slot - tile.Rows++;
        return true;
    }

    public void Flush() => relay.Flush();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(Tile tile)
    {
        double[] cells = tile.Cells;
        int width = series.Length;
        int rows = tile.Rows;
        for (int j = 0; j < width && rows > 0; j++)
        {
            for (int t = 0; t < rows; )
            {
                Span<double> stretch = series[j].Values.Stretch(tile.FirstSlot + t, rows - t);
                for (int i = 0, cell = (t * width) + j; i < stretch.Length; i++, cell += width)
                {
                    stretch[i] = cells[cell];
                }

                t += stretch.Length;
            }
        }

        tile.Rows = 0;
    }

    private sealed class Tile(double[] cells)
    {
        public double[] Cells => cells;

        public int FirstSlot { get; set; }

        public int Rows { get; set; }
    }
}
