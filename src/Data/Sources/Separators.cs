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
        if (
            sample.Length > 4
            && sample.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && Candidates.Contains(sample[4])
        )
        {
            return sample[4];
        }

        // Spaces also pad the cells between other separators, so they must win clearly.
        char best = Candidates.MaxBy(candidate =>
            sample.Contains(candidate) ? Score(Rows(sample, candidate)) * (candidate == ' ' ? 0.6 : 1) : 0
        );

        // One column of numbers such as 0,5 or 1 200 is not two columns.
        string[][] whole = Rows(sample, ';');
        bool isOneColumn =
            best is ',' or ' '
            && whole is [[string heading], _, ..]
            && (!heading.Contains(best) || decimalMark == best)
            && whole
                .Skip(1)
                .All(row => row is [string cell] && CellText.KindOf(cell) is CellKind.Number or CellKind.Missing);
        return isOneColumn && whole.Any(row => row[0].Contains(',')) ? ';'
            : isOneColumn ? ','
            : best;
    }

    /// <summary>Whether some line of a text splits into cells of which one is a number.</summary>
    public static bool HoldsValues(string text, char separator) =>
        separator != ' '
        && text.Contains(separator)
        && text.Split(separator, '\r', '\n').Any(cell => CellText.KindOf(cell.Trim()) == CellKind.Number);

    private static int Score(string[][] rows)
    {
        int score = 0;
        int balance = 0;
        foreach (string[] row in rows)
        {
            int length = row.Where(cell => CellText.KindOf(cell) is CellKind.Number or CellKind.Date)
                .Sum(cell => cell.Length);

            // A cell that ends in a separator was cut at the padding after it.
            score += row.Length > 1 && !row.Any(cell => cell is [.., ',' or ';']) ? length : 0;
            balance +=
                length == 0 ? 0
                : row.Length > 1 ? 1
                : -1;
        }

        return balance >= 0 ? score : 0;
    }

    private static string[][] Rows(string sample, char separator)
    {
        using CsvReader csv = CsvReader.FromText(
            sample,
            Options(separator) with
            {
                SkipEmptyLines = true,
                AllowLineBreaksInQuotes = false,
            }
        );
        List<string[]> rows = [];
        while (rows.Count < MostRows && csv.Read())
        {
            string[] cells =
            [
                .. Enumerable
                    .Range(0, Math.Min(csv.FieldCount, 1000))
                    .Select(field => CellText.Clean(csv.GetSpan(field))),
            ];
            rows.Add(separator == ' ' ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
        }

        return [.. rows];
    }
}
