namespace PortfolioOpt.Data.Tests;

/// <summary>Archives, workbooks, several files, and the limits.</summary>
public class SourceTests
{
    private static readonly string Prices = Daily("A,B", 300, t => $"{Price(t)},{Price(t + 1)}");

    [Fact]
    public void GzipIsReadWholeOrRefused()
    {
        byte[] bytes = Bytes(Prices);
        byte[] packed = Gzip(bytes);
        Assert.Equal(299, Read(packed).Scenarios.Count);
        Assert.Equal(299, Read([.. Gzip(bytes[..1000]), .. Gzip(bytes[1000..])]).Scenarios.Count);
        for (int length = 2; length < packed.Length; length += length < packed.Length - 40 ? 37 : 1)
        {
            Refused(() => Read(packed[..length]), "damaged, cut short");
        }
    }

    [Fact]
    public void ALargePipeIsReadWhole()
    {
        string rows = string.Concat(Enumerable.Repeat($"0.01,-0.02{new string(' ', 1000)}|", 9000));
        Assert.Equal(9000, Read($"A,B|{rows}").Scenarios.Count);
    }

    [Theory]
    [InlineData("")]
    [InlineData("||||")]
    public void OddRowsDeepInALargeTableKeepTheirPlace(string end)
    {
        static bool HasGap(int t) => t % 701 == 700;
        static string Cell(int t, int j)
        {
            string currency = t % 997 == 0 ? "$" : "";
            return HasGap(t) && j == 3 ? "NA" : $"{currency}{t + j}.5";
        }

        string[] rows = Daily(Cells(40, j => $"S{j}"), 3000, t => $"{Cells(40, j => Cell(t, j))}").Split('|');
        string withRepeat = string.Join('|', [.. rows[..2000], rows[1990], .. rows[2000..]]) + end;
        ScenarioData data = Read(withRepeat, new() { Kind = DataKind.Pnl });
        int[] complete = [.. Enumerable.Range(0, 3000).Where(t => !HasGap(t))];
        for (int j = 0; j < 40; j++)
        {
            Assert.Equal(complete.Select(t => t + j + 0.5), Returns(data, $"S{j}"));
        }

        string withConflict = string.Join('|', [.. rows[..2000], rows[1990] + "1"]) + end;
        Refused(() => Read(withConflict), "line 2001, column 41", "line 1991");
    }

    [Fact]
    public void FilesAreJoinedByDateAndByName()
    {
        ScenarioData data = Read(
            Zip(
                ("2023.csv", "Date,A|2023-12-28,100|2023-12-29,110"),
                ("2024.csv", "Date,A|2023-12-29,110|2024-01-02,99"),
                ("B Historical Data.csv", "Date;Price|02.01.2024;23,1|29.12.2023;21|28.12.2023;20"),
                ("notes.pdf", "")
            )
        );
        Same([0.1, -0.1], Returns(data, "A"));
        Same([0.05, 0.1], Returns(data, "B"));
        Notes(data, "'A' is in 2 files", "notes.pdf");
        Refused(
            () => Read(Zip(("a.csv", "Date,A|2024-01-02,100"), ("b.csv", "Date,A|2024-01-02,101"))),
            "a.csv, line 2",
            "b.csv, line 2",
            "2024-01-02"
        );
        Refused(() => Read(Zip(("a.csv", "A|100|101"), ("b.csv", "B|100|101|102"))), "cannot be joined");
        Refused(() => Read(Zip(("a.csv", "nothing here"))), "none of its files");
    }

    [Fact]
    public void SheetsAreChosenByContentNameOrNumber()
    {
        (string, string) notes = ("Notes", "Exported by|someone");
        (string, string) first = ("First", "Date,A|45293,100|45294,110");
        byte[] two = Workbook(notes, first, ("Second", "Date,A|45293,100|45294,120"));
        Assert.Equal(["2024-01-03"], Read(Workbook(notes, first)).Scenarios.Labels);
        Refused(() => Read(two), "'First', 'Second'", "--sheet");
        Same([0.2], Returns(Read(two, new() { Sheet = "second" }), "A"));
        Same([0.1], Returns(Read(two, new() { Sheet = "2" }), "A"));
        Refused(() => Read(two, new() { Sheet = "Third" }), "'Third'", "'Notes'");
        Refused(() => Read(Workbook(("S", "Date,A|45293,100|45294,x"))), "sheet 'S', line 3, column 2");
    }

    [Fact]
    public void StoredNumbersKeepTheirValueWhateverTheirDisplay()
    {
        Same(
            [0.0125, -0.02],
            Returns(Read(Workbook(("S", "A|0.0125%|-0.02%")), new() { Kind = DataKind.Percent }), "A")
        );
        Same([1.234, 2.5], Returns(Read(Workbook(("S", "A|1.234|2;5€")), new() { Kind = DataKind.Pnl }), "A"));
    }

    [Fact]
    public void AnOldWorkbookWhoseSectorsRunInACircleIsRefused()
    {
        byte[] bytes = File.ReadAllBytes(Input("plain.xls"));

        // The header locates the allocation table and the directory, whose sector is made to follow itself.
        int table = BitConverter.ToInt32(bytes, 76);
        int directory = BitConverter.ToInt32(bytes, 48);
        BitConverter.GetBytes(directory).CopyTo(bytes, (512 * (table + 1)) + (4 * directory));
        Refused(() => Read(bytes), "damaged");
    }

    [Fact]
    public void EachLimitIsARefusal()
    {
        void Past(SizeLimits limits, byte[] bytes, string words) =>
            Refused(() => Read(bytes, new() { Limits = limits }), words, "limit");
        byte[] prices = Bytes(Prices);
        Past(new() { Assets = 1 }, prices, "more than 1 assets");
        Past(new() { Assets = 1 }, Bytes("date,ticker,close|2024-01-02,A,1|2024-01-02,B,1"), "line 3");
        Past(new() { Columns = 2 }, prices, "more than 2 columns");
        Past(new() { Lines = 250 }, prices, "line 251");
        Past(new() { Cells = 599 }, prices, "599 cells");
        Past(new() { StreamBytes = 1000 }, prices, "piped");
        Past(new() { WorkbookBytes = 1000 }, Workbook(("S", Prices)), "packed");
        Past(new() { FreelyUnpackedBytes = 1000, PackingRatio = 1 }, Gzip(prices), "packed");
        Past(new() { FreelyUnpackedBytes = 1000, PackingRatio = 1 }, Zip(("a.csv", Prices)), "packed");
        Past(SizeLimits.Default, Bytes($"A|1|{new string('1', 20 << 20)}"), "line 3: the line is longer");
    }

    [Fact]
    public void ASparseLongTableIsRefusedBeforeItsMatrixIsMade()
    {
        string rows = string.Join('|', Enumerable.Range(0, 3000).Select(t => $"{Weekday(t):O},S{t},100"));
        Refused(
            () => Read($"date,ticker,close|{rows}", new() { Limits = new() { Cells = 2_000_000 } }),
            "2,000,000 cells"
        );
    }

    [Fact]
    public void PathsThatLeadNowhereAreRefused()
    {
        Refused(() => ScenarioFile.Read(Input("absent.csv")), "absent.csv", "no such file");
        Refused(() => ScenarioFile.Read(""), "no such file");
        Refused(() => ScenarioFile.Read([]), "No file");
        Refused(() => Read([0x89, 0x50, 0x4E, 0x47, 0, 0, 0, 13, 1, 2, 3, 4]), "neither text nor");
    }

    [Fact]
    public void ReadingCanBeCancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            ScenarioFile.Read(Input("plain.csv"), null, new CancellationToken(canceled: true))
        );
}
