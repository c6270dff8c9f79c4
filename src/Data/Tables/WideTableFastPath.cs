namespace PortfolioOpt.Data;

/// <summary>
/// The fast path for a wide table. Rows of bare numbers are gathered in a tile, and then copied to each series a
/// stretch at a time, because writing each row across hundreds of long arrays costs more than parsing it.
/// </summary>
internal sealed class WideTableFastPath
{
    private const int MostCells = 1 << 16;

    private readonly Series[] series;
    private readonly int[] columns;
    private readonly BatchQueue<Tile> tiles;
    private bool allFormsArePlain;

    public WideTableFastPath(Series[] series)
    {
        this.series = series;
        columns = Array.ConvertAll(series, each => each.Column);
        tiles = new(() => new Tile(GC.AllocateUninitializedArray<double>(Math.Max(MostCells, series.Length))), Store);
    }

    /// <summary>
    /// Takes a row whose slot is new. False if a cell needs a closer look: the row is then not taken, and may be
    /// written to the series.
    /// </summary>
    public bool TryAdd(RowReader row, int slot)
    {
        if ((tiles.Current.Rows + 1) * columns.Length > tiles.Current.Cells.Length)
        {
            tiles.Swap();
        }

        Tile tile = tiles.Current;

        // The rows of a tile have consecutive slots.
        if (tile.Rows > 0 && slot != tile.FirstSlot + tile.Rows)
        {
            tiles.Flush();
        }

        // The first number of each series takes the slow path, which notes its form.
        allFormsArePlain = allFormsArePlain || Array.TrueForAll(series, each => each.Form == NumberForm.Plain);
        Span<double> cells = tile.Cells.AsSpan(tile.Rows * columns.Length, columns.Length);
        if (!allFormsArePlain || !row.TryPlainNumbers(columns, cells))
        {
            tiles.Wait();
            return false;
        }

        tile.FirstSlot = slot - tile.Rows;
        tile.Rows++;
        return true;
    }

    public void Flush() => tiles.Flush();

    private void Store(Tile tile)
    {
        for (int j = 0; j < series.Length && tile.Rows > 0; j++)
        {
            series[j].Values.CopyEvery(series.Length, tile.Cells.AsSpan(j), tile.FirstSlot, tile.Rows);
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
