using System.Globalization;
using System.Text;

namespace PortfolioOpt.Data.Tests;

/// <summary>Holds the splitting of unquoted text, and the storing of sorted rows, to the general paths.</summary>
public class UnquotedRowTests
{
    // So many rows settle the separator.
    private static readonly string Header = string.Concat(Enumerable.Repeat("1.5,2.5,3.5\n", 100));

    private static readonly string[] Breaks = ["\n", "\r\n", "\r"];

    private static readonly string[] OddValues =
    [
        "",
        "NA",
        "-999",
        "101.123456789",
        "1e2",
        "+100",
        "100.",
        ".5",
        "12345678",
        "1234.5678",
        "12345678901234567890",
        "100.5 ",
        "$100",
        "-0.5",
        "Infinity",
        "1x",
    ];

    [Fact]
    public void RowsAreSplitAsCsvHelperSplitsThem()
    {
        var random = new Random(3);
        string[] pieces = ["1", "2.5", "é", "\t", "1234567", ",", ",", ",", new('x', 29), new('y', 61), .. Breaks];
        for (int trial = 0; trial < 30; trial++)
        {
            string body = string.Concat(random.GetItems(pieces, trial % 3 == 0 ? 20_000 : random.Next(60)));
            var source = new Source("text", new MemoryStream(Encoding.UTF8.GetBytes(Header + body)), false);
            var grid = new TextGrid(source, new ReadContext(new(), TestContext.Current.CancellationToken));
            List<string> expected = [];
            var known = new KeyIndex();
            using (RowReader general = grid.Open())
            {
                while (general.Read())
                {
                    for (int column = 0; column < general.Count; column++)
                    {
                        if (known.Find(general[column]) < 0)
                        {
                            known.Add(general[column]);
                        }
                    }

                    expected.Add(Recorder.Describe(new CurrentRecord(general), general.Line, known));
                }
            }

            using var rows = (UnquotedRowReader)grid.OpenForShortLines();
            Assert.Equal(expected, Skimmed(rows, known, random));
        }
    }

    // Text with a byte-order mark is split by CsvHelper, and with two spellings of a name it is stored row by row.
    [Fact]
    public void ALongTableGivesWhatTheGeneralPathGives()
    {
        var random = new Random(4);
        int refusals = 0;
        for (int trial = 0; trial < 120; trial++)
        {
            string text = RandomTable(random, dates: trial % 20 == 0 ? 5000 : 60);
            string fast = Outcome(text.Replace("~", "", StringComparison.Ordinal));
            Assert.Equal(Outcome("\uFEFF" + text.Replace('~', '\u200B')), fast);
            refusals += fast.StartsWith("refused", StringComparison.Ordinal) ? 1 : 0;
        }

        Assert.InRange(refusals, 5, 80);
    }

    // The odd line comes deep in a sorted run, and starts as the expected line does.
    [Theory]
    [InlineData("{0},S1,1.2.3")]
    [InlineData("{0},S1,.")]
    [InlineData("{0},S1,7,")]
    [InlineData("{0},S1,7,8")]
    [InlineData("{0},S1")]
    [InlineData("{0},S1,")]
    [InlineData("{0},S11,7")]
    [InlineData("{0},S1,7\r{0},S9,8")]
    [InlineData("{0},S2,7|{0},S0,7|{0},S1,7")]
    [InlineData("{0},S1,7|{1},S0,7|{0},S1,8")]
    [InlineData("{0},S1,7|{0},\uFF331,8")]
    [InlineData("{0} 00:00,S1,7")]
    public void AnOddLineInASortedRunGivesWhatTheGeneralPathGives(string odd)
    {
        (int T, int J)[] byDate = [.. Enumerable.Range(0, 600).Select(i => (i / 6, i % 6))];
        string Line((int T, int J) cell) =>
            cell == (50, 1)
                ? string.Format(CultureInfo.InvariantCulture, odd, $"{Weekday(50):O}", $"{Weekday(49):O}")
                : $"{Weekday(cell.T):O},S{cell.J}{(cell == (0, 0) ? "~" : "")},7";
        foreach (IEnumerable<(int, int)> cells in new[] { byDate, [.. byDate.OrderBy(cell => cell.J)] })
        {
            string text = $"Date,Ticker,Close|{string.Join('|', cells.Select(Line))}".Replace('|', '\n');
            string fast = Outcome(text.Replace("~", "", StringComparison.Ordinal));
            Assert.Equal(Outcome("\uFEFF" + text.Replace('~', '\u200B')), fast);
        }
    }

    [Theory]
    [InlineData("sep=;")]
    [InlineData("SEP=;")]
    public void ALineThatNamesTheSeparatorIsCounted(string first) =>
        Refused(() => Read($"{first}|Date;Ticker;Close|2024-01-02;A;1|2024-01-02;B;1|2024-01-03;A;x"), "line 5,");

    private static List<string> Skimmed(UnquotedRowReader rows, KeyIndex known, Random random)
    {
        List<string> found = [];
        SkimResult result;
        do
        {
            result = rows.Skim(new Recorder(found, known, random), most: 1 + random.Next(9));
            if (result == SkimResult.RowDeclined)
            {
                found.Add(Recorder.Describe(new CurrentRecord(rows), rows.Line, known));
            }
        } while (result != SkimResult.EndOfText);

        return found;
    }

    // Everything that a reading gives: the values, the line of each, and the notices. Or else the refusal.
    private static string Outcome(string text)
    {
        var context = new ReadContext(new(), TestContext.Current.CancellationToken);
        try
        {
            Table table = Table.Read(
                new Source("text", new MemoryStream(Encoding.UTF8.GetBytes(text)), false),
                context
            );
            IEnumerable<string> Values(Series series) =>
                table.Times.Select((time, t) => $"{series.Name} {time.Ticks} {series.Values[t]:R} {series.Lines[t]}");
            return string.Join('\n', table.Series.SelectMany(Values).Concat(context.Notices));
        }
        catch (InputException e)
        {
            return $"refused: {e.Message}";
        }
    }

    // The first name has a ~ after it in its first row.
    private static string RandomTable(Random random, int dates)
    {
        char separator = ",;\t"[random.Next(3)];
        char mark = separator == ';' ? ',' : '.';
        int assets = random.Next(2, 10);
        int rarity = dates * random.Next(1, 12);
        (int T, int J)[] cells = [.. Enumerable.Range(0, dates * assets).Select(i => (i / assets, i % assets))];
        cells = random.Next(2) == 0 ? cells : [.. cells.OrderBy(cell => cell.J)];
        random.Shuffle(cells.AsSpan(random.Next(4) == 0 ? cells.Length / 2 : cells.Length));
        int[] columns = [0, 1, 2];
        random.Shuffle(columns);
        string end = (random.Next(4) == 0 ? $"{separator}" : "") + Breaks[random.Next(Breaks.Length)];
        string Line(params string[] row) => string.Join(separator, columns.Select(column => row[column])) + end;

        var text = new StringBuilder(Line("Date", "Ticker", "Close"));
        foreach ((int t, int j) in cells)
        {
            string date = $"{Weekday(t):O}";
            string name = $"S{new string('X', 3 * j)}{(t + j == 0 ? "~" : "")}";
            string value = (100 + random.NextDouble()).ToString("F2", CultureInfo.InvariantCulture).Replace('.', mark);
            string line = Line(date, name, value);
            text.Append(
                random.Next(t + j == 0 ? 0 : rarity) switch
                {
                    1 or 2 => Line(date, name, OddValues[random.Next(OddValues.Length)].Replace('.', mark)),
                    3 => "",
                    4 => line + end,
                    5 => line + line,
                    6 when random.Next(4) == 0 => line + Line(date, name, "7"),
                    7 => Line(date, name + new string('Y', 60), value),
                    _ => line,
                }
            );
        }

        return random.Next(2) == 0 ? text.ToString() : text.ToString().TrimEnd('\r', '\n');
    }

    private readonly struct Recorder(List<string> rows, KeyIndex known, Random random) : IRecordTaker
    {
        public static string Describe<TRecord>(TRecord record, int line, KeyIndex known)
            where TRecord : IRecord, allows ref struct
        {
            var text = new StringBuilder($"{line}");
            for (int column = 0; column < record.Count; column++)
            {
                text.Append('|').Append(record.Find(column, known)).Append(' ').Append(record.Pack(column));
                text.Append(record.IsEmpty(column));
            }

            return text.ToString();
        }

        public bool TryTake<TRecord>(TRecord record, int line)
            where TRecord : IRecord, allows ref struct
        {
            bool takes = random.Next(10) > 0;
            if (takes)
            {
                rows.Add(Describe(record, line, known));
            }

            return takes;
        }
    }
}
