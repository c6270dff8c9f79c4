using System.Text.RegularExpressions;

namespace PortfolioOpt.Data;

/// <summary>Tells a title that states a date, such as <c>As of:,29 March 2024</c>, from a header.</summary>
internal static partial class TitleRows
{
    private static readonly string[] AsOfLabels = "asof asat asofdate stand stichtag".Split(' ');

    /// <summary>
    /// Whether a row looks like such a title. Futures and bonds have dates in their names, so it may yet be the header
    /// of a table that has no other.
    /// </summary>
    public static bool MayStateDate(TextRow row)
    {
        string label = LabelOf(row);
        int dates = row.CountOf(CellKind.Date);
        bool headsDates = row[0].Length == 0 || (Vocabulary.IsDate(label) && !IsLabelOfValue(label));
        if (headsDates)
        {
            return dates == 1 && row.CountOf(CellKind.Text) == 1;
        }

        bool mentionsDate = row.Cells.Any(cell => DateInText().IsMatch(cell));
        return dates > 0 || (mentionsDate && (IsLabelOfValue(label) || Vocabulary.IsPeriod(label)));
    }

    /// <summary>Whether a row is surely such a title. Its date may be written as a number.</summary>
    public static bool StatesDate(TextRow row)
    {
        bool endsInSerialOrDigits = row.Width == 2 && row[1].Length is 5 or 8 && CellText.IsDigits(row[1]);
        bool hasDate = row.Has(CellKind.Date) || endsInSerialOrDigits;
        return hasDate && IsLabelOfValue(LabelOf(row));
    }

    private static string LabelOf(TextRow row) => row.Cells.FirstOrDefault(cell => cell.Length > 0, "");

    private static bool IsLabelOfValue(string label) =>
        label is [.., ':' or '\uFF1A'] || AsOfLabels.Contains(Vocabulary.Key(label));

    // Digits as in 29.03.2024, or a year after a word or a day.
    [GeneratedRegex(@"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\w,? (19|20)\d\d\b|\d{4}年", RegexOptions.CultureInvariant)]
    private static partial Regex DateInText();
}
