using CsvHelper;

namespace PortfolioOpt.Data;

/// <summary>
/// Finds the separator of a text. Counting marks is not enough, since commas are also decimal marks and titles hold
/// anything.
/// </summary>
internal static class Separators
{
    private const string Candidates = ",;\t| ";
    private const int MostRows = 100;
    private const int MostCellsInRow = 1000;

    // Spaces also pad the cells between other separators, so their score is cut to this share.
    private const double WeightOfSpace = 0.6;

    public static CsvReaderOptions Options(char separator) =>
        new()
        {
            Separator = separator,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = separator != ' ',
        };

    /// <summary>The separator that leaves the most text in cells that are numbers or dates.</summary>
    public static char Detect(string sample, char? decimalMark)
    {
        // Excel's way to name the separator in the first line.
        bool isDeclared = sample.Length > 4 && sample.StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
        if (isDeclared && Candidates.Contains(sample[4]))
        {
            return sample[4];
        }

        char best = Candidates.MaxBy(candidate => Score(sample, candidate));
        string[][] lines = Rows(sample, ';');
        if (!IsOneColumn(lines, best, decimalMark))
        {
            return best;
        }

        // Any separator will do that does not occur.
        return lines.Any(line => line[0].Contains(',')) ? ';' : ',';
    }

    /// <summary>Whether some line of a text splits into cells of which one is a number.</summary>
    public static bool HoldsValues(string text, char separator) =>
        separator != ' '
        && text.Contains(separator)
        && text.Split(separator, '\r', '\n').Any(cell => CellText.KindOf(cell.Trim()) == CellKind.Number);

    // One column of numbers such as 0,5 or 1 200 is not two columns.
    private static bool IsOneColumn(string[][] lines, char separator, char? decimalMark)
    {
        static bool IsOneValue(string[] line) =>
            line is [string cell] && CellText.KindOf(cell) is CellKind.Number or CellKind.Missing;
        return separator is ',' or ' '
            && lines is [[string heading], _, ..]
            && (!heading.Contains(separator) || decimalMark == separator)
            && lines.Skip(1).All(IsOneValue);
    }

    // The characters in numbers and dates, or 0 if the separator leaves most rows of values unsplit.
    private static double Score(string sample, char separator)
    {
        if (!sample.Contains(separator))
        {
            return 0;
        }

        int score = 0;
        int splitLessUnsplit = 0;
        foreach (string[] row in Rows(sample, separator))
        {
            int valueLength = row.Where(IsNumberOrDate).Sum(cell => cell.Length);
            if (valueLength == 0)
            {
                continue;
            }

            bool isSplit = row.Length > 1;
            splitLessUnsplit += isSplit ? 1 : -1;

            // A cell that ends in another separator was cut at the padding after it.
            if (isSplit && !row.Any(cell => cell is [.., ',' or ';']))
            {
                score += valueLength;
            }
        }

        double weight = separator == ' ' ? WeightOfSpace : 1;
        return splitLessUnsplit >= 0 ? score * weight : 0;
    }

    private static bool IsNumberOrDate(string cell) => CellText.KindOf(cell) is CellKind.Number or CellKind.Date;

    private static string[][] Rows(string sample, char separator)
    {
        CsvReaderOptions options = Options(separator) with { SkipEmptyLines = true, AllowLineBreaksInQuotes = false };
        using CsvReader csv = CsvReader.FromText(sample, options);
        List<string[]> rows = [];
        while (rows.Count < MostRows && csv.Read())
        {
            int count = Math.Min(csv.FieldCount, MostCellsInRow);
            string[] cells = [.. Enumerable.Range(0, count).Select(field => CellText.Clean(csv.GetSpan(field)))];
            rows.Add(separator == ' ' ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
        }

        return [.. rows];
    }
}
