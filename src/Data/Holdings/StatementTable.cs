namespace PortfolioOpt.Data;

/// <summary>A column of amounts, with the rank of its heading among those of its kind: 0 is best.</summary>
internal sealed record AmountColumn(int Column, AmountKind Kind, int Rank);

/// <summary>One header of a statement, the rows under it, and what each column holds.</summary>
internal sealed class StatementTable
{
    private readonly HoldingNames names;

    // The columns that may name a holding, best first.
    private readonly int[] nameColumns;

    /// <param name="header">A row of headings.</param>
    /// <param name="rows">The rows up to the next header.</param>
    /// <param name="names">The assets, which tell the column of names from a description beside it.</param>
    /// <param name="field">The heading of the amounts, if the user gave it.</param>
    public StatementTable(TextRow header, List<TextRow> rows, HoldingNames names, string? field)
    {
        this.names = names;
        Header = header;
        Rows = rows;
        Known = [.. Columns.Where(IsNumeric).Select(KnownAmount).OfType<AmountColumn>()];
        Amounts = field is null
            ? Known
            : [.. Headed(heading => QuoteFields.Matches(heading, field)).Where(IsNumeric).Select(Asked)];
        PriceColumn = Headed(HoldingHeadings.IsPrice).Where(IsNumeric).FirstOrDefault(-1);
        ClassColumns = [.. Headed(HoldingHeadings.IsClass)];
        SideColumns = [.. Headed(HoldingHeadings.IsSide)];
        nameColumns = Amounts.Length > 0 ? FindNameColumns() : [];
        NamesAnAsset = nameColumns.Length > 0 && Matches(nameColumns[0]) > 0;
    }

    public TextRow Header { get; }

    public List<TextRow> Rows { get; }

    /// <summary>Every column of amounts with a known heading.</summary>
    public AmountColumn[] Known { get; }

    /// <summary>The columns that may be read: the one asked for, or else <see cref="Known"/>.</summary>
    public AmountColumn[] Amounts { get; }

    /// <summary>The price of one share, or -1.</summary>
    public int PriceColumn { get; }

    public int[] ClassColumns { get; }

    public int[] SideColumns { get; }

    public bool NamesAnAsset { get; }

    public bool HasNames => nameColumns.Length > 0;

    public bool HasNameHeading => HasNames && HoldingHeadings.IsName(Header[nameColumns[0]]);

    public bool ListsTrades =>
        Header.Cells.Any(HoldingHeadings.IsOfTrades)
        && Amounts.All(amount => amount.Kind == AmountKind.Shares || HoldingHeadings.IsVague(Header[amount.Column]));

    public bool HasSeveralNumbers => Columns.Where(IsNumeric).Except(nameColumns.Take(1)).Count() > 1;

    private IEnumerable<int> Columns => Enumerable.Range(0, Header.Cells.Length);

    public IEnumerable<int> Headed(Func<string, bool> fits) => Columns.Where(column => fits(Header[column]));

    /// <summary>The cells that may name a row's holding, best first.</summary>
    public IEnumerable<string> LabelsOf(TextRow row) =>
        nameColumns.Select(column => row[column]).Where(cell => cell.Any(char.IsLetterOrDigit));

    /// <summary>The label that is an asset of the data, or else the best one, or else empty.</summary>
    public string NameOf(TextRow row) =>
        LabelsOf(row).FirstOrDefault(label => names.Match(label) >= 0) ?? LabelsOf(row).FirstOrDefault("");

    private bool IsNumeric(int column) => Rows.Exists(row => row.KindOf(column) == CellKind.Number) && !IsWords(column);

    // Whether most rows with numbers have words here. "Valor" and "Holding" head names as well as amounts.
    private bool IsWords(int column)
    {
        int Count(CellKind kind) => Rows.Count(row => row.Has(CellKind.Number) && row.KindOf(column) == kind);
        return Count(CellKind.Text) > Count(CellKind.Number);
    }

    private AmountColumn? KnownAmount(int column) =>
        HoldingHeadings.AmountOf(Header[column]) is { } amount ? new(column, amount.Kind, amount.Rank) : null;

    private AmountColumn Asked(int column)
    {
        bool hasCurrency = Rows.Exists(row =>
            row.KindOf(column) == CellKind.Number && Currencies.In(row[column]) is not null
        );
        return KnownAmount(column) ?? new(column, hasCurrency ? AmountKind.Money : AmountKind.Weight, 0);
    }

    private int Matches(int column) =>
        Rows.Select(row => names.MatchLoosely(row[column])).Where(asset => asset >= 0).Distinct().Count();

    // The column that names most assets, and then the others that are headed as names.
    private int[] FindNameColumns()
    {
        bool IsCandidate(int column) =>
            !Amounts.Any(amount => amount.Column == column)
            && Rows.Exists(row => row[column].Length > 0)
            && (HoldingHeadings.IsName(Header[column]) || !IsNumeric(column) || Matches(column) > 0);

        // A currency or an asset class can be spelt like an asset of the data.
        bool Describes(int column) => ClassColumns.Contains(column) || HoldingHeadings.IsCurrency(Header[column]);
        bool IsUnheadedNumber(int column) => IsNumeric(column) && !HoldingHeadings.IsName(Header[column]);
        int[] candidates = [.. Columns.Where(IsCandidate)];
        bool hasNameHeading = candidates.Any(column => HoldingHeadings.IsName(Header[column]));
        int[] ranked =
        [
            .. candidates
                .Where(column => !(hasNameHeading && Describes(column) && !NamesEveryRow(column)))
                .OrderByDescending(Matches)
                .ThenBy(IsUnheadedNumber)
                .ThenBy(column => HoldingHeadings.NameRank(Header[column])),
        ];
        return [.. ranked.Where((column, place) => place == 0 || HoldingHeadings.IsName(Header[column]))];
    }

    // Whether the holdings can be measured by this column alone, as by asset class on a history of asset classes.
    private bool NamesEveryRow(int column) =>
        ClassColumns.Contains(column)
        && Rows.Where(row => row.Has(CellKind.Number)).All(row => names.Match(row[column]) >= 0);
}
