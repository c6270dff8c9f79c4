using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Holdings under known headings. Their weights are read where those are of the whole portfolio; else their market
/// values, and else their numbers of shares.
/// </summary>
internal sealed class Statement
{
    // Percentages that sum to more than this are each of their own account or section.
    private const double MostOfOneAccount = 1.5;

    // Rounded percentages may miss the shares of the money by this much.
    private const double RoundingOfShare = 0.01;

    private readonly Grid grid;
    private readonly List<TextRow> rows;
    private readonly List<StatementTable> tables;
    private readonly HoldingNames names;
    private readonly ReadContext context;
    private readonly char mark;

    private Statement(
        Grid grid,
        List<TextRow> rows,
        List<StatementTable> tables,
        HoldingNames names,
        ReadContext context
    )
    {
        this.grid = grid;
        this.rows = rows;
        this.tables = tables;
        this.names = names;
        this.context = context;
        StatementTable first = tables[0];
        IEnumerable<int> columns = first.Known.Union(first.Amounts).Select(amount => amount.Column);
        int[] telling = [.. columns.Append(first.PriceColumn).Where(column => column >= 0)];
        mark = DecimalMarks.Detect(grid, first.Header.Line + 1, telling, context);
    }

    /// <summary>Null if the file has no table with a known heading of amounts.</summary>
    public static Statement? Find(Grid grid, List<TextRow> rows, HoldingNames names, ReadContext context)
    {
        List<StatementTable> tables = StatementTables.Find(grid, rows, names, context.Options.Field);
        if (tables.Count == 0 && context.Options.Field is null && WholeColumn.HeadingIn(rows) is { } heading)
        {
            tables = StatementTables.Find(grid, rows, names, heading);
        }

        return tables.Count > 0 ? new Statement(grid, rows, tables, names, context) : null;
    }

    public HoldingList Read()
    {
        AmountKind[] kinds = [.. Enum.GetValues<AmountKind>().Where(IsInEveryTable)];
        if (kinds.Length == 0)
        {
            throw new InputException(
                $"{grid.Place(tables[^1].Header.Line)}: the tables have no column of amounts in common. "
                    + "Give them the same headings, or keep only one."
            );
        }

        AmountKind kind = kinds[0];
        if (kinds is [AmountKind.Weight, AmountKind other, ..] && !AreWeightsSound(other))
        {
            kind = other;
        }

        // Profits are per unit held.
        if (kind == AmountKind.Money && context.Options.Kind == DataKind.Pnl && kinds.Contains(AmountKind.Shares))
        {
            kind = AmountKind.Shares;
        }

        HoldingList list = Read(kind);
        RefuseUnclear(list);
        ReportCashApart(list);
        return list;
    }

    // Cash in a summary may be in another currency than the holdings, or of another day, so it is not added to them.
    private void ReportCashApart(HoldingList list)
    {
        bool GivesCash(TextRow row) => row.Has(CellKind.Number) && row.Cells.Any(RowLabels.IsCashInWords);
        TextRow? summary = rows.TakeWhile(row => row != tables[0].Header).FirstOrDefault(GivesCash);
        if (summary is not null && list.Kind != AmountKind.Weight && !list.Rows.Exists(row => row.IsCash))
        {
            context.Notices.Add(
                $"{grid.Place(summary.Line)}: this cash stands apart from the holdings, and is not counted. "
                    + "To count it, add a row named Cash to them."
            );
        }
    }

    private bool IsInEveryTable(AmountKind kind) =>
        tables.TrueForAll(table => table.Amounts.Any(each => each.Kind == kind));

    private int ColumnOf(StatementTable table, AmountKind kind)
    {
        AmountColumn[] ranked = [.. table.Amounts.Where(each => each.Kind == kind).OrderBy(each => each.Rank)];
        string[] best =
        [
            .. ranked.Where(each => each.Rank == ranked[0].Rank).Select(each => table.Header[each.Column]),
        ];
        return best.Length == 1
            ? ranked[0].Column
            : throw new InputException(
                $"{grid.Place(table.Header.Line)}: there are several columns of numbers that could be the holdings: "
                    + $"{Spelling.Quote(best)}. Keep one, or name the right one with --field."
            );
    }

    private StatementRows RowsOf(StatementTable table, AmountKind kind) =>
        new(grid, table, ColumnOf(table, kind), names);

    private HoldingList Read(AmountKind kind)
    {
        using RowReader reader = grid.Open();
        reader.DecimalMark = mark;
        List<HoldingRow> read = [.. tables.SelectMany(table => RowsOf(table, kind).Read(reader))];
        HashSet<int> used = [.. read.Select(row => row.Line), .. tables.Select(table => table.Header.Line)];

        // Only words above the first header are left out in silence.
        bool IsLeftOut(TextRow row) =>
            !used.Contains(row.Line) && (row.Line > tables[0].Header.Line || row.Has(CellKind.Number));
        var list = new HoldingList(kind, tables[0].Header[ColumnOf(tables[0], kind)], read)
        {
            WasChosen = tables[0].HasSeveralNumbers && context.Options.Field is null,
            LeftOut = [.. rows.Where(IsLeftOut).Select(row => (row.Line, row.Text))],
        };
        return TotalRows.Remove(list);
    }

    // Whether the weights cover every holding, and are shares of one and the same capital.
    private bool AreWeightsSound(AmountKind other)
    {
        bool HasGap(StatementTable table)
        {
            StatementRows weights = RowsOf(table, AmountKind.Weight);
            int amounts = table.Amounts.Where(each => each.Kind == other).MinBy(each => each.Rank)!.Column;
            return table.Rows.Exists(row => weights.Lacks(row, amounts));
        }

        // A blank under "Weight" is an omission. Brokers leave their percentages blank for cash and new positions.
        string heading = tables[0].Header[ColumnOf(tables[0], AmountKind.Weight)];
        if (!HoldingHeadings.SaysWeight(heading) && tables.Exists(HasGap))
        {
            return false;
        }

        HoldingList weights = Read(AmountKind.Weight);
        if (IsPerAccount(weights))
        {
            return false;
        }

        if (HoldingHeadings.SaysWeight(heading))
        {
            return true;
        }

        return other == AmountKind.Money
            ? AreInProportion(weights, Read(other))
            : !HoldingHeadings.IsBarePercent(heading) || Valuation.IsAbout(SumAsFraction(weights), 1);
    }

    private static double SumAsFraction(HoldingList weights)
    {
        bool areBare = !weights.Rows.Exists(row => row.Value.HasPercentSign);
        bool arePercent = ListValues.SaysPercent(weights.Heading) || weights.Gross > Valuation.MostLeverage;
        return areBare && arePercent ? weights.Sum / 100 : weights.Sum;
    }

    private static bool AreInProportion(HoldingList weights, HoldingList money)
    {
        var worth = money.Rows.ToDictionary(row => row.Line, row => row.Amount / money.Gross);
        return weights.Rows.TrueForAll(row =>
            Math.Abs((row.Amount / weights.Gross) - worth.GetValueOrDefault(row.Line)) <= RoundingOfShare
        );
    }

    private bool IsPerAccount(HoldingList weights)
    {
        bool HasAccounts(StatementTable table) =>
            table.Headed(HoldingHeadings.IsAccount).Any(column => CellsOf(weights, column).Distinct().Count() > 1);
        bool isInParts = tables.Count > 1 || HasAccounts(tables[0]);
        return isInParts && SumAsFraction(weights) > MostOfOneAccount;
    }

    // The cells of a column in the rows that are held.
    private IEnumerable<string> CellsOf(HoldingList list, int column)
    {
        HashSet<int> lines = [.. list.Rows.Select(row => row.Line)];
        return rows.Where(row => lines.Contains(row.Line)).Select(row => row[column]).Where(cell => cell.Length > 0);
    }

    private void RefuseUnclear(HoldingList list)
    {
        StatementTable table = tables[0];
        string heading = $"{grid.Place(table.Header.Line)}: {MessageText.Quote(list.Heading)}";
        if (list.Kind == AmountKind.Weight && IsPerAccount(list))
        {
            throw new InputException(
                $"{heading} is a share of each account or table, and their sizes are not known. "
                    + "Keep one of them, or give market values."
            );
        }

        if (list.Kind != AmountKind.Money)
        {
            return;
        }

        if (HoldingHeadings.IsAmount(list.Heading) && table.PriceColumn >= 0 && table.Known.Length == 1)
        {
            throw new InputException($"{heading} could be shares or money. Head it 'Quantity' or 'Market value'.");
        }

        Currencies.RefuseSeveral(grid, CellsOf(list, ColumnOf(table, list.Kind)));
        if (!HoldingHeadings.IsInOneCurrency(list.Heading))
        {
            // Prices may have a column of currencies too. That of the values is the nearest, or the later of two.
            int values = ColumnOf(table, list.Kind);
            IEnumerable<int> columns = table.Headed(HoldingHeadings.IsCurrency).Reverse();
            int nearest = columns.OrderBy(column => Math.Abs(column - values)).FirstOrDefault(-1);
            Currencies.RefuseSeveral(grid, CellsOf(list, nearest));
        }
    }
}
