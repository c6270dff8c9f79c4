using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Finds the columns of dates in a table.</summary>
internal static class DateColumns
{
    /// <summary>So many rows that keep in step cannot be prices or profits by chance.</summary>
    public const int ConvincingRows = 8;

    /// <summary>The columns, from left to right.</summary>
    public static int[] Find(TablePreview preview, TextRow header, DateFormat? format)
    {
        bool HoldsDates(int column)
        {
            int dateCells = preview.Count(column, CellKind.Date);
            string heading = HeadingOf(preview, header, column);
            return dateCells > WordsAndNumbers(preview, column)
                || HoldsNumericDates(preview, column, heading, format)
                || (dateCells > 0 && Vocabulary.IsDate(header[column]));
        }

        int[] dates = [.. preview.ColumnsUnder(header).Where(HoldsDates)];
        if (dates.Length == 0)
        {
            return [];
        }

        // Beside full dates, a column such as Year only repeats a part of them.
        bool IsPartOfDate(int column) => !preview.Has(column, CellKind.Date) && Vocabulary.IsPeriod(header[column]);
        IEnumerable<int> kept = dates.All(IsPartOfDate) ? dates : dates.Where(column => !IsPartOfDate(column));

        // The block of a security that the vendor did not find has its headings and no dates.
        bool IsEmptyBlock(int column) => Vocabulary.IsDate(header[column]) && WordsAndNumbers(preview, column) == 0;
        return [.. kept.Union(Enumerable.Range(0, header.Width).Where(IsEmptyBlock)).Order()];
    }

    /// <summary>
    /// Numbers such as 45293 or 202401 are dates if their heading says so, or if they keep a calendar's step.
    /// </summary>
    public static bool HoldsNumericDates(TablePreview preview, int column, string heading, DateFormat? format)
    {
        if (SpellingOf(preview, column, heading, format) is not null)
        {
            return true;
        }

        bool isDeclared = IsDeclared(column, heading, format);
        if (preview.IsText(column) || !(isDeclared || CellText.IsDigits(preview.Body[0][column])))
        {
            return false;
        }

        string[] cells = preview.Numbers(column);
        DateTime? DayOf(string cell) =>
            DateText.TryParse(cell, format, out WrittenDate date)
                ? date.In(format?.Order ?? DateOrder.YearFirst)
                : null;
        DateTime[] days = [.. cells.Select(DayOf).OfType<DateTime>()];
        if (days.Length == 0)
        {
            return false;
        }

        if (isDeclared)
        {
            return days.Length * 2 >= cells.Length;
        }

        bool areAllRecent = days.Length == cells.Length && days.All(day => day.Year is >= 1900 and < 2100);
        return areAllRecent && LookLikeDates(cells, days, column, heading);
    }

    /// <summary>The format to read a table's dates with: the user's, and the spelling that its numbers show.</summary>
    public static DateFormat? FormatOf(TablePreview preview, Layout layout, DateFormat? format, ReadContext context)
    {
        int key = layout.Blocks.Length > 0 ? layout.Blocks[0].KeyColumn : -1;
        if (key < 0 || format?.IsNone == true)
        {
            return format;
        }

        string heading = HeadingOf(preview, layout.Header, key);
        string place = preview.Grid.Place(preview.FirstLine, key, heading);
        if (!layout.IsDated)
        {
            ReportUnreadNumbers(preview, key, heading, place, context);
            return format;
        }

        if (SpellingOf(preview, key, heading, format) is not DateSpelling spelling)
        {
            return format;
        }

        if (spelling.Notice is string notice)
        {
            context.Notices.Add($"{place}: the dates were read as {notice}.");
        }

        return (format ?? new()) with
        {
            Spelling = spelling,
        };
    }

    private static void ReportUnreadNumbers(
        TablePreview preview,
        int key,
        string heading,
        string place,
        ReadContext context
    )
    {
        string[] numbers = [.. preview.Numbers(key).Distinct()];
        bool countUp = numbers is ["0" or "1", ..] && preview.HasOnlyWholeNumbers(key);
        if (Vocabulary.IsDate(heading) && numbers.Length > 0 && !countUp)
        {
            context.Notices.Add(
                $"{place}: numbers such as {MessageText.Quote(numbers[0])} are no dates, so the rows were taken as "
                    + "they stand, oldest first. If they are dates, give --date-format or write them like 2024-01-31."
            );
        }
    }

    // With several header rows, "Date" may have a row to itself.
    private static string HeadingOf(TablePreview preview, TextRow header, int column) =>
        HeaderFinder
            .Candidates(preview)
            .Where(row => row.Line > header.Line)
            .Select(row => row[column])
            .FirstOrDefault(Vocabulary.IsDate, header[column]);

    private static bool IsDeclared(int column, string heading, DateFormat? format) =>
        Vocabulary.IsTime(heading) || (column == 0 && format is not null);

    // Without a heading that says so, dates in such a spelling are looked for in the first column only.
    private static DateSpelling? SpellingOf(TablePreview preview, int column, string heading, DateFormat? format)
    {
        bool isDeclared = IsDeclared(column, heading, format);
        bool holdsNumbers =
            preview.Count(column, CellKind.Number) * 2
            > WordsAndNumbers(preview, column) + preview.Count(column, CellKind.Date);
        return holdsNumbers && (isDeclared || column == 0)
            ? DateNumbers.SpellingOf(preview.Numbers(column), format, isDeclared)
            : null;
    }

    // For numbers that all could be dates, where neither the heading nor the user says that they are.
    private static bool LookLikeDates(string[] cells, DateTime[] days, int column, string heading)
    {
        bool isCorner = column == 0 && heading.Length == 0;
        bool areMany = days.Length >= ConvincingRows;
        bool areFullDates = cells.All(cell => cell.Length == 8);
        if (areFullDates && (isCorner || areMany))
        {
            return true;
        }

        if (!Calendar.IsSorted(days))
        {
            return false;
        }

        bool areYearsOrMonths = cells.All(cell => cell.Length is 4 or 6);
        if (areYearsOrMonths && isCorner && Calendar.FrequencyOf([.. days.Order()]) is not null)
        {
            return true;
        }

        bool areSerial = cells[0].Length == 5;
        bool areUnixTimes = cells[0].Length >= 10 && Vocabulary.Key(heading) is "t" or "ts" or "unix" or "epoch";
        return areMany && (column == 0 || areSerial || areUnixTimes) && Calendar.IsSteady(days);
    }

    private static int WordsAndNumbers(TablePreview preview, int column) =>
        preview.Count(column, CellKind.Text) + preview.Count(column, CellKind.Number);
}
