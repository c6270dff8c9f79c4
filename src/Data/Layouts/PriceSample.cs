namespace PortfolioOpt.Data;

/// <summary>
/// The positive numbers of some columns of a preview, as logarithms, asset by asset and oldest first. NaN stands for
/// every other cell. A step leads from one row of an asset to its next.
/// </summary>
internal sealed class PriceSample
{
    // Of a set of distances, this share of the largest is ignored, as splits and bad rows.
    private const double TrimmedShare = 0.1;
    private const int MostDecimals = 6;

    private readonly Dictionary<int, double[]> logs = [];

    // The rows that follow a row of the same asset.
    private readonly int[] steps;

    /// <param name="preview">The table.</param>
    /// <param name="columns">Its columns of numbers.</param>
    /// <param name="dateColumn">The dates, or -1 to take the rows as they stand.</param>
    /// <param name="nameColumn">The assets of a long table, or -1.</param>
    public PriceSample(TablePreview preview, int[] columns, int dateColumn, int nameColumn)
    {
        TextRow[] rows =
        [
            .. OldestFirst(preview.Body, dateColumn).GroupBy(row => row[nameColumn]).SelectMany(asset => asset),
        ];
        Rows = rows.Length;
        steps = [.. Enumerable.Range(0, Rows).Where(t => t > 0 && rows[t][nameColumn] == rows[t - 1][nameColumn])];
        char mark = LikelyDecimalMark(rows, columns);
        foreach (int column in columns)
        {
            double[] values = Array.ConvertAll(rows, row => LogOf(row[column], mark));
            int losses = preview.Numbers(column).Count(number => number[0] is '-' or '(');
            if (values.Count(double.IsFinite) * 2 > Rows && losses <= TrimmedShare * Rows)
            {
                logs[column] = values;
            }
        }

        Columns = Array.FindAll(columns, logs.ContainsKey);
    }

    /// <summary>The columns that are mostly positive numbers, from left to right.</summary>
    public int[] Columns { get; }

    public int Rows { get; }

    public int Steps => steps.Length;

    /// <summary>The typical distance between two columns in one row.</summary>
    public double Distance(int column, int other) => Typical(logs[column].Zip(logs[other], (x, y) => x - y));

    /// <summary>The typical distance from one column to another in the next row.</summary>
    public double Jump(int from, int to) => Typical(steps.Select(t => logs[to][t] - logs[from][t - 1]));

    /// <summary>The typical size of a column's returns.</summary>
    public double Move(int column) => Jump(column, column);

    /// <summary>The typical size of a column's returns over two steps, where there is only one asset.</summary>
    public double DoubleMove(int column) => Typical(logs[column].Zip(logs[column].Skip(2), (x, y) => y - x));

    /// <summary>The typical difference between the returns of two columns.</summary>
    public double Divergence(int column, int other) => Typical(steps.Select(t => Return(column, t) - Return(other, t)));

    public bool AreEqual(int column, int other) => logs[column].AsSpan().SequenceEqual(logs[other]);

    /// <summary>How often two columns change places from one row to the next in which they differ.</summary>
    public int Crossings(int column, int other)
    {
        double[] first = logs[column];
        double[] second = logs[other];
        int crossings = 0;
        double before = 0;
        for (int t = 0; t < Rows; t++)
        {
            double lead = first[t] - second[t];
            if (Math.Abs(lead) > 0)
            {
                crossings += lead * before < 0 ? 1 : 0;
                before = lead;
            }
        }

        return crossings;
    }

    /// <summary>The number of rows in which a column is above another by more than their rounding.</summary>
    public int RowsAbove(int column, int other)
    {
        double rounding = Math.Max(Rounding(column), Rounding(other));
        return logs[column].Zip(logs[other], (x, y) => Math.Exp(x) - Math.Exp(y)).Count(lead => lead > rounding);
    }

    /// <summary>The share of steps in which two columns have the same return, up to their rounding.</summary>
    public double ShareOfEqualReturns(int column, int other)
    {
        double own = Rounding(column);
        double others = Rounding(other);
        double Slack(int t) => 2 * ((own * Math.Exp(-logs[column][t])) + (others * Math.Exp(-logs[other][t])));

        // Vendors that store prices in single precision print more digits than they have.
        const double SinglePrecision = 1e-6;
        int equal = steps.Count(t => Math.Abs(Return(column, t) - Return(other, t)) <= Slack(t) + SinglePrecision);
        return (double)equal / Steps;
    }

    private static double Typical(IEnumerable<double> differences)
    {
        double[] sizes = [.. differences.Where(double.IsFinite).Select(Math.Abs).Order()];
        int kept = sizes.Length - (int)(sizes.Length * TrimmedShare);
        return kept == 0 ? double.NaN : sizes.Take(kept).Average();
    }

    // Where day and month could be either way round, the order with the shortest steps is taken.
    private static TextRow[] OldestFirst(TextRow[] rows, int dateColumn)
    {
        List<(TextRow Row, WrittenDate Date)> dated = [];
        foreach (TextRow row in rows)
        {
            if (DateText.TryParse(row[dateColumn], null, out WrittenDate date))
            {
                dated.Add((row, date));
            }
        }

        DateTime[] TimesIn(DateOrder order) =>
            [.. dated.Select(each => each.Date.In(order) + each.Date.Time).OfType<DateTime>()];
        static double Travel(DateTime[] times) => times.Zip(times.Skip(1), (a, b) => Math.Abs((b - a).TotalDays)).Sum();
        DateTime[]? times = Enum.GetValues<DateOrder>()
            .Select(TimesIn)
            .Where(times => times.Length == dated.Count)
            .MinBy(Travel);
        return times is null || times.Length * 2 < rows.Length
            ? rows
            : [.. dated.Zip(times).OrderBy(pair => pair.Second).Select(pair => pair.First.Row)];
    }

    private static char LikelyDecimalMark(TextRow[] rows, int[] columns)
    {
        static bool NeedsMark(string cell, char mark) =>
            NumberText.Fits(cell, mark) && !NumberText.Fits(cell, DecimalMarks.Other(mark));
        string[] cells = [.. rows.SelectMany(row => columns.Select(column => row[column]))];
        bool hasCommas = Array.Exists(cells, cell => cell.Contains(','));
        if (!hasCommas)
        {
            return '.';
        }

        return cells.Count(cell => NeedsMark(cell, ',')) > cells.Count(cell => NeedsMark(cell, '.')) ? ',' : '.';
    }

    private static double LogOf(string cell, char decimalMark) =>
        NumberText.Parse(cell, decimalMark, out double value) == NumberForm.Plain && value > 0
            ? Math.Log(value)
            : double.NaN;

    private double Return(int column, int t) => logs[column][t] - logs[column][t - 1];

    // Half a unit of the last decimal place that the column uses.
    private double Rounding(int column)
    {
        const double Noise = 1e-12;
        double[] values = [.. logs[column].Where(double.IsFinite).Select(Math.Exp)];
        bool HasAtMost(int decimals) => values.All(x => Math.Abs(x - Math.Round(x, decimals)) <= Noise * x);
        int places = Enumerable.Range(0, MostDecimals).FirstOrDefault(HasAtMost, MostDecimals);
        return 0.5 * Math.Pow(10, -places);
    }
}
