using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// Works out the layout of a table of prices, returns or scenarios from its first rows: the header, the key of each
/// row (a date or a label), the column of asset names if the table is long, and the columns of values.
/// </summary>
internal sealed class LayoutFinder(TablePreview preview, DateFormat? format, ReadContext context)
{
    private readonly Grid grid = preview.Grid;
    private readonly TextRow header = HeaderFinder.Choose(preview, context);

    private bool LooksForDates => format?.IsNone != true;

    public Layout Find()
    {
        int[] dates = LooksForDates ? DateColumns.Find(preview, header, format) : [];
        bool isDated = dates.Length > 0;
        int key = isDated
            ? dates.MaxBy(column => Vocabulary.IsDate(header[column]))
            : LabelColumn.Find(preview, header, format);
        bool mayBeLong = key >= 0 && dates.Length <= 2;
        int nameColumn = mayBeLong ? new NameColumnFinder(preview, header, key, isDated).Find() : -1;
        if (!isDated && LooksForDates)
        {
            RefuseDatesAcross();
        }

        if (isDated && nameColumn < 0)
        {
            ClockColumns.RefuseIntraday(preview, header, key);
        }

        int[] rest = [.. preview.ColumnsUnder(header).Except([.. dates, key, nameColumn])];
        int[] counters = key >= 0 ? [.. rest.Where(IsCounter)] : [];
        int[] values = [.. rest.Except(counters).Where(HoldsValues)];
        ReportNumbering(counters, labelColumn: isDated ? -1 : key);
        if (values.Length == 0)
        {
            throw new InputException(
                $"{grid.Place(preview.FirstLine)}: there are dates or labels but no values. "
                    + "Give a column of numbers for each asset."
            );
        }

        int[] keys = isDated ? dates : [key];
        Layout layout =
            nameColumn >= 0
                ? LongLayout(key, nameColumn, values, isDated)
                : new WideLayoutFinder(preview, header, keys, values, context).Find(isDated);
        HeaderFinder.ReportUnused(preview, layout, context);
        layout.CheckNames(grid, context);
        IEnumerable<int> unused = rest.Except(values).Except(counters);
        return layout with { Unnamed = [.. unused.Where(column => column < layout.Header.Cells.Length)] };
    }

    private void RefuseDatesAcross()
    {
        if (header.CountOf(CellKind.Date) > Math.Max(1, header.Width / 2))
        {
            throw new InputException(
                $"{grid.Place(header.Line)}: the dates run across the page. "
                    + "Transpose the table, so that each row is a date and each column an asset."
            );
        }
    }

    /// <summary>Row numbers, or parts of the date, beside the real key.</summary>
    private bool IsCounter(int column)
    {
        if (!preview.Has(column, CellKind.Number) || !preview.HasOnlyWholeNumbers(column))
        {
            return false;
        }

        string heading = header[column];
        bool isDataFrameIndex = header.IsInFile && column == 0 && heading is "" or "Unnamed: 0";
        bool isPartOfDate = heading.Length > 1 && Vocabulary.IsTime(heading);
        bool countsDatedRows =
            preview.Body.Length > 2
            && (column == 0 || Vocabulary.IsLabel(heading))
            && preview.CountsRows(column)
            && preview.Body[0].Has(CellKind.Date);
        return isDataFrameIndex || isPartOfDate || countsDatedRows;
    }

    private bool HoldsValues(int column)
    {
        bool isMostlyNumbers = preview.Count(column, CellKind.Number) * 2 > preview.Body.Length;
        return header[column].Length > 0
            || (isMostlyNumbers && column < header.Cells.Length)
            || (!header.IsInFile && preview.Has(column, CellKind.Missing));
    }

    // Reports the columns of numbers that are no assets, where the user could have meant them to be.
    private void ReportNumbering(int[] counters, int labelColumn)
    {
        List<int> doubtful = [.. counters.Where(column => header[column].Length > 0)];
        if (labelColumn >= 0 && !(header.IsInFile && Vocabulary.IsLabel(header[labelColumn])))
        {
            doubtful.Add(labelColumn);
        }

        foreach (int column in doubtful.Where(column => !preview.IsText(column)))
        {
            context.Notices.Add(
                $"{grid.Place(preview.FirstLine, column, header[column])}: "
                    + "this column numbers the rows, and was not taken as an asset."
            );
        }
    }

    private Layout LongLayout(int key, int nameColumn, int[] values, bool isDated)
    {
        int[] numeric = [.. values.Where(column => !preview.IsText(column))];
        ValueColumn value = LongValue(numeric, isDated ? key : -1, nameColumn);
        return new Layout("long", header, [new ColumnBlock(key, [value])], isDated) { NameColumn = nameColumn };
    }

    // The headings choose the column of a long table; where they do not, its numbers or a number in --field.
    private ValueColumn LongValue(int[] numeric, int dateColumn, int nameColumn)
    {
        string? wanted = context.Options.Field;
        if (!QuoteFields.ShowChoice([.. numeric.Select(column => header[column])], wanted))
        {
            var quotes = new UnheadedQuotes(preview, header, numeric, dateColumn, nameColumn);
            if (quotes.AreFound)
            {
                return quotes.Pick("", context);
            }

            if (UnheadedQuotes.NumberedColumn(wanted) is int numbered && numeric.Contains(numbered))
            {
                return UnheadedQuotes.FieldAt(numbered, header, "");
            }
        }

        if (numeric.Length == 0 || (!header.IsInFile && numeric.Length > 1))
        {
            throw new InputException(
                $"{grid.Place(preview.FirstLine)}: cannot tell which column holds the values. "
                    + "Give the table a header such as date,ticker,close, or give --field the number of the column."
            );
        }

        IEnumerable<ValueColumn> fields = numeric.Select(column => new ValueColumn(column, "", header[column]));
        return QuoteFields.Pick(fields, grid.Place(header.Line), context)[0];
    }
}
