using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>
/// Finds the columns of a wide table that are no assets: volumes, shares, net assets, distributions and notes.
/// </summary>
internal sealed class NonAssetColumns(TablePreview preview, TextRow header, ReadContext context)
{
    // Hardly a price is a whole number of so many digits.
    private const int FewestDigits = 6;

    // Volumes typically change by more than this from row to row, and prices by less than a third of it.
    private const double VolumeMove = 0.12;
    private const double PriceMove = 0.04;

    // A price moves 1.4 times as far in two steps as in one, and numbers that scatter no further.
    private const double Scatter = 1.2;

    private string Place => preview.Grid.Place(header.IsInFile ? header.Line : preview.FirstLine);

    /// <summary>Whether a column has only large whole numbers, with or without thousands marks.</summary>
    public static bool HoldsCounts(TablePreview preview, int column)
    {
        static bool IsCount(string number, char mark) =>
            NumberText.Parse(number, mark, out double value) == NumberForm.Plain
            && double.IsInteger(value)
            && value >= Math.Pow(10, FewestDigits - 1);
        IEnumerable<string> numbers = preview
            .Body.Where(row => row.KindOf(column) == CellKind.Number)
            .Select(row => row[column]);
        return preview.Has(column, CellKind.Number) && ".,".Any(mark => numbers.All(number => IsCount(number, mark)));
    }

    /// <summary>The other columns. Those left out are reported, and a table of nothing else is kept whole.</summary>
    public ValueColumn[] LeaveOut(ValueColumn[] columns) => WithoutSizes(WithoutRepeatedText(columns));

    // Such as a column of currencies after each asset, which would be refused for its repeated name.
    private ValueColumn[] WithoutRepeatedText(ValueColumn[] columns)
    {
        bool IsRepeatedText(ValueColumn column) =>
            preview.IsText(column.Index)
            && !preview.Has(column.Index, CellKind.Number)
            && columns.Count(other => other.Name == column.Name) > 1;
        return Without(columns, Array.FindAll(columns, IsRepeatedText), "for holding only text.");
    }

    private ValueColumn[] WithoutSizes(ValueColumn[] columns)
    {
        // Where the user names assets, only a lone column without a header needs this, to take the name of its file.
        if (
            context.Options.Assets is { } assets
            && (header.IsInFile || columns.Any(column => assets.Contains(column.Name)))
        )
        {
            return columns;
        }

        ValueColumn[] sizes = Array.FindAll(columns, column => IsHeadedSize(column.Index));
        return Without(
            columns,
            [.. sizes, .. Volumes([.. columns.Except(sizes)])],
            "since counts and sums of money are no assets. To read such a column, name it with --assets."
        );
    }

    private ValueColumn[] Without(ValueColumn[] columns, ValueColumn[] leftOut, string reason)
    {
        if (leftOut.Length == 0 || leftOut.Length == columns.Length)
        {
            return columns;
        }

        string names = Spelling.Quote([.. leftOut.Select(column => column.Name).Distinct()]);
        context.Notices.Add($"{Place}: left out {names}, {reason}");
        return [.. columns.Except(leftOut)];
    }

    // The heading says so, and the numbers agree.
    private bool IsHeadedSize(int column)
    {
        string heading = header[column];
        bool HasNoLosses() => !preview.Numbers(column).Any(number => number[0] is '-' or '(');
        return FieldWords.RoleOf(heading) switch
        {
            FieldRole.Volume or FieldRole.Size => HasNoLosses(),
            FieldRole.SizeOrAsset => HasNoLosses() && (HoldsCounts(preview, column) || HoldsPayments(column)),
            _ => heading.EndsWith("volume", StringComparison.OrdinalIgnoreCase) && HoldsCounts(preview, column),
        };
    }

    // Large whole numbers that jump about beside one price, under any heading.
    private ValueColumn[] Volumes(ValueColumn[] columns)
    {
        bool maySearch =
            context.Options.Kind is null or DataKind.Prices
            && columns.Length <= QuoteFinder.MostColumns
            && preview.Body.Length >= DateColumns.ConvincingRows;
        ValueColumn[] counts = maySearch ? Array.FindAll(columns, column => HoldsCounts(preview, column.Index)) : [];
        if (counts.Length == 0)
        {
            return [];
        }

        int[] indices = Array.ConvertAll(columns, column => column.Index);
        var sample = new PriceSample(preview, indices, dateColumn: -1, nameColumn: -1);
        double Move(ValueColumn column) =>
            sample.Columns.Contains(column.Index) ? sample.Move(column.Index) : double.NaN;
        bool JumpsAbout(ValueColumn column) =>
            Move(column) > VolumeMove && sample.DoubleMove(column.Index) < Scatter * Move(column);
        ValueColumn[] volumes = Array.FindAll(counts, JumpsAbout);
        ValueColumn[] others = [.. columns.Except(volumes).Where(column => !preview.IsText(column.Index))];
        return others is [ValueColumn price] && Move(price) < PriceMove ? volumes : [];
    }

    // Unlike prices, payments do not come in two rows running.
    private bool HoldsPayments(int column)
    {
        bool IsPaid(TextRow row) =>
            row.KindOf(column) == CellKind.Number && row[column].AsSpan().ContainsAnyInRange('1', '9');
        bool[] paid = Array.ConvertAll(preview.Body, IsPaid);
        bool isPaidTwiceRunning = paid.Zip(paid.Skip(1)).Any(pair => pair.First && pair.Second);
        return preview.Has(column, CellKind.Number) && paid.Length > 2 && !isPaidTwiceRunning;
    }
}
