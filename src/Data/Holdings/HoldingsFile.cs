using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// Reads a portfolio: a plain list of weights, the export of a broker or a fund, or the CSV or JSON of
/// <c>portopt optimize</c>.
/// </summary>
public static class HoldingsFile
{
    /// <summary>
    /// Finds the holdings among titles, sections, totals and cash, and turns percentages, market values or numbers of
    /// shares into weights.
    /// </summary>
    /// <param name="path">The file, or <c>-</c> for standard input.</param>
    /// <param name="assets">The assets of the data. They also tell which column holds the names.</param>
    /// <param name="notices">
    /// Receives a line for everything that was left out or assumed. Show them to the user.
    /// </param>
    /// <param name="options">Prices, what to do about other assets, and how the file is written.</param>
    /// <exception cref="InputException">
    /// The file cannot be read, can be read in more than one way, or holds an unknown asset.
    /// </exception>
    public static HoldingsData Read(
        string path,
        AssetList assets,
        ICollection<string>? notices = null,
        HoldingsOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(assets);
        HoldingsOptions settings = options ?? new();
        HoldingsData ReadGrid(Grid grid, ReadContext context)
        {
            var names = new HoldingNames(assets);
            HoldingList list = List(grid, names, context);
            try
            {
                List<HoldingRow> weights = new Valuation(grid, names, settings, context).WeightsOf(list);
                return new HoldingsJoin(grid, names, settings, context).Join(weights);
            }
            catch (InputException)
            {
                // The encoding or the column that was assumed may be why a name is unknown.
                context.Notices.ForEach(notice => notices?.Add(notice));
                throw;
            }
        }

        return Grid.ReadOne(path, settings.Reading, notices, ReadGrid, SavedPortfolios.IsJson);
    }

    private static HoldingList List(Grid grid, HoldingNames names, ReadContext context)
    {
        if (SavedPortfolios.IsJson(grid.Source))
        {
            return SavedPortfolios.FromJson(grid, names, context);
        }

        List<TextRow> rows = AssetListing.ReadRows(grid, context);
        return SavedPortfolios.FromCsv(grid, rows, names, context)
            ?? Statement.Find(grid, rows, names, context)?.Read()
            ?? PlainList(grid, rows, names, context);
    }

    // A list whose header, if any, has no known heading of amounts.
    private static HoldingList PlainList(Grid grid, List<TextRow> rows, HoldingNames names, ReadContext context)
    {
        var listing = new AssetListing(grid, rows, context);
        List<HoldingRow> listed = ListValues.Read(grid, listing.Entries, context).ConvertAll(names.RowOf);
        var cells = rows.ToDictionary(row => row.Line);
        bool isMoney = listing.Entries.Exists(entry => Currencies.In(cells[entry.Line][entry.Column]) is not null);
        if (isMoney)
        {
            Currencies.RefuseSeveral(grid, listing.Entries.Select(entry => cells[entry.Line][entry.Column]));
        }

        return TotalRows.Remove(
            new HoldingList(isMoney ? AmountKind.Money : AmountKind.Weight, listing.Heading, listed)
        );
    }
}
