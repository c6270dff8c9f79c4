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
    ) => Grid.ReadOne(path, (options ?? new()) with { Assets = null, Kind = DataKind.Pnl }, notices, Read);

    private static CovarianceMatrix Read(Grid grid, ReadContext reading)
    {
        Head head = Head.Of(grid) ?? throw Head.NoTable(grid);
        Layout layout = LayoutOf(head, reading);
        var body = new BodyReader(head, layout, null, reading);
        Series[] columns = body.Read();
        var assets = new AssetList(columns.Select(column => column.Name));
        reading.CheckCells((long)assets.Count * assets.Count, grid.Name);
        int[] slots = SlotsOf(
            assets,
            body.Keys,
            slot => grid.Place(columns[0].Lines[slot], Math.Max(layout.Blocks[0].Key, 0)),
            grid.Place(layout.Header.Line)
        );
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

        if (assets.Count > 1 && Enumerable.Range(0, assets.Count).All(i => values[i, i] == 1))
        {
            reading.Notices.Add(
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

    private static Layout LayoutOf(Head head, ReadContext reading)
    {
        // The header of a lower triangle is wider than its first rows, and may hold numbers for names.
        HeadRow header = Headings.Choose(head, reading);
        if (header.Line == 0)
        {
            throw new InputException(
                $"{head.Grid.Place(head.Body[0].Line)}: the columns have no names. "
                    + "Add a header with the name of each asset."
            );
        }

        int[] all = [.. Enumerable.Range(0, header.Cells.Length)];
        HashSet<string> names = new(header.Cells.Where(cell => cell.Length > 0), StringComparer.OrdinalIgnoreCase);
        int key = all.Where(column => head.Body.Count(row => names.Contains(row[column])) * 2 > head.Body.Length)
            .Concat(all.Where(head.IsText))
            .FirstOrDefault(-1);
        ValueColumn[] columns =
        [
            .. all.Where(column => column != key && header[column].Length > 0)
                .Select(column => new ValueColumn(column, header[column])),
        ];
        if (columns.Length == 0)
        {
            throw Head.NoTable(head.Grid);
        }

        var layout = new Layout("matrix", header, [new Block(key, columns)], IsDated: false)
        {
            Unnamed = [.. all.Where(column => column != key && header[column].Length == 0)],
        };
        Headings.ReportUnused(head, header, null, reading);
        LayoutFinder.CheckNames(layout, header, head.Grid, reading);
        return layout;
    }

    /// <summary>The row of each asset.</summary>
    private static int[] SlotsOf(AssetList assets, RowKeys rows, Func<int, string> place, string header)
    {
        if (rows.Labels.Count == 0)
        {
            return rows.Count == assets.Count
                ? [.. Enumerable.Range(0, rows.Count)]
                : throw new InputException(
                    $"{header}: there are {MessageText.Count(assets.Count, "asset")} but "
                        + $"{MessageText.Count(rows.Count, "row")}. Give a row for each asset."
                );
        }

        ILookup<string, int> anyCase = Enumerable
            .Range(0, assets.Count)
            .ToLookup(asset => assets[asset], StringComparer.OrdinalIgnoreCase);
        int[] slots = [.. assets.Select(_ => -1)];
        foreach ((int slot, string label) in rows.Labels.Index())
        {
            int asset = anyCase[label].ToArray() is [int only] ? only : assets.Find(label, place(slot));
            slots[asset] =
                slots[asset] < 0
                    ? slot
                    : throw new InputException(
                        $"{place(slot)}: this is a second row for {MessageText.Quote(label)}. Remove one of them."
                    );
        }

        string[] absent = [.. assets.Where((_, asset) => slots[asset] < 0)];
        return absent.Length == 0
            ? slots
            : throw new InputException(
                $"{header}: there is a column but no row for {Spelling.Quote(absent)}. Give a row for each asset."
            );
    }
}
