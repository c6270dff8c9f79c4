using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Finds the columns beside prices that are no assets: volumes, shares, net assets, distributions.</summary>
internal static class SizeColumns
{
    // Hardly a price is a whole number of so many digits.
    private const int FewestDigits = 6;

    /// <summary>Whether the heading says so, and the numbers agree.</summary>
    public static bool IsSize(TablePreview preview, int column, string heading)
    {
        bool HasNoLosses() => !preview.Numbers(column).Any(number => number[0] is '-' or '(');
        return FieldWords.RoleOf(heading) switch
        {
            FieldRole.Volume or FieldRole.Size => HasNoLosses(),
            FieldRole.SizeOrAsset => HasNoLosses() && (HoldsCounts(preview, column) || HoldsPayments(preview, column)),
            _ => heading.EndsWith("volume", StringComparison.OrdinalIgnoreCase) && HoldsCounts(preview, column),
        };
    }

    /// <summary>Whether a column has only large whole numbers, with or without thousands marks.</summary>
    public static bool HoldsCounts(TablePreview preview, int column)
    {
        static bool IsCount(string number, char mark) =>
            NumberText.Parse(number, mark, out double value) == NumberForm.Plain
            && double.IsInteger(value)
            && value >= Math.Pow(10, FewestDigits - 1);
        string[] numbers = preview.Numbers(column);
        return numbers.Length > 0 && ".,".Any(mark => numbers.All(number => IsCount(number, mark)));
    }

    /// <summary>The columns without the sizes, which are reported. A table of nothing else is kept whole.</summary>
    public static ValueColumn[] LeaveOut(ValueColumn[] columns, TablePreview preview, int line, ReadContext context)
    {
        ValueColumn[] sizes = Array.FindAll(columns, column => IsSize(preview, column.Index, column.Name));
        if (sizes.Length == 0 || sizes.Length == columns.Length || context.Options.Assets is not null)
        {
            return columns;
        }

        context.Notices.Add(
            $"{preview.Grid.Place(line)}: left out {Spelling.Quote([.. sizes.Select(size => size.Name).Distinct()])}, "
                + "since counts and sums of money are no assets. To read such a column, name it with --assets."
        );
        return [.. columns.Except(sizes)];
    }

    // Unlike prices, payments do not come in two rows running.
    private static bool HoldsPayments(TablePreview preview, int column)
    {
        bool IsPaid(TextRow row) =>
            row.KindOf(column) == CellKind.Number && row[column].AsSpan().ContainsAnyInRange('1', '9');
        bool[] paid = Array.ConvertAll(preview.Body, IsPaid);
        bool isPaidTwiceRunning = paid.Zip(paid.Skip(1)).Any(pair => pair.First && pair.Second);
        return preview.Has(column, CellKind.Number) && paid.Length > 2 && !isPaidTwiceRunning;
    }
}
