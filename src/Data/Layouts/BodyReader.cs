using System.Runtime.CompilerServices;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Streams the rows of a table into one series per asset, with no string for a cell that holds a number.
/// </summary>
internal sealed class BodyReader
{
    private readonly Grid grid;
    private readonly Layout layout;
    private readonly ReadContext reading;
    private readonly int firstLine;
    private readonly HashSet<string>? wanted;
    private readonly bool hasMissingCodes;
    private readonly (int Key, LineMap Lines, Series[] Series)[] blocks;
    private readonly int[] valueColumns;
    private readonly RowTile? tile;
    private readonly int[] slots;
    private readonly KeyIndex names = new();
    private readonly List<Series?> seriesByName = [];
    private readonly Dictionary<string, Series> all = [];
    private (int Count, int Line) repeats;
    private LongRows? longRows;

    public BodyReader(Head head, Layout layout, DateFormat? format, ReadContext reading)
    {
        grid = head.Grid;
        this.layout = layout;
        this.reading = reading;
        firstLine = head.Body[0].Line;
        wanted = reading.Options.Assets?.Select(name => name.Trim()).ToHashSet();
        hasMissingCodes = (reading.Options.Kind ?? Simulation.ScenarioWriter.KindOf(layout.Header[0])) != DataKind.Pnl;
        valueColumns = [.. layout.Columns.Select(column => column.Index)];
        slots = new int[layout.Blocks.Length];
        Keys = new RowKeys(grid, layout, format);
        blocks = Array.ConvertAll(layout.Blocks, block =>
        {
            var shared = new LineMap();
            return (
                block.Key,
                shared,
                layout.NameColumn >= 0
                    ? []
                    : block.Columns.Select(column => Add(column, shared)).Where(IsWanted).ToArray()
            );
        });
        tile = blocks is [(_, _, [_, ..] only)] ? new RowTile(only) : null;
    }

    public RowKeys Keys { get; }

    public char DecimalMark { get; private set; }

    /// <summary>Every asset in the table, also those that were not asked for.</summary>
    public IEnumerable<string> Names => all.Keys;

    public Series[] Read()
    {
        DecimalMark = DecimalMarks.Detect(grid, firstLine, valueColumns, reading);
        var margins = new Margins(grid, layout, reading);
        var shape = new RowShape(grid, layout, reading);
        var lengths = new LikelyLengths(grid, layout, firstLine, wanted is null ? all.Values : [], reading);
        using RowReader rows = grid.Open();
        rows.DecimalMark = DecimalMark;
        longRows =
            layout.NameColumn >= 0 && grid.Separator is not (null or ' ')
                ? new LongRows(layout, Keys.Index, names, DecimalMark)
                : null;
        bool isData = false;
        while (isData && longRows is not null ? longRows.ReadOn((TextRows)rows) : rows.Read())
        {
            if (rows.Line < firstLine)
            {
                continue;
            }

            isData = IsData(rows);
            if (isData)
            {
                margins.OnData();
                shape.Check(rows);
                if (lengths.AreDue(Keys.Count))
                {
                    longRows?.Flush();
                    lengths.Announce();
                }

                if (longRows?.TryAdd((TextRows)rows) != true)
                {
                    ReadRow(rows);
                }
            }
            else if (!margins.Skip(rows))
            {
                break;
            }
        }

        tile?.Flush();
        longRows?.Flush();
        margins.Report();
        shape.Report();
        return Finish();
    }

    private Series Add(ValueColumn column, LineMap lines) =>
        all[column.Name] = new Series(grid, column, lines, reading);

    private bool IsWanted(Series series) =>
        wanted is null || wanted.Contains(series.Name) || Vocabulary.IsProbability(series.Name);

    private bool IsData(RowReader row)
    {
        if (layout.IsDated)
        {
            bool hasDate = false;
            for (int block = 0; block < blocks.Length; block++)
            {
                hasDate |= (slots[block] = Keys.OfDate(row, blocks[block].Key)) >= 0;
            }

            return hasDate;
        }

        return IsUndatedData(row);
    }

    private bool IsUndatedData(RowReader row)
    {
        int label = blocks[0].Key;
        if (
            label >= 0
            && !row[label].ContainsAnyInRange((byte)'0', (byte)'9')
            && row.Text(label) is string text
            && Vocabulary.IsSummary(text)
            && !all.ContainsKey(text)
        )
        {
            return false;
        }

        bool hasMarker = false;
        foreach (int column in valueColumns)
        {
            NumberForm form = row.Number(column, out _);
            if (form >= NumberForm.Plain)
            {
                return true;
            }

            hasMarker |= form == NumberForm.Missing && !row[column].IsEmpty;
        }

        return hasMarker;
    }

    private void ReadRow(RowReader row)
    {
        for (int block = 0; block < blocks.Length; block++)
        {
            (int key, LineMap lines, Series[] series) = blocks[block];
            int slot = layout.IsDated ? slots[block] : Keys.OfLabel(row, key);
            if (slot < 0)
            {
                CheckEmpty(row, key, series);
            }
            else if (layout.NameColumn < 0)
            {
                ReadValues(row, key, slot, lines, series);
            }
            else if (NameOf(row) is int name and >= 0)
            {
                if (seriesByName[name] is Series named)
                {
                    ReadValues(row, key, slot, named.Lines, [named]);
                }

                longRows?.Follow(name, seriesByName[name]);
            }
        }
    }

    private void ReadValues(RowReader row, int key, int slot, LineMap lines, ReadOnlySpan<Series> block)
    {
        int earlier = lines.Add(slot, row.Line);
        if (earlier > 0)
        {
            repeats = (repeats.Count + 1, repeats.Count == 0 ? row.Line : repeats.Line);
            tile?.Flush();
        }
        else if (tile?.TryAdd(row, slot) == true)
        {
            return;
        }

        foreach (Series series in block)
        {
            if (
                !(
                    row.TryPlainNumber(series.Column, out double value)
                    && value > CellText.HighestMissingCode
                    && series.Form == NumberForm.Plain
                ) && !TryUnusual(row, series, out value)
            )
            {
                continue;
            }

            ref double cell = ref series.Values.At(slot);
            if (earlier > 0 && !double.IsNaN(cell) && cell != value)
            {
                throw Conflict(row, key, series, earlier);
            }

            cell = value;
        }
    }

    /// <summary>
    /// The first number of a series, and every cell that is not a bare number. False if it has no value.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryUnusual(RowReader row, Series series, out double value)
    {
        NumberForm form = row.Number(series.Column, out value);
        if (form == NumberForm.Missing || (hasMissingCodes && CellText.IsMissingCode(value)))
        {
            return false;
        }

        series.HasNumbers |= form != NumberForm.Invalid;
        series.FirstText ??= form == NumberForm.Invalid ? (row.Line, row.Text(series.Column)) : null;
        if (series.FirstText is not null)
        {
            return series.HasNumbers ? throw NotANumber(series) : false;
        }

        if (value != 0 && (series.Form ??= form) != form)
        {
            throw new InputException(
                $"{series.Place(row.Line)}: {MessageText.Quote(row.Text(series.Column))} has "
                    + $"{(form == NumberForm.Percent ? "a" : "no")} percent sign, unlike the numbers above it. "
                    + "Write them all the same way."
            );
        }

        return true;
    }

    /// <summary>The number of the row's name; -1 for a row with neither name nor value.</summary>
    private int NameOf(RowReader row)
    {
        ReadOnlySpan<byte> cell = row[layout.NameColumn];
        return names.Find(cell) is int known and >= 0 ? known : NewName(row, cell);
    }

    private int NewName(RowReader row, ReadOnlySpan<byte> cell)
    {
        string name = row.Text(layout.NameColumn);
        if (name.Length == 0)
        {
            return row.Number(valueColumns[0], out _) == NumberForm.Missing
                ? -1
                : throw new InputException(
                    $"{grid.Place(row.Line, layout.NameColumn)}: there is a value but no asset name. "
                        + "Add the name, or remove the row."
                );
        }

        reading.CheckAssets(names.Add(cell) + 1, grid.Place(row.Line, layout.NameColumn));
        Series series = all.GetValueOrDefault(name)
            ?? Add(layout.Blocks[0].Columns[0] with { Name = name }, new LineMap());
        seriesByName.Add(IsWanted(series) ? series : null);

        // A second spelling of a name ends the quick way, which follows each spelling on its own.
        longRows = names.Count == all.Count ? longRows : null;
        return seriesByName.Count - 1;
    }

    private void CheckEmpty(RowReader row, int key, Series[] block)
    {
        foreach (Series series in block)
        {
            if (
                row.Number(series.Column, out _) != NumberForm.Missing
                && (series.HasNumbers || series.FirstText is null)
            )
            {
                throw new InputException(Margins.NotADate(grid, row.Line, key, row.Text(key)));
            }
        }
    }

    private Series[] Finish()
    {
        Series[] read = [.. all.Values.Where(IsWanted)];
        Series[] words = Array.FindAll(read, series => series.FirstText is not null);
        foreach (Series series in words)
        {
            (int line, string text) = series.FirstText!.Value;
            if (
                words.Length == read.Length
                || wanted is not null
                || Vocabulary.IsProbability(series.Name)
                || NumberText.Fits(text, DecimalMark == '.' ? ',' : '.')
            )
            {
                throw NotANumber(series);
            }

            reading.Notices.Add(
                $"{series.Place(line)}: left out this column, "
                    + $"which holds no numbers, only text such as {MessageText.Quote(text)}."
            );
        }

        if (repeats.Count > 0)
        {
            reading.Notices.Add(
                $"{grid.Place(repeats.Line)}: a date comes again with no different value, "
                    + $"and counts once ({MessageText.Count(repeats.Count, "repeat")} in all)."
            );
        }

        return [.. read.Except(words)];
    }

    private InputException NotANumber(Series series) =>
        new(
            $"{series.Place(series.FirstText!.Value.Line)}: "
                + $"{NumberText.Complaint(series.FirstText.Value.Text, DecimalMark)}"
        );

    private static InputException Conflict(RowReader row, int key, Series series, int earlier) =>
        new(
            $"{series.Place(row.Line)}: {MessageText.Quote(row.Text(key))} is also on line {earlier}, "
                + "with a different value. Remove one of the two rows; "
                + "if they are different assets, name them in a column headed 'ticker'."
        );
}
