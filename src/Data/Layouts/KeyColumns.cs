using System.Globalization;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Finds the columns that say which row is which: dates, labels and, in a long table, asset names.</summary>
internal static class KeyColumns
{
    // So many rows in step cannot be prices or profits by chance.
    private const int ConvincingRows = 8;

    public static int[] Dates(Head head, HeadRow header, DateFormat? format)
    {
        // With several header rows, "Date" may have a row to itself.
        HeadRow[] below = [.. Headings.Candidates(head).Where(row => row.Line > header.Line)];
        string Heading(int column) =>
            below.Select(row => row[column]).FirstOrDefault(Vocabulary.IsDate, header[column]);
        int[] dates =
        [
            .. Enumerable
                .Range(0, Math.Max(head.Width, header.Width))
                .Where(column =>
                    head.Count(column, CellKind.Date)
                        > head.Count(column, CellKind.Text) + head.Count(column, CellKind.Number)
                    || HoldsNumericDates(head, column, Heading(column), format)
                    || (Vocabulary.IsDate(header[column]) && head.Count(column, CellKind.Date) > 0)
                ),
        ];

        // Beside full dates, a column such as Year only repeats a part of them.
        int[] full = Array.FindAll(dates, column =>
            head.Count(column, CellKind.Date) > 0
            || !Vocabulary.IsTime(header[column])
            || Vocabulary.IsDate(header[column])
        );
        dates = full.Length > 0 ? full : dates;

        // The block of a security that the vendor did not find has its headings and no dates.
        bool IsEmptyBlock(int column) =>
            dates.Length > 0
            && Vocabulary.IsDate(header[column])
            && head.Count(column, CellKind.Number) + head.Count(column, CellKind.Text) == 0;
        return [.. dates.Union(Enumerable.Range(0, header.Width).Where(IsEmptyBlock)).Order()];
    }

    /// <summary>The column of row labels in a table with no dates, or -1.</summary>
    public static int Label(Head head, HeadRow header, DateFormat? format)
    {
        int[] used =
        [
            .. Enumerable.Range(0, head.Width).Where(column => head.Count(column, CellKind.Blank) < head.Body.Length),
        ];
        foreach (
            int column in used.Where(column =>
                format?.IsNone != true
                && Vocabulary.IsDate(header[column])
                && head.IsText(column)
                && Vocabulary.Key(header[column]) != "data"
            )
        )
        {
            HeadRow row = head.Body.First(row => row.KindOf(column) == CellKind.Text);
            throw new InputException(
                $"{head.Grid.Place(row.Line, column, header[column])}: "
                    + $"{MessageText.Quote(row[column])} is not a date. Write dates like 2024-01-31, "
                    + "or give --date-format none to take the rows as they stand, oldest first."
            );
        }

        bool IsNumbering(int column) =>
            Vocabulary.IsDate(header[column])
            || (
                header.Line > 0
                && Vocabulary.IsLabel(header[column])
                && head.Cells(column, CellKind.Number).All(cell => cell.All(char.IsAsciiDigit))
                && (
                    header[column].Length == 0
                    || Vocabulary.IsTime(header[column])
                    || Vocabulary.Key(header[column]) == "scenario"
                    || Counts(head, column)
                )
            );
        bool IsFirstNumbering(int column) =>
            column == used[0] && (IsNumbering(column) || (head.Body.Length >= ConvincingRows && Counts(head, column)));
        return used.Length < 2
            ? -1
            : used.Where(column =>
                    head.IsText(column)
                    || head.Count(column, CellKind.Date) > 0
                    || IsFirstNumbering(column)
                    || (header[column].Length > 0 && Vocabulary.IsLabel(header[column]) && Counts(head, column))
                )
                .OrderBy(column => Vocabulary.NameRank(header[column]) >= 0)
                .FirstOrDefault(-1);
    }

    /// <summary>The column that names each row's asset, or -1 if the table is not long.</summary>
    public static int Names(Head head, HeadRow header, int key)
    {
        int[] others = [.. Enumerable.Range(0, head.Width).Where(column => column != key)];
        int[] numeric = [.. others.Where(column => !head.IsText(column) && head.Count(column, CellKind.Number) > 0)];
        bool keysRepeat = head.Body.DistinctBy(row => row[key]).Count() < head.Body.Length * 0.75;
        bool IsConstant(int column) =>
            head.Body.Count(row => row[column] == head.Body[0][column]) * 10 >= head.Body.Length * 9;
        bool IsCode(int column) =>
            numeric.Length > 1
            && head.Body.DistinctBy(row => row[column]).Count() < head.Body.Length
            && (keysRepeat || head.Body.Length < 2 || head.Body[0][column] == head.Body[1][column])
            && head.Cells(column, CellKind.Number).All(cell => cell.All(char.IsAsciiDigit));
        bool hasOneValue =
            numeric.Length == 1
            || numeric.Any(column =>
                Vocabulary.FieldRank(header[column]) >= 0 || Vocabulary.Key(header[column]) == "value"
            );
        return others
            .Where(column =>
                Vocabulary.NameRank(header[column]) >= 0
                && (head.IsText(column) || IsCode(column))
                && (keysRepeat || hasOneValue)
            )
            .OrderBy(column => Vocabulary.NameRank(header[column]))
            .Concat(
                others.Where(column =>
                    hasOneValue
                    && head.IsText(column)
                    && (
                        keysRepeat
                            ? !IsConstant(column)
                            : others.Length == 2 && column < numeric[0] && IsConstant(column)
                    )
                )
            )
            .Concat(
                others.Where(column => keysRepeat && numeric is [int first, _] && column == first && IsCode(column))
            )
            .FirstOrDefault(-1);
    }

    /// <summary>Whether a column counts the rows, from 0 or 1.</summary>
    public static bool Counts(Head head, int column) =>
        head.Cells(column, CellKind.Number) is [string first and ("0" or "1"), ..] cells
        && cells.Index().All(cell => cell.Item == (cell.Index + first[0] - '0').ToString(CultureInfo.InvariantCulture));

    /// <summary>
    /// Numbers such as 45293 or 202401 are dates if their heading says so, or if they keep a calendar's step.
    /// </summary>
    public static bool HoldsNumericDates(Head head, int column, string heading, DateFormat? format)
    {
        bool isCalled = Vocabulary.IsTime(heading) || (column == 0 && format is not null);
        if (!isCalled && head.Body[0][column].AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            return false;
        }

        string[] cells = head.Cells(column, CellKind.Number);
        DateTime[] days =
        [
            .. cells
                .Select(cell =>
                    DateText.TryParse(cell, format, out WrittenDate date)
                        ? date.In(format?.Order ?? DateOrder.YearFirst)
                        : null
                )
                .OfType<DateTime>(),
        ];
        if (days.Length == 0 || head.IsText(column) || days.Length < (isCalled ? cells.Length / 2.0 : cells.Length))
        {
            return false;
        }

        bool isRecent = days.All(day => day.Year is >= 1900 and < 2100);
        bool isCorner = column == 0 && heading.Length == 0;
        return isCalled
            || (isRecent && (isCorner || days.Length >= ConvincingRows) && cells.All(cell => cell.Length == 8))
            || (
                isRecent
                && isCorner
                && cells.All(cell => cell.Length is 4 or 6)
                && Calendar.IsSorted(days)
                && Calendar.FrequencyOf([.. days.Order()]) is not null
            )
            || (
                isRecent
                && days.Length >= ConvincingRows
                && Calendar.IsSorted(days)
                && Calendar.IsSteady(days)
                && (column == 0 || cells[0].Length == 5)
            );
    }
}
