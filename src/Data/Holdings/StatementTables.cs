using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Cuts a statement into its tables, and picks those that list holdings.</summary>
internal static class StatementTables
{
    // A longer cell is part of a sentence.
    private const int MostSpacesInHeading = 6;

    /// <summary>The tables of holdings, in the order of the file; none if no header has a heading of amounts.</summary>
    public static List<StatementTable> Find(Grid grid, List<TextRow> rows, HoldingNames names, string? field)
    {
        List<StatementTable> tables = Split(rows, names, field).FindAll(table => table.HasNames);
        if (tables.Count > 0 && tables.TrueForAll(table => table.ListsTrades))
        {
            throw new InputException(
                $"{grid.Place(tables[0].Header.Line)}: this is a list of trades. Export the positions that are held."
            );
        }

        tables.RemoveAll(table => table.ListsTrades);
        if (tables.Exists(table => RowLabels.IsPositionSection(table.Header[0])))
        {
            return tables.FindAll(table => RowLabels.IsPositionSection(table.Header[0]));
        }

        // A summary by account or by asset class repeats the holdings.
        List<StatementTable> held = tables.FindAll(table => table.NamesAnAsset || table.HasNameHeading);
        RefuseRivals(grid, held, names);
        return held.Count > 0 ? held : [.. tables.Take(1)];
    }

    private static List<StatementTable> Split(List<TextRow> rows, HoldingNames names, string? field)
    {
        int[] starts = [.. Enumerable.Range(0, rows.Count).Where(i => IsHeader(rows[i], names, field)), rows.Count];
        StatementTable Between(int start, int end) => new(rows[start], rows[(start + 1)..end], names, field);
        return [.. starts.Zip(starts.Skip(1), Between)];
    }

    // A row of words with a heading of amounts, or with two other known ones. A holding without figures is none.
    private static bool IsHeader(TextRow row, HoldingNames names, string? field)
    {
        if (!row.IsHeading || row.Has(CellKind.Missing) || row.Cells.Count(cell => names.Match(cell) >= 0) > 1)
        {
            return false;
        }

        bool HeadsAmounts(string cell) =>
            HoldingHeadings.AmountOf(cell) is not null || QuoteFields.Matches(cell, field);
        bool HeadsOthers(string cell) =>
            HoldingHeadings.IsName(cell) || HoldingHeadings.IsOfTrades(cell) || Vocabulary.IsDate(cell);
        bool IsShort(string cell) => cell.Count(c => c == ' ') <= MostSpacesInHeading;
        return row[1] == "Header" || row.Cells.Where(IsShort).Any(HeadsAmounts) || row.Cells.Count(HeadsOthers) > 1;
    }

    // Under one header, an asset may be in several accounts. Under two, the same position may be listed twice.
    private static void RefuseRivals(Grid grid, List<StatementTable> tables, HoldingNames names)
    {
        Dictionary<int, TextRow> headers = [];
        foreach (StatementTable table in tables)
        {
            foreach (int asset in table.Rows.Select(row => names.MatchLoosely(table.NameOf(row))).Where(j => j >= 0))
            {
                if (!headers.TryAdd(asset, table.Header) && headers[asset].Text != table.Header.Text)
                {
                    throw new InputException(
                        $"{grid.Place(table.Header.Line)}: this table and the one on line {headers[asset].Line} both "
                            + $"list '{names.Assets[asset]}'. Keep only the table of holdings."
                    );
                }
            }
        }
    }
}
