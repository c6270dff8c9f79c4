using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Recognises the fields of a quote, such as open, close and volume, and picks one for each asset.</summary>
internal static class QuoteFields
{
    // So many known fields make a row of fields, unless they are lost among hundreds of tickers.
    private const int ConvincingFields = 4;
    private const int MostHeadingsPerField = 10;

    // A heading is split within this many characters of its start.
    private const int FurthestCut = 80;

    /// <summary>
    /// Whether the headings are fields. LOW and OPEN are also tickers, so one such word is not enough.
    /// </summary>
    public static bool AreFields(TextRow row, IReadOnlyCollection<int> columns, string? wanted)
    {
        bool IsKnown(string heading) =>
            Vocabulary.IsField(heading) || Matches(heading, wanted) || Vocabulary.IsBloombergField(heading);
        string[] headings = [.. columns.Select(column => row[column]).Where(heading => heading.Length > 0)];
        FieldRole[] known = [.. headings.Where(IsKnown).Select(FieldWords.RoleOf)];
        bool hasValue = headings.Any(heading => Vocabulary.IsPriceOrReturn(heading) || Matches(heading, wanted));

        // Volumes and the like may also stand beside a column that is headed by its asset.
        bool areSizesBesideAssets = known.Length < headings.Length && known.All(FieldWords.IsSize);
        bool isTelling = hasValue || (known.Contains(FieldRole.Volume) && !areSizesBesideAssets);
        bool hasRange = known.Contains(FieldRole.High) && known.Contains(FieldRole.Low);
        bool standOut = hasRange || known.Length * MostHeadingsPerField >= headings.Length;
        return isTelling && (known.Length * 2 > headings.Length || (known.Length >= ConvincingFields && standOut));
    }

    /// <summary>Whether the headings of one asset's fields show which column to read.</summary>
    public static bool ShowChoice(string[] fields, string? wanted)
    {
        if (wanted is not null)
        {
            return WantedField(fields, wanted) is not null;
        }

        // Headings such as Price (Open) and Price (Close) have one rank.
        int[] ranks = [.. fields.Select(Vocabulary.FieldRank).Where(rank => rank >= 0).Order()];
        return ranks is [_] || (ranks is [int best, int next, ..] && best < next);
    }

    /// <summary>
    /// Splits headings such as <c>AAA.Close</c> or <c>Volume_AAA</c> into asset and field. Null unless all split, and
    /// some asset has several fields.
    /// </summary>
    public static ValueColumn[]? SplitHeadings(TextRow header, int[] columns)
    {
        List<ValueColumn> splits = [];
        foreach (int column in columns)
        {
            if (SplitHeading(column, header[column]) is not ValueColumn split)
            {
                return null;
            }

            splits.Add(split);
        }

        bool namesRepeat = splits.DistinctBy(split => split.Name).Count() < splits.Count;
        return namesRepeat && splits.Any(split => Vocabulary.IsPriceOrReturn(split.Field!)) ? [.. splits] : null;
    }

    /// <summary>
    /// One column for each asset: the field that the user asked for, or else the adjusted close, or else the close.
    /// </summary>
    /// <param name="columns">The columns, each with its field.</param>
    /// <param name="place">Where the header is, for messages.</param>
    /// <param name="context">The field that was asked for, and the notices.</param>
    public static ValueColumn[] Pick(IEnumerable<ValueColumn> columns, string place, ReadContext context)
    {
        string? wanted = context.Options.Field;
        List<ValueColumn> picked = [];
        List<string> unknownLeftOut = [];
        foreach (IGrouping<string, ValueColumn> asset in columns.GroupBy(column => column.Name))
        {
            string[] fields = [.. asset.Select(column => column.Field!)];
            string? best = wanted is null ? DefaultField(fields) : WantedField(fields, wanted);
            if (best is null)
            {
                string fault = wanted is null
                    ? "no column is a closing price"
                    : $"there is no field {MessageText.Quote(CellText.Clean(wanted))}";
                throw new InputException($"{place}: {fault}. Give --field one of {Spelling.Quote(fields)}.");
            }

            // A field that appears twice stays twice, to be refused as a repeated name.
            picked.AddRange(asset.Where(column => column.Field == best));
            unknownLeftOut.AddRange(fields.Where(field => field != best && !Vocabulary.IsField(field)));
        }

        if (unknownLeftOut.Count > 0 && wanted is null)
        {
            context.Notices.Add(
                $"{place}: read '{picked[0].Field}' and left out "
                    + $"{Spelling.Quote([.. unknownLeftOut.Distinct()])}. To read another column, give --field."
            );
        }

        return [.. picked];
    }

    /// <summary>Whether a heading is the field that the user asked for. A known field may be spelled loosely.</summary>
    public static bool Matches(string heading, string? wanted)
    {
        if (wanted is null)
        {
            return false;
        }

        return heading.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase)
            || (Vocabulary.IsField(heading) && Vocabulary.Key(heading) == Vocabulary.Key(wanted));
    }

    // The field of that name, else the same field in another language.
    private static string? WantedField(string[] fields, string wanted)
    {
        FieldRole role = FieldWords.RoleInQuote(wanted);
        bool isTranslatable =
            role is FieldRole.Adjusted or FieldRole.Close or (>= FieldRole.Open and <= FieldRole.Volume);
        return Array.Find(fields, field => Matches(field, wanted))
            ?? Array.Find(fields, field => isTranslatable && FieldWords.RoleInQuote(field) == role);
    }

    // The best price or return, else a field called Value, else the only field.
    private static string? DefaultField(string[] fields) =>
        fields.Where(Vocabulary.IsPriceOrReturn).MinBy(Vocabulary.FieldRank)
        ?? Array.Find(fields, field => Vocabulary.IsValue(field) || fields.All(other => other == field));

    // Tries the longest field first: at the end of the heading, and then at its start.
    private static ValueColumn? SplitHeading(int column, string heading)
    {
        IEnumerable<int> inside = Enumerable.Range(1, Math.Clamp(heading.Length - 2, 0, FurthestCut));
        int[] cuts = [.. inside.Where(i => heading[i] is '.' or '_' or ' ' or ':' or '-')];
        ValueColumn FieldLast(int cut) => new(column, heading[..cut].Trim(), heading[(cut + 1)..]);
        ValueColumn FieldFirst(int cut) => new(column, heading[(cut + 1)..].Trim(), heading[..cut]);
        return cuts.Select(FieldLast)
            .Concat(cuts.OrderDescending().Select(FieldFirst))
            .FirstOrDefault(split => Vocabulary.IsField(split.Field!));
    }
}
