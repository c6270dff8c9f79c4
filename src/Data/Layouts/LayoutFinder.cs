using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Works out the layout of a table of prices, returns or scenarios from its first rows.</summary>
internal sealed class LayoutFinder(Head head, DateFormat? format, ReadContext reading)
{
    private readonly Grid grid = head.Grid;
    private HeadRow header = Headings.Choose(head, reading);
    private HeadRow? names;

    public Layout Find()
    {
        int[] dates = format?.IsNone == true ? [] : KeyColumns.Dates(head, header, format);
        int key =
            dates.Length > 0
                ? dates.MaxBy(column => Vocabulary.IsDate(header[column]))
                : KeyColumns.Label(head, header, format);
        int nameColumn = key < 0 || dates.Length > 2 ? -1 : KeyColumns.Names(head, header, key);
        if (
            dates.Length == 0
            && format?.IsNone != true
            && header.CountOf(CellKind.Date) > Math.Max(1, header.Width / 2)
        )
        {
            throw new InputException(
                $"{grid.Place(header.Line)}: the dates run across the page. "
                    + "Transpose the table, so that each row is a date and each column an asset."
            );
        }

        int[] others = [.. Enumerable.Range(0, Math.Max(head.Width, header.Width)).Except([.. dates, key, nameColumn])];
        int[] counters = [.. others.Where(column => key >= 0 && IsCounter(column))];
        int[] values =
        [
            .. others
                .Except(counters)
                .Where(column =>
                    header[column].Length > 0
                    || (head.Count(column, CellKind.Number) * 2 > head.Body.Length && column < header.Cells.Length)
                    || (header.Line == 0 && head.Count(column, CellKind.Missing) > 0)
                ),
        ];
        foreach (
            int column in counters
                .Append(dates.Length == 0 ? key : -1)
                .Where(column => column >= 0 && !head.IsText(column))
        )
        {
            if (column != key ? header[column].Length > 0 : header.Line == 0 || !Vocabulary.IsLabel(header[column]))
            {
                reading.Notices.Add(
                    $"{grid.Place(head.Body[0].Line, column, header[column])}: "
                        + "this column numbers the rows, and was not taken as an asset."
                );
            }
        }

        if (values.Length == 0)
        {
            throw new InputException(
                $"{grid.Place(head.Body[0].Line)}: there are dates or labels but no values. "
                    + "Give a column of numbers for each asset."
            );
        }

        Layout layout =
            nameColumn >= 0
                ? Long(key, nameColumn, values, dates.Length > 0)
                : Wide(dates.Length > 0 ? dates : [key], values, dates.Length > 0);
        Headings.ReportUnused(head, header, names, reading);
        CheckNames(layout, names ?? header, grid, reading);
        return layout with
        {
            Unnamed = [.. others.Except(values).Except(counters).Where(column => column < header.Cells.Length)],
        };
    }

    public static void CheckNames(Layout layout, HeadRow row, Grid grid, ReadContext reading)
    {
        Dictionary<string, int> seen = [];
        foreach (ValueColumn column in layout.NameColumn < 0 ? layout.Columns : [])
        {
            if (column.Name.Length == 0)
            {
                throw new InputException(
                    $"{grid.Place(row.Line, column.Index)}: this column has numbers but no name. "
                        + "Name it or remove it, and put quotes around numbers that hold the separator."
                );
            }

            if (!seen.TryAdd(column.Name, column.Index))
            {
                throw new InputException(
                    $"{grid.Place(row.Line, column.Index)}: the name {MessageText.Quote(column.Name)} is "
                        + $"already that of column {seen[column.Name] + 1}. Rename or remove one of them."
                );
            }
        }

        reading.CheckAssets(seen.Count, grid.Place(row.Line));
    }

    /// <summary>Row numbers, or parts of the date, beside the real key.</summary>
    private bool IsCounter(int column) =>
        head.Count(column, CellKind.Number) > 0
        && head.Body.All(row =>
            row.KindOf(column) != CellKind.Number || !row[column].AsSpan().ContainsAnyExceptInRange('0', '9')
        )
        && (
            (header.Line > 0 && column == 0 && header[0] is "" or "Unnamed: 0")
            || (header[column].Length > 1 && Vocabulary.IsTime(header[column]))
            || (
                head.Body.Length > 2
                && (column == 0 || Vocabulary.IsLabel(header[column]))
                && KeyColumns.Counts(head, column)
                && head.Body[0].Has(CellKind.Date)
            )
        );

    private Layout Long(int key, int nameColumn, int[] values, bool isDated)
    {
        int[] numeric = [.. values.Where(column => !head.IsText(column))];
        if (numeric.Length == 0 || (header.Line == 0 && numeric.Length > 1))
        {
            throw new InputException(
                $"{grid.Place(head.Body[0].Line)}: cannot tell which column holds the values. "
                    + "Give the table a header such as date,ticker,close."
            );
        }

        ValueColumn column = Fields.Pick(
            numeric.Select(column => new ValueColumn(column, "", header[column])),
            grid,
            header.Line,
            reading
        )[0];
        return new Layout("long", header, [new Block(key, [column])], isDated) { NameColumn = nameColumn };
    }

    private Layout Wide(int[] keys, int[] values, bool isDated)
    {
        // Values belong to the dates on their left, unless the table is the other way round.
        bool datesLead = keys[0] < values[0] || keys[^1] < values[^1];
        int KeyOf(int column) =>
            keys[Math.Clamp(~Array.BinarySearch(keys, column) - (datesLead ? 1 : 0), 0, keys.Length - 1)];
        ILookup<int, int> groups = values.ToLookup(KeyOf);
        foreach (int spare in keys.Where(key => !groups.Contains(key)))
        {
            reading.Notices.Add(
                $"{grid.Place(head.Body[0].Line, spare, header[spare])}: left out this second column of dates."
            );
        }

        ValueColumn[]? fields =
            isDated || groups.Count > 1 || Headings.Candidates(head).Length > 1 || values.Length > 2
                ? WithFields(groups, values)
                : null;
        ValueColumn[] columns = fields is null
            ? Plain(groups, values)
            : Fields.Pick(fields, grid, header.Line, reading);
        string description =
            groups.Count > 1 ? "a block of dates and values per asset"
            : fields is not null
                ? (names is null && columns.Length == 1 ? "one asset per file" : "wide, with fields per asset")
            : isDated ? "wide"
            : "wide, without dates";
        return new Layout(
            description,
            header,
            [.. columns.GroupBy(column => KeyOf(column.Index)).Select(block => new Block(block.Key, [.. block]))],
            isDated
        );
    }

    private ValueColumn[] Plain(ILookup<int, int> groups, int[] values)
    {
        if (reading.Options.Field is not null)
        {
            reading.Notices.Add($"{grid.Name}: --field was not used, because the table has one column for each asset.");
        }

        if (
            header.Line == 0
            && groups.Count > 1
            && groups.All(group => group.Count() == 1)
            && head.Above is [.., HeadRow above]
            && groups.All(group => above[group.Key].Length > 0)
        )
        {
            names = above;
            return [.. groups.Select(group => new ValueColumn(group.Single(), above[group.Key]))];
        }

        if (header.Line == 0)
        {
            reading.Notices.Add(
                $"{grid.Place(head.Body[0].Line)}: there is no header, "
                    + $"so assets are named after {(values.Length == 1 ? "the file" : "their columns")}."
            );
            return
            [
                .. values.Select(column => new ValueColumn(
                    column,
                    values.Length == 1 ? grid.Source.Stem : $"Column {column + 1}"
                )),
            ];
        }

        return [.. values.Select(column => new ValueColumn(column, header[column]))];
    }

    /// <summary>The columns with their assets and fields, or null where the headings are just asset names.</summary>
    private ValueColumn[]? WithFields(ILookup<int, int> groups, int[] values)
    {
        int[] numeric = [.. values.Where(column => !head.IsText(column))];
        HeadRow[] rows = Headings.Candidates(head);
        bool IsFieldRow(HeadRow row) =>
            Fields.AreFields(row, numeric, reading.Options.Field)
            || (
                numeric.Length > 0
                && Vocabulary.Key(row[numeric[0]]) == "value"
                && numeric.All(column => row[column] == row[numeric[0]])
            );
        HeadRow? fields = rows.LastOrDefault(IsFieldRow);
        if (fields is null || fields[numeric[0]].Length == 0)
        {
            return Fields.Split(header, numeric);
        }

        // A field in a merged cell holds for the columns to its right.
        string FieldOf(int column) => fields[column].Length > 0 ? fields[column] : FieldOf(column - 1);
        fields =
            numeric.All(column => fields[column].Length > 0) || fields.Line >= header.Line
                ? fields
                : new HeadRow(
                    fields.Line,
                    [
                        .. Enumerable
                            .Range(0, numeric[^1] + 1)
                            .Select(column => column < numeric[0] ? fields[column] : FieldOf(column)),
                    ]
                );

        bool repeats = numeric.DistinctBy(column => Vocabulary.Key(fields[column])).Count() < numeric.Length;
        foreach (
            HeadRow row in rows.Where(row => row.Line != fields.Line && !IsFieldRow(row))
                .OrderBy(row => (Vocabulary.NameRank(row[0]) < 0, Math.Abs(row.Line - fields.Line)))
        )
        {
            ValueColumn[] columns =
            [
                .. groups.SelectMany(group =>
                    Named(row, fields, group.Key, [.. group.Where(column => !head.IsText(column))], groups.Count > 1)
                ),
            ];
            bool isNameRow =
                repeats
                || groups.Count > 1
                || Vocabulary.NameRank(row[0]) >= 0
                || (
                    numeric.Length > 1
                    && row.Line < fields.Line
                    && numeric.All(column => row.KindOf(column) == CellKind.Text && row[column] == row[numeric[0]])
                )
                || (
                    row.Line == fields.Line - 1
                    && row.CountOf(CellKind.Text) == 1
                    && fields[numeric[0]].StartsWith("PX_", StringComparison.OrdinalIgnoreCase)
                );
            if (
                isNameRow
                && columns.All(column => column.Name.Length > 0)
                && columns.DistinctBy(column => (column.Name, column.Field)).Count() == columns.Length
            )
            {
                header = fields;
                names = row;
                return columns;
            }
        }

        if (repeats || groups.Count > 1 || fields.Line != header.Line)
        {
            // Names that repeat are then refused as such.
            header = rows.LastOrDefault(row => !IsFieldRow(row) && numeric.All(column => row[column].Length > 0))
                ?? header;
            return null;
        }

        return [.. numeric.Select(column => new ValueColumn(column, grid.Source.Stem, fields[column]))];
    }

    /// <summary>
    /// A name holds for the columns to its right, as a merged cell does, and may stand above the dates of its block.
    /// </summary>
    private static IEnumerable<ValueColumn> Named(
        HeadRow names,
        HeadRow fields,
        int key,
        int[] columns,
        bool isOneOfMany
    )
    {
        string name =
            isOneOfMany || !(Vocabulary.IsLabel(names[key]) || Vocabulary.NameRank(names[key]) >= 0) ? names[key] : "";
        name =
            name.Length == 0 && isOneOfMany
                ? columns.Select(column => names[column]).FirstOrDefault(cell => cell.Length > 0, "")
                : name;
        foreach (int column in columns)
        {
            name = names[column].Length > 0 ? names[column] : name;
            yield return new ValueColumn(column, name, fields[column]);
        }
    }
}
