using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Reads a covariance matrix, in any encoding and number format that <see cref="ScenarioFile"/> reads.
/// </summary>
public static class CovarianceFile
{
    /// <summary>
    /// Reads a square table with asset names above it. Rows with names are joined by name, and rows without are
    /// in the order of the columns. One triangle is enough.
    /// </summary>
    /// <param name="path">The file, or <c>-</c> for standard input.</param>
    /// <param name="notices">
    /// Receives a line for everything that was left out or assumed. What was mended is in
    /// <see cref="CovarianceMatrix.Notices"/>.
    /// </param>
    /// <param name="options">Only these options apply: the sheet, decimal mark, encoding and standard input.</param>
    /// <exception cref="InputException">The file cannot be read, or is not a covariance.</exception>
    public static CovarianceMatrix Read(
        string path,
        ICollection<string>? notices = null,
        ReadOptions? options = null
    ) => Grid.ReadOne(path, WholeTable(options), notices, (grid, context) => Read(PreviewOf(grid), context));

    /// <summary>The same, with the period that its corner or a title names.</summary>
    internal static StatedCovariance ReadStated(string path, ICollection<string>? notices, ReadOptions options)
    {
        static StatedCovariance ReadGrid(Grid grid, ReadContext context)
        {
            TablePreview preview = PreviewOf(grid);
            CovarianceMatrix matrix = Read(preview, context);
            bool IsNoAsset(string cell) => matrix.Assets.Match(cell) < 0;
            IEnumerable<string> texts = preview
                .Above.Reverse()
                .Select(row => string.Join(' ', row.Cells.Where(IsNoAsset)).Trim());
            return new StatedCovariance(matrix, StatedPeriod.Find(grid, texts));
        }

        return Grid.ReadOne(path, WholeTable(options), notices, ReadGrid);
    }

    // All assets are read, and as money, so that no number is taken for the code of a missing value.
    private static ReadOptions WholeTable(ReadOptions? options) =>
        (options ?? new()) with
        {
            Assets = null,
            Kind = DataKind.Pnl,
        };

    private static TablePreview PreviewOf(Grid grid) => TableFinder.Find(grid) ?? throw TableFinder.NoTable(grid);

    private static CovarianceMatrix Read(TablePreview preview, ReadContext context)
    {
        Grid grid = preview.Grid;
        Layout layout = LayoutOf(preview, context);
        var body = new BodyReader(preview, layout, format: null, context);
        Series[] columns = body.Read();
        var assets = new AssetList(columns.Select(column => column.Name));
        context.CheckCells((long)assets.Count * assets.Count, grid.Name);

        string headerPlace = grid.Place(layout.Header.Line);
        string LabelPlace(int slot) => grid.Place(columns[0].Lines[slot], layout.Blocks[0].KeyColumn);
        int[] slots =
            body.Keys.Labels.Count > 0
                ? SlotsByName(assets, body.Keys.Labels, LabelPlace, headerPlace)
                : SlotsInOrder(assets, body.Keys.Count, headerPlace);
        double[,] values = FullMatrix(columns, slots, assets);
        if (assets.Count > 1 && Enumerable.Range(0, assets.Count).All(i => values[i, i] == 1))
        {
            context.Notices.Add(
                $"{grid.Name}: every variance is 1, as in a matrix of correlations. "
                    + "If it is one, multiply each entry by the two standard deviations."
            );
        }

        try
        {
            return new CovarianceMatrix(assets, values);
        }
        catch (InputException e)
        {
            throw new InputException($"{grid.Name}: {e.Message}", e);
        }
    }

    // The columns are taken from the header, because it is wider than the first rows of a lower triangle.
    private static Layout LayoutOf(TablePreview preview, ReadContext context)
    {
        TextRow header = HeaderFinder.Choose(preview, context);
        if (!header.IsInFile)
        {
            throw new InputException(
                $"{preview.Grid.Place(preview.FirstLine)}: the columns have no names. "
                    + "Add a header with the name of each asset."
            );
        }

        int key = ColumnOfRowNames(preview, header);
        int[] others = [.. Enumerable.Range(0, header.Cells.Length).Where(column => column != key)];
        int[] named = Array.FindAll(others, column => header[column].Length > 0);
        if (named.Length == 0)
        {
            throw TableFinder.NoTable(preview.Grid);
        }

        var block = new ColumnBlock(key, Array.ConvertAll(named, column => new ValueColumn(column, header[column])));
        var layout = new Layout("matrix", header, [block], IsDated: false) { Unnamed = [.. others.Except(named)] };
        HeaderFinder.ReportUnused(preview, layout, context);
        layout.CheckNames(preview.Grid, context);
        return layout;
    }

    // The column that mostly repeats the names of the header, which may be numbers, or else the first of words; or -1.
    private static int ColumnOfRowNames(TablePreview preview, TextRow header)
    {
        HashSet<string> names = new(header.Cells.Where(cell => cell.Length > 0), StringComparer.OrdinalIgnoreCase);
        bool RepeatsNames(int column) =>
            preview.Body.Count(row => names.Contains(row[column])) * 2 > preview.Body.Length;
        int[] columns = [.. Enumerable.Range(0, header.Cells.Length)];
        return columns.Where(RepeatsNames).Concat(columns.Where(preview.IsText)).FirstOrDefault(-1);
    }

    private static int[] SlotsInOrder(AssetList assets, int rows, string headerPlace)
    {
        if (rows != assets.Count)
        {
            throw new InputException(
                $"{headerPlace}: there are {MessageText.Count(assets.Count, "asset")} but "
                    + $"{MessageText.Count(rows, "row")}. Give a row for each asset."
            );
        }

        return [.. Enumerable.Range(0, rows)];
    }

    // The row of each asset. Letter case matters only where it tells two assets apart.
    private static int[] SlotsByName(
        AssetList assets,
        List<string> labels,
        Func<int, string> labelPlace,
        string headerPlace
    )
    {
        int[] slots = [.. assets.Select(_ => -1)];
        foreach ((int slot, string label) in labels.Index())
        {
            int asset = assets.FindInAnySpelling(label, labelPlace(slot));
            if (slots[asset] >= 0)
            {
                throw new InputException(
                    $"{labelPlace(slot)}: this is a second row for {MessageText.Quote(label)}. Remove one of them."
                );
            }

            slots[asset] = slot;
        }

        string[] absent = [.. assets.Where((_, asset) => slots[asset] < 0)];
        if (absent.Length > 0)
        {
            throw new InputException(
                $"{headerPlace}: there is a column but no row for {Spelling.Quote(absent)}. Give a row for each asset."
            );
        }

        return slots;
    }

    // A missing entry is taken from the other triangle.
    private static double[,] FullMatrix(Series[] columns, int[] slots, AssetList assets)
    {
        double[,] values = new double[assets.Count, assets.Count];
        for (int j = 0; j < assets.Count; j++)
        {
            for (int i = 0; i < assets.Count; i++)
            {
                double value = columns[j].Values[slots[i]];
                values[i, j] = double.IsNaN(value) ? columns[i].Values[slots[j]] : value;
                if (double.IsNaN(values[i, j]))
                {
                    throw new InputException(
                        $"{columns[j].Place(columns[j].Lines[slots[i]])}: "
                            + $"the covariance with {MessageText.Quote(assets[i])} is missing. Add it."
                    );
                }
            }
        }

        return values;
    }
}
