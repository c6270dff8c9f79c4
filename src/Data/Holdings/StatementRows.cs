namespace PortfolioOpt.Data;

/// <summary>Reads one column of amounts in a table. No row that could be a holding is passed over in silence.</summary>
internal sealed class StatementRows(Grid grid, StatementTable table, int column, HoldingNames names)
{
    private readonly int quantityColumn = table.Known.FirstOrDefault(each => each.Kind == AmountKind.Shares)?.Column
        ?? -1;

    /// <summary>The holdings, cash and totals. The reader must not have passed the table.</summary>
    public IEnumerable<HoldingRow> Read(RowReader reader)
    {
        bool repeatsLots = table.Rows.Exists(row => row.Cells.Contains("Summary"));
        bool isAmongShorts = false;
        foreach (TextRow row in table.Rows)
        {
            string name = table.NameOf(row);
            reader.SkipTo(row.Line);
            NumberForm form = reader.Number(column, out double amount);
            if (!form.IsNumber())
            {
                RefuseHolding(row, name, form, reader.DecimalMark);
                isAmongShorts = row.Has(CellKind.Number) ? isAmongShorts : RowLabels.HeadsShorts(row.Text);
                continue;
            }

            // The lots of a position, under its own row, are marked as such or named by the day of purchase.
            if ((repeatsLots && row.Cells.Contains("Lot")) || IsDay(name))
            {
                continue;
            }

            AssetListing.RefuseExtraNumber(grid, row, table.Header.Width);
            var entry = new AssetEntry(name.Length > 0 ? name : LabelOfNameless(row), row.Line, column);
            HoldingRow held = Describe(row, new AssetValue(entry, amount, form == NumberForm.Percent), reader);
            bool isShort = isAmongShorts && !held.IsCash;
            yield return isShort || IsMarkedShort(row, reader) ? held.WithAmount(-Math.Abs(amount)) : held;
        }
    }

    /// <summary>Whether a row is a holding or cash with an amount in another column, and none in this one.</summary>
    public bool Lacks(TextRow row, int other)
    {
        string name = table.NameOf(row);
        bool isTotal = names.Match(name) < 0 && (RowLabels.MayBeTotal(name) || row.Cells.Any(RowLabels.IsTotal));
        bool hasOther = row.KindOf(other) == CellKind.Number && row[other].AsSpan().ContainsAnyInRange('1', '9');
        return hasOther && row.KindOf(column) != CellKind.Number && name.Length > 0 && !isTotal;
    }

    private static string LabelOfNameless(TextRow row) =>
        Array.Find(row.Cells, RowLabels.IsTotal) ?? Array.Find(row.Cells, RowLabels.IsCashInWords) ?? "";

    private bool IsDay(string name) => CellText.KindOf(name) == CellKind.Date && names.Match(name) < 0;

    private HoldingRow Describe(TextRow row, AssetValue value, RowReader reader)
    {
        HoldingRow held = names.RowOf(value);
        bool hasPrice = table.PriceColumn >= 0 && reader.HasNumber(table.PriceColumn);
        return held with
        {
            IsCash = held.IsCash || (held.Asset < 0 && IsCash(row)),
            LacksQuantity = quantityColumn >= 0 && !reader.HasNumber(quantityColumn),
            Price = hasPrice ? NumberIn(reader, table.PriceColumn) : null,
        };
    }

    private static double NumberIn(RowReader reader, int cell)
    {
        reader.Number(cell, out double number);
        return number;
    }

    private bool IsCash(TextRow row) =>
        table.LabelsOf(row).Concat(table.ClassColumns.Select(cell => row[cell])).Any(RowLabels.IsCashInWords);

    // Some brokers give the worth of a short without its sign.
    private bool IsMarkedShort(TextRow row, RowReader reader) =>
        table.SideColumns.Any(cell => RowLabels.IsShort(row[cell]))
        || (quantityColumn >= 0 && NumberIn(reader, quantityColumn) < 0 && IsWorth());

    // A weight is taken with the sign that it has, since a target may reverse a position.
    private bool IsWorth() => table.Known.Any(each => each.Column == column && each.Kind == AmountKind.Money);

    // A row without an amount is a title, a remark or a total, unless it has the looks of a holding.
    private void RefuseHolding(TextRow row, string name, NumberForm form, char mark)
    {
        string cell = row[column];
        bool isMistyped =
            name.Length > 0 && cell.Any(char.IsDigit) && !cell.Contains(' ') && row.KindOf(column) != CellKind.Date;
        bool isElsewhere =
            table.Known.Any(other => Lacks(row, other.Column)) && !RowLabels.IsCash(name) && !IsCash(row);
        bool isAsset = names.Match(name) >= 0 && !row.Cells.Any(RowLabels.IsTotal);
        if (isAsset || isMistyped || isElsewhere)
        {
            throw ListValues.NoNumber(grid, new AssetEntry(name, row.Line, column), form, cell, mark);
        }
    }
}
