using System.Globalization;
using System.Text;

namespace PortfolioOpt.Data.Tests;

/// <summary>
/// Tables large enough for the fast paths, which must change neither a value nor the place of a fault.
/// </summary>
public class LargeTableTests
{
    private const int Dates = 1200;

    // Names of each length that KeyIndex compares in its own way. Some differ only in the middle.
    private static readonly string[] Names =
    [
        "A",
        "AB",
        "ABC",
        "AXC",
        "ABAB",
        "ABABAB",
        "ABCDEFGH",
        "ABCDABCDABCD",
        "ABCDEFGH-1-ABCDEFGH",
        "ABCDEFGH-2-ABCDEFGH",
        .. Enumerable.Range(0, 110).Select(j => $"S{j}"),
    ];

    [Theory]
    [InlineData('.')]
    [InlineData(',')]
    public void ShortNumbersAreRoundedAsByTheFrameworkAndNothingElseIsTaken(char mark)
    {
        var random = new Random(1);
        byte[] alphabet = [.. "0123456789012345678901234567890123456789..,,-+e /:"u8, 0, 0xB9, 0xFF];
        byte[][] cells = [.. Enumerable.Range(0, 50_001).Select(_ => random.GetItems(alphabet, random.Next(11)))];
        ulong[] words = new ulong[ShortNumbers.PaddedLength(cells.Length)];
        Array.ConvertAll(cells, cell => ShortNumbers.Pack(cell)).CopyTo(words, 0);
        double[] values = new double[cells.Length];
        Assert.False(ShortNumbers.Parse(words, mark, values));
        for (int i = 0; i < cells.Length; i++)
        {
            string text = Encoding.Latin1.GetString(cells[i]);
            bool isNumber =
                text.Length is > 0 and <= 8
                && text.All(c => char.IsAsciiDigit(c) || c == mark)
                && text.Count(c => c == mark) <= 1
                && text[^1] != mark;
            double expected = isNumber
                ? double.Parse(text.Replace(mark, '.'), CultureInfo.InvariantCulture)
                : double.NaN;
            Assert.Equal(expected, values[i]);
            Assert.Equal(isNumber, ShortNumbers.IsNumber(words[i], mark));
        }
    }

    [Theory]
    [InlineData("wide", false)]
    [InlineData("wide", true)]
    [InlineData("by date", false)]
    [InlineData("by date", true)]
    [InlineData("by name", true)]
    [InlineData("shuffled", true)]
    public void EveryValueReachesItsAssetAndDate(string order, bool hasGaps)
    {
        var random = new Random(2);
        string Cell(int t) =>
            hasGaps && t > 0 && random.Next(40_000) == 0
                ? "NA"
                : (100 + random.NextDouble()).ToString($"F{random.Next(9)}", CultureInfo.InvariantCulture);
        string[][] cells = [.. Enumerable.Range(0, Dates).Select(t => Array.ConvertAll(Names, _ => Cell(t)))];
        string text =
            order == "wide"
                ? Daily(string.Join(',', Names), Dates, t => $"{string.Join(',', cells[t])}")
                : LongTable(cells, order, random);
        ScenarioData data = Read(text, new() { Kind = DataKind.Prices });
        string[][] kept = Array.FindAll(cells, row => !row.Contains("NA"));
        Assert.Equal(hasGaps, kept.Length < Dates);
        foreach ((int j, string name) in Names.Index())
        {
            double[] prices = Array.ConvertAll(kept, row => double.Parse(row[j], CultureInfo.InvariantCulture));
            double[] expected = [.. prices.Zip(prices.Skip(1), (before, after) => (after / before) - 1)];
            Assert.Equal(expected, Returns(data, name));
        }
    }

    [Theory]
    [InlineData("{0},S9,1x", "line 70102, column 3 ('S9')", "not a finite number")]
    [InlineData("{0},S9,\"1,5\"", "line 70102, column 3 ('S9')", "does not fit the decimal point")]
    [InlineData("{0},S9,0", "line 70102, column 3 ('S9')", "not positive")]
    [InlineData("{0},S9,-999", "line 70102, column 3 ('S9')", "there is no value")]
    [InlineData("{0},S9,5%", "line 70102, column 3 ('S9')", "percent sign")]
    [InlineData("{0},S9,101,5", "line 70102, column 4", "no heading")]
    [InlineData("{0},S8,7", "line 70102, column 3 ('S8')", "also on line 70101")]
    [InlineData("{0},S8 ,7", "line 70102, column 3 ('S8')", "also on line 70101")]
    [InlineData("2024-01-02,S9,7", "line 70102, column 3 ('S9')", "also on line 21")]
    [InlineData("{0},,101", "line 70102, column 2", "no asset name")]
    [InlineData("2024-13-45,S9,101", "line 70102, column 1", "not a date")]
    public void AFaultDeepInALongTableIsPlaced(string row, string place, string words)
    {
        string[] rows = LongRows();
        rows[70_099] = string.Format(CultureInfo.InvariantCulture, row, $"{Weekday(7009):O}");

        // A blank line above the fault moves it down by one.
        rows[70_000] += "|";
        string text = $"Date,Ticker,Close|{string.Join('|', rows)}";
        Refused(() => Read(text, new() { Missing = MissingPolicy.Error }), place, words);
    }

    // The lines of text with a byte-order mark are not counted ahead, so its last prices are not kept apart.
    [Theory]
    [InlineData("99", null, 0)]
    [InlineData("100", null, 0)]
    [InlineData("0", null, 0)]
    [InlineData("-1", null, 0)]
    [InlineData("NA", null, 0)]
    [InlineData("1e-320", null, 0)]
    [InlineData("99|Total,1,2", null, 0)]
    [InlineData("0", null, 1)]
    [InlineData("99", DataKind.Prices, Dates - 1)]
    [InlineData("99", DataKind.Prices, Dates - 2)]
    [InlineData("99", DataKind.Percent, 0)]
    public void ALastPriceThatIsKeptApartCountsLikeAnyOther(string last, DataKind? kind, int rowsCut)
    {
        string text = Daily("A,B", Dates, t => $"{Price(t)},{(t == Dates - 1 ? last : "100")}");
        var options = new ReadOptions { Kind = kind, To = Weekday(Dates - 1 - rowsCut) };
        string Outcome(string input)
        {
            try
            {
                ScenarioData data = Read(input, options);
                IEnumerable<double> numbers =
                [
                    .. Returns(data, "A"),
                    .. Returns(data, "B"),
                    data.LastPrices?["B"] ?? 0,
                ];
                return $"{data.Summary} {string.Concat(data.Notices)} {string.Join(' ', numbers)}";
            }
            catch (InputException e)
            {
                return e.Message;
            }
        }

        Assert.Equal(Outcome("\uFEFF" + text), Outcome(text));
    }

    [Fact]
    public void ALongTableKeepsToTheLimitsAndTheChosenAssets()
    {
        string text = $"Date,Ticker,Close|{string.Join('|', LongRows())}";
        Refused(() => Read(text, new() { Limits = new() { Lines = 50_000 } }), "line 50001:", "50,000 lines");
        var fewCells = new ReadOptions { Limits = new() { Cells = 20_000 } };
        Refused(() => Read(text, fewCells with { Assets = ["S1", "S2", "S3"] }), "20,000 cells");
        var shortLines = new ReadOptions { Limits = new() { LineBytes = 200_000 } };
        Refused(() => Read($"{text}|{new string('x', 300_000)}", shortLines), "line 80002:", "longer than");
        Assert.Equal(Returns(Read(text), "S7"), Returns(Read(text, new() { Assets = ["S7"] }), "S7"));
    }

    [Fact]
    public void AWrappedNoteInALongTableMovesTheLinesBelowIt()
    {
        string[] rows = Array.ConvertAll(LongRows(), row => row + ",fine");
        rows[500] = rows[500].Replace("fine", "\"on two|lines\"", StringComparison.Ordinal);
        rows[900] = $"{Weekday(90):O},S0,0,fine";
        Refused(() => Read($"Date,Ticker,Close,Note|{string.Join('|', rows)}"), "line 903, column 3 ('S0')");
    }

    private static string LongTable(string[][] cells, string order, Random random)
    {
        IEnumerable<int> assets = Enumerable.Range(0, Names.Length);
        (int T, int J)[] rows = [.. Enumerable.Range(0, Dates).SelectMany(t => assets.Select(j => (t, j)))];
        if (order == "by name")
        {
            rows = [.. rows.OrderBy(row => row.J)];
        }
        else if (order == "shuffled")
        {
            random.Shuffle(rows.AsSpan(1000));
        }

        string Line((int T, int J) row) => $"{Weekday(row.T):O},{Names[row.J]},{cells[row.T][row.J]}|";
        return "Date,Ticker,Close|" + string.Concat(rows.Select(Line));
    }

    // Ten assets on 8,000 dates, sorted by date.
    private static string[] LongRows()
    {
        static string Row(int t, int j) => FormattableString.Invariant($"{Weekday(t):O},S{j},{Price(t) + j}");
        return [.. Enumerable.Range(0, 80_000).Select(i => Row(i / 10, i % 10))];
    }
}
