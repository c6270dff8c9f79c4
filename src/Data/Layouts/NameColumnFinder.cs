namespace PortfolioOpt.Data;

/// <summary>Finds the column that names each row's asset, and so tells a long table from a wide one.</summary>
internal sealed class NameColumnFinder
{
    // With fewer distinct keys than this share of the rows, several rows belong to one date.
    private const double RepeatingShare = 0.75;

    // Rows are searched this far for a date that comes again.
    private const int MostLaterRows = 50_000;

    private readonly TablePreview preview;
    private readonly TextRow header;
    private readonly int[] candidates;
    private readonly int[] numeric;
    private readonly int keyColumn;
    private readonly bool isDated;
    private readonly bool keysRepeat;

    // Whether one column of numbers stands out as the value of each row.
    private readonly bool hasOneValue;

    public NameColumnFinder(TablePreview preview, TextRow header, int keyColumn, bool isDated)
    {
        this.preview = preview;
        this.header = header;
        this.keyColumn = keyColumn;
        this.isDated = isDated;
        candidates =
        [
            .. preview.Columns.Where(column =>
                column != keyColumn && !(isDated && ClockColumns.HoldsTimes(preview, column))
            ),
        ];
        numeric = [.. candidates.Where(column => !preview.IsText(column) && preview.Has(column, CellKind.Number))];
        keysRepeat = preview.DistinctCount(keyColumn) < preview.Body.Length * RepeatingShare;
        hasOneValue = numeric.Length == 1 || numeric.Any(column => IsValueHeading(header[column]));
    }

    /// <summary>The column, or -1 if the table is not long.</summary>
    public int Find() => ByHeading().Concat(ByWords()).Concat(ByCodes()).Concat(ByRepeatedDates()).FirstOrDefault(-1);

    private static bool IsValueHeading(string heading) =>
        Vocabulary.IsPriceOrReturn(heading) || Vocabulary.IsValue(heading);

    // Columns headed Ticker, ISIN or the like, the best heading first.
    private IEnumerable<int> ByHeading() =>
        candidates
            .Where(column => Vocabulary.IsName(header[column]) && (preview.IsText(column) || HoldsCodes(column)))
            .Where(column => keysRepeat || hasOneValue || HoldsQuotes(column))
            .OrderBy(column => Vocabulary.NameRank(header[column]));

    // Words that vary where dates repeat. A table sorted by asset shows one name, between the date and the value.
    private IEnumerable<int> ByWords()
    {
        if (!hasOneValue)
        {
            return [];
        }

        IEnumerable<int> words = candidates.Where(preview.IsText);
        return keysRepeat
            ? words.Where(column => !IsNearlyConstant(column))
            : words.Where(column => candidates.Length == 2 && column < numeric[0] && IsNearlyConstant(column));
    }

    // The first of two columns of numbers, where dates repeat.
    private IEnumerable<int> ByCodes() => keysRepeat && numeric is [int first, _] && HoldsCodes(first) ? [first] : [];

    // In a table of several fields, the words or codes that tell apart the rows of one date. Where it is sorted by
    // asset, such rows may lie far below the preview.
    private IEnumerable<int> ByRepeatedDates()
    {
        if (!isDated || numeric.Length < UnheadedQuotes.FewestColumns)
        {
            yield break;
        }

        TextRow[] body = preview.Body;
        bool MayName(int column) => preview.IsText(column) || (column == numeric[0] && HoldsCodes(column));
        bool TellsRowsApart(int column) => body.DistinctBy(row => (row[keyColumn], row[column])).Count() == body.Length;
        bool Recurs(int column) => keysRepeat || preview.DistinctCount(column) <= body.Length * (1 - RepeatingShare);
        foreach (int column in candidates.Where(MayName).Where(Recurs).Where(TellsRowsApart))
        {
            bool isOneOfSeveral = keysRepeat && preview.IsText(column);
            if (isOneOfSeveral || ((hasOneValue || HoldsQuotes(column)) && DiffersOnRepeatedDate(column)))
            {
                yield return column;
            }
        }
    }

    private bool DiffersOnRepeatedDate(int column)
    {
        Dictionary<string, string> firstNames = [];
        using RowReader rows = preview.Grid.Open();
        while (rows.Read() && rows.Line < MostLaterRows)
        {
            string date = rows.Text(keyColumn);
            string name = rows.Text(column);
            bool isData = rows.Line >= preview.FirstLine && date.Any(char.IsAsciiDigit) && name.Length > 0;
            if (isData && !firstNames.TryAdd(date, name) && firstNames[date] != name)
            {
                return true;
            }
        }

        return false;
    }

    private bool HoldsQuotes(int nameColumn) =>
        new UnheadedQuotes(
            preview,
            header,
            [.. numeric.Except([nameColumn])],
            isDated ? keyColumn : -1,
            nameColumn
        ).AreFound;

    private bool IsNearlyConstant(int column)
    {
        TextRow[] body = preview.Body;
        return body.Count(row => row[column] == body[0][column]) * 10 >= body.Length * 9;
    }

    // Whole numbers that recur, such as Tokyo tickers or CRSP's PERMNO.
    private bool HoldsCodes(int column)
    {
        TextRow[] body = preview.Body;
        return numeric.Length > 1
            && preview.DistinctCount(column) < body.Length
            && (keysRepeat || body[0][column] == body[1][column])
            && preview.HasOnlyWholeNumbers(column);
    }
}
