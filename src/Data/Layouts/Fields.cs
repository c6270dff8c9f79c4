using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Tables that have several fields for each asset, such as open, close and volume: finds whose they are, and picks one.
/// </summary>
internal static class Fields
{
    /// <summary>
    /// Whether the headings are fields. LOW and OPEN are also tickers, so one such word is not enough.
    /// </summary>
    public static bool AreFields(HeadRow row, IReadOnlyCollection<int> columns, string? wanted)
    {
        string[] headings = [.. columns.Select(column => row[column]).Where(heading => heading.Length > 0)];
        int known = headings.Count(heading =>
            Vocabulary.IsField(heading)
            || Matches(heading, wanted)
            || heading.StartsWith("PX_", StringComparison.OrdinalIgnoreCase)
        );
        return headings.Any(heading =>
                Vocabulary.FieldRank(heading) >= 0 || Matches(heading, wanted) || Vocabulary.Key(heading) == "volume"
            ) && (known * 2 > headings.Length || known >= 4);
    }

    /// <summary>
    /// Splits headings such as <c>AAA.Close</c> or <c>Volume_AAA</c>. Null unless all split, into more than one field.
    /// </summary>
    public static ValueColumn[]? Split(HeadRow header, int[] columns)
    {
        ValueColumn? SplitOne(int column)
        {
            string heading = header[column];
            int[] cuts =
            [
                .. Enumerable
                    .Range(1, Math.Clamp(heading.Length - 2, 0, 80))
                    .Where(i => heading[i] is '.' or '_' or ' ' or ':' or '-'),
            ];
            return cuts.Select(i => new ValueColumn(column, heading[..i].Trim(), heading[(i + 1)..]))
                .Concat(
                    Enumerable
                        .Reverse(cuts)
                        .Select(i => new ValueColumn(column, heading[(i + 1)..].Trim(), heading[..i]))
                )
                .FirstOrDefault(split => Vocabulary.IsField(split.Field!));
        }

        ValueColumn[] splits =
        [
            .. columns.Select(SplitOne).TakeWhile(split => split is not null).OfType<ValueColumn>(),
        ];
        return
            splits.Length == columns.Length
            && splits.Any(split => Vocabulary.FieldRank(split.Field!) >= 0)
            && splits.DistinctBy(split => split.Name).Count() < splits.Length
            ? splits
            : null;
    }

    /// <summary>
    /// One column for each asset: the field that the user asked for, or else the adjusted close, or else the close.
    /// </summary>
    public static ValueColumn[] Pick(IEnumerable<ValueColumn> columns, Grid grid, int line, ReadContext reading)
    {
        string? wanted = reading.Options.Field;
        List<ValueColumn> picked = [];
        List<string> strange = [];
        foreach (IGrouping<string, ValueColumn> asset in columns.GroupBy(column => column.Name))
        {
            ValueColumn best = (
                wanted is null
                    ? asset
                        .Where(column => Vocabulary.FieldRank(column.Field!) >= 0)
                        .MinBy(column => Vocabulary.FieldRank(column.Field!))
                        ?? asset.FirstOrDefault(column =>
                            Vocabulary.Key(column.Field!) == "value" || asset.All(other => other.Field == column.Field)
                        )
                    : asset.FirstOrDefault(column => Matches(column.Field!, wanted))
            )
                ?? throw new InputException(
                    $"{grid.Place(line)}: "
                        + $"{(wanted is null ? "no column is a closing price" : $"there is no field {MessageText.Quote(CellText.Clean(wanted))}")}. "
                        + $"Give --field one of {Spelling.Quote([.. asset.Select(column => column.Field!)])}."
                );

            // A field that appears twice stays twice, to be refused as a repeated name.
            picked.AddRange(asset.Where(column => column.Field == best.Field));
            strange.AddRange(
                asset
                    .Where(column => column.Field != best.Field && !Vocabulary.IsField(column.Field!))
                    .Select(column => column.Field!)
            );
        }

        if (strange.Count > 0 && wanted is null)
        {
            reading.Notices.Add(
                $"{grid.Place(line)}: read '{picked[0].Field}' and left out "
                    + $"{Spelling.Quote([.. strange.Distinct()])}. To read another column, give --field."
            );
        }

        return [.. picked];
    }

    public static bool Matches(string heading, string? wanted) =>
        wanted is not null
        && (
            heading.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase)
            || (Vocabulary.IsField(heading) && Vocabulary.Key(heading) == Vocabulary.Key(wanted))
        );
}
