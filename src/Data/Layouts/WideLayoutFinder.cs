namespace PortfolioOpt.Data;

/// <summary>
/// Works out which asset and field each column of a wide table holds. Names may stand in the header, in a row of their
/// own beside a row of fields, or only in the name of the file.
/// </summary>
internal sealed class WideLayoutFinder
{
    private const string OneAsset = "one asset per file";

    private readonly TablePreview preview;
    private readonly ReadContext context;
    private readonly int[] keys;
    private readonly int[] values;
    private readonly int[] numeric;
    private readonly TextRow[] headerRows;

    // The columns of values by their key column.
    private readonly ILookup<int, int> blocks;

    // Both change if the rows above the data turn out to hold fields and names.
    private TextRow header;
    private TextRow? nameRow;

    public WideLayoutFinder(TablePreview preview, TextRow header, int[] keys, int[] values, ReadContext context)
    {
        this.preview = preview;
        this.header = header;
        this.keys = keys;
        this.values = values;
        this.context = context;
        numeric = [.. values.Where(column => !preview.IsText(column))];
        headerRows = HeaderFinder.Candidates(preview);
        blocks = new BlockKeys(preview, header, keys, values).Blocks();
    }

    private Grid Grid => preview.Grid;

    private bool HasSeveralBlocks => blocks.Count > 1;

    public Layout Find(bool isDated)
    {
        bool mayHaveFields = isDated || HasSeveralBlocks || headerRows.Length > 1 || values.Length > 2;
        ValueColumn[]? fields = mayHaveFields ? ColumnsWithFields() : null;
        bool isOfOneAsset =
            fields is not null && nameRow is null && fields.All(field => field.Name == Grid.Source.Stem);
        if (AreHeadingsAskedFor() && (fields is null || isOfOneAsset))
        {
            return LayoutOf(ColumnPerAsset(), hasFields: false, isDated);
        }

        bool isUnclear =
            isOfOneAsset
            && !QuoteFields.ShowChoice([.. numeric.Select(column => header[column])], context.Options.Field);
        if ((fields is null || isUnclear) && QuoteLayout(isDated, mayBeAssets: fields is null) is Layout quote)
        {
            return quote;
        }

        return fields is null
            ? LayoutOf(ColumnPerAsset(), hasFields: false, isDated)
            : LayoutOf(QuoteFields.Pick(fields, Grid.Place(header.Line), context), hasFields: true, isDated);
    }

    private Layout LayoutOf(ValueColumn[] columns, bool hasFields, bool isDated)
    {
        foreach (int spare in keys.Where(key => !blocks.Contains(key)))
        {
            string place = Grid.Place(preview.FirstLine, spare, header[spare]);
            context.Notices.Add($"{place}: left out this second column of dates.");
        }

        var keyOf = blocks.SelectMany(block => block, (block, column) => (column, block.Key)).ToDictionary();
        ColumnBlock[] columnBlocks =
        [
            .. columns.GroupBy(column => keyOf[column.Index]).Select(block => new ColumnBlock(block.Key, [.. block])),
        ];
        return new Layout(Describe(hasFields, columns.Length, isDated), header, columnBlocks, isDated)
        {
            NameRow = nameRow,
        };
    }

    // One asset whose numbers are those of a quote. A candle may give its closing time too, which is not its date.
    private Layout? QuoteLayout(bool isDated, bool mayBeAssets)
    {
        int key = keys.MaxBy(column => Vocabulary.IsDate(header[column]));
        var quotes = new UnheadedQuotes(preview, header, numeric, isDated ? key : -1, nameColumn: -1);
        if (mayBeAssets)
        {
            quotes.ConsiderShortQuote(context);
        }

        return quotes.AreFound
            ? new Layout(OneAsset, header, [new ColumnBlock(key, [quotes.Pick(Grid.Source.Stem, context)])], isDated)
            : null;
    }

    // Columns that the user names as assets are assets, whatever they look like.
    private bool AreHeadingsAskedFor()
    {
        bool IsHeading(string asset) => values.Any(column => NameOf(column) == CellText.Clean(asset));

        // Beside other files, LOW or C is the ticker of one of them.
        static bool IsNoField(string asset) => FieldWords.RoleInQuote(asset) == FieldRole.None;
        return context.Options is { Assets: { } assets, Field: null }
            && !assets.Contains(Grid.Source.Stem)
            && ((assets.All(IsHeading) && !Grid.Source.IsMember) || assets.Where(IsNoField).Any(IsHeading));
    }

    private string NameOf(int column) => header.IsInFile ? header[column] : $"Column {column + 1}";

    private string Describe(bool hasFields, int assets, bool isDated)
    {
        if (HasSeveralBlocks && (nameRow is not null || !hasFields || assets > 1))
        {
            return "a block of dates and values per asset";
        }

        if (hasFields)
        {
            return nameRow is null && assets == 1 ? OneAsset : "wide, with fields per asset";
        }

        return isDated ? "wide" : "wide, without dates";
    }

    private ValueColumn[] ColumnPerAsset()
    {
        if (context.Options.Field is not null)
        {
            context.Notices.Add($"{Grid.Name}: --field was not used, because the table has one column for each asset.");
        }

        if (header.IsInFile)
        {
            return AssetColumns();
        }

        // Pairs of a date and a value, with each name above the dates.
        bool arePairs = HasSeveralBlocks && blocks.All(block => block.Count() == 1);
        if (arePairs && preview.Above is [.., TextRow above] && blocks.All(block => above[block.Key].Length > 0))
        {
            nameRow = above;
            return [.. blocks.Select(block => new ValueColumn(block.Single(), above[block.Key]))];
        }

        ValueColumn[] kept = AssetColumns();
        bool isOneAsset = kept.Length == 1;
        context.Notices.Add(
            $"{Grid.Place(preview.FirstLine)}: there is no header, "
                + $"so assets are named after {(isOneAsset ? "the file" : "their columns")}."
        );
        return isOneAsset ? [kept[0] with { Name = Grid.Source.Stem }] : kept;
    }

    private ValueColumn[] AssetColumns()
    {
        ValueColumn[] columns = Array.ConvertAll(values, column => new ValueColumn(column, NameOf(column)));
        return new NonAssetColumns(preview, header, context).LeaveOut(columns);
    }

    /// <summary>The columns with their assets and fields, or null where the headings are just asset names.</summary>
    private ValueColumn[]? ColumnsWithFields()
    {
        TextRow? fieldRow = headerRows.LastOrDefault(IsFieldRow);
        if (fieldRow is null || fieldRow[numeric[0]].Length == 0)
        {
            return QuoteFields.SplitHeadings(header, numeric);
        }

        TextRow fields = WithMergedCellsFilled(fieldRow);
        bool fieldsRepeat = numeric.DistinctBy(column => Vocabulary.Key(fields[column])).Count() < numeric.Length;
        bool hasSeveralAssets = fieldsRepeat || HasSeveralBlocks;
        foreach (TextRow row in NameRowCandidates(fields).Where(row => hasSeveralAssets || NamesOneAsset(row, fields)))
        {
            ValueColumn[] columns = [.. blocks.SelectMany(block => NamedColumns(block, row, fields))];
            bool areDistinct = columns.DistinctBy(column => (column.Name, column.Field)).Count() == columns.Length;
            if (areDistinct && columns.All(column => column.Name.Length > 0))
            {
                header = fields;
                nameRow = row;
                return columns;
            }
        }

        if ((hasSeveralAssets && !HasOnePrice(fields)) || fields.Line != header.Line)
        {
            // No row tells the assets apart. Falling back on plain headings gets repeated names refused as such.
            header = headerRows.LastOrDefault(row => !IsFieldRow(row) && HeadsAllNumbers(row)) ?? header;
            return null;
        }

        return [.. numeric.Select(column => new ValueColumn(column, Grid.Source.Stem, fields[column]))];
    }

    // One asset may have Change beside Change %, or a second column of dates, but has its close only once.
    private bool HasOnePrice(TextRow fields) =>
        QuoteFields.ShowChoice([.. numeric.Select(column => fields[column])], wanted: null)
        && blocks.Count(block => block.Any(column => Vocabulary.IsPriceOrReturn(fields[column]))) == 1;

    // A price beside counts, under headings that are not known.
    private bool HeadsPriceAndCounts(TextRow row) =>
        row == header
        && numeric.Any(column => Vocabulary.IsPrice(row[column]) && !NonAssetColumns.HoldsCounts(preview, column))
        && numeric.All(column => Vocabulary.IsField(row[column]) || NonAssetColumns.HoldsCounts(preview, column));

    private bool IsFieldRow(TextRow row) =>
        QuoteFields.AreFields(row, numeric, context.Options.Field)
        || HeadsPriceAndCounts(row)
        || (numeric.Length > 0 && Vocabulary.IsValue(row[numeric[0]]) && IsUniform(row));

    private bool HeadsAllNumbers(TextRow row) => numeric.All(column => row[column].Length > 0);

    // Whether a row has the same text above every column of numbers.
    private bool IsUniform(TextRow row) => numeric.All(column => row[column] == row[numeric[0]]);

    // Above the header, a field in a merged cell holds for the columns to its right.
    private TextRow WithMergedCellsFilled(TextRow fields)
    {
        if (HeadsAllNumbers(fields) || fields.Line >= header.Line)
        {
            return fields;
        }

        string[] cells = new string[numeric[^1] + 1];
        for (int column = 0; column < cells.Length; column++)
        {
            bool isMerged = column > numeric[0] && fields[column].Length == 0;
            cells[column] = isMerged ? cells[column - 1] : fields[column];
        }

        return new TextRow(fields.Line, cells);
    }

    // Rows that start with Ticker or the like come first, then those nearest to the fields.
    private IEnumerable<TextRow> NameRowCandidates(TextRow fields) =>
        headerRows
            .Where(row => row.Line != fields.Line && !IsFieldRow(row))
            .OrderBy(row => !Vocabulary.IsName(row[0]))
            .ThenBy(row => Math.Abs(row.Line - fields.Line));

    // Whether a row names the only asset of a table, and is no mere title.
    private bool NamesOneAsset(TextRow row, TextRow fields)
    {
        bool repeatsOneName =
            numeric.Length > 1 && row.Line < fields.Line && row.KindOf(numeric[0]) == CellKind.Text && IsUniform(row);
        bool isBloombergSecurity =
            row.Line == fields.Line - 1
            && row.CountOf(CellKind.Text) == 1
            && Vocabulary.IsBloombergField(fields[numeric[0]]);
        return Vocabulary.IsName(row[0]) || repeatsOneName || isBloombergSecurity;
    }

    // A name holds for the columns to its right, as a merged cell does.
    private IEnumerable<ValueColumn> NamedColumns(IGrouping<int, int> block, TextRow names, TextRow fields)
    {
        int[] columns = [.. block.Where(column => !preview.IsText(column))];
        string name = FirstName(block.Key, columns, names);
        foreach (int column in columns)
        {
            if (names[column].Length > 0)
            {
                name = names[column];
            }

            yield return new ValueColumn(column, name, fields[column]);
        }
    }

    // The name that a block starts with. It may stand above the dates, unless that cell is a heading such as Ticker.
    private string FirstName(int key, int[] columns, TextRow names)
    {
        string aboveKey = names[key];
        if (!HasSeveralBlocks)
        {
            return Vocabulary.IsLabel(aboveKey) || Vocabulary.IsName(aboveKey) ? "" : aboveKey;
        }

        return columns.Select(column => names[column]).Prepend(aboveKey).FirstOrDefault(cell => cell.Length > 0, "");
    }
}
