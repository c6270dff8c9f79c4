using System.Text;

namespace PortfolioOpt.Data.Tests;

/// <summary>Date systems, the choice of a sheet, percent formats, and formats that are not read.</summary>
public class WorkbookTests
{
    private static readonly SheetFiles Plain = new();
    private static readonly TestSheet Prices = new("Prices", Daily("A,B", 40, t => $"{Price(t)},{Price(t + 1)}"));
    private static readonly TestSheet Weights = new("Weights", "asset,weight|A,0.4|B,0.6");

    // Day 43834 is 2020-01-04 when counted from 1900, and 2024-01-05 when counted from 1904.
    [Theory]
    [InlineData("1", "", "2024-01-05")]
    [InlineData("true", "", "2024-01-05")]
    [InlineData("1", "@", "2024-01-05")]
    [InlineData("true", "@", "2024-01-05")]
    [InlineData("0", "", "2020-01-04")]
    [InlineData("false", "@", "2020-01-04")]
    public void SerialNumbersAndDateCellsFollowTheDateSystem(string flag, string style, string first)
    {
        var sheet = new TestSheet("S", $"Date,A|43834{style},100|43841{style},110");
        ScenarioData data = Read((Plain with { Date1904 = flag }).Xlsx(sheet));
        Assert.Equal(first, data.First);
        bool isAssumed = flag is "1" or "true" && style == "";
        Assert.Equal(isAssumed, data.Notices.Any(notice => notice.Contains("from 1904", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(true, "2024-01-05")]
    [InlineData(false, "2020-01-04")]
    public void BinaryWorkbooksFollowTheirDateSystem(bool is1904, string first)
    {
        double[][] rows =
        [
            [43834, 100],
            [43841, 110],
        ];
        Assert.Equal(first, Read(SheetFiles.Xls(is1904, isSmall: false, rows)).First);
        Assert.Equal(first, Read(SheetFiles.Xls(is1904, isSmall: true, rows)).First);
        Assert.Equal(first, Read(SheetFiles.Xlsb(is1904, rows)).First);
        Same([0.1], Returns(Read(SheetFiles.Xlsb(is1904, rows)), "A"));
    }

    [Theory]
    [InlineData("2024-01-05", "2024-01-12", "2024-01-05")]
    [InlineData("20240105", "20240112", "2024-01-05")]
    [InlineData("2023", "2024", "2023-12-31")]
    public void WrittenDatesAreNotMovedByTheDateSystem(string first, string second, string expected)
    {
        var sheet = new TestSheet("S", $"Date,A|{first},100|{second},110");
        Assert.Equal(expected, Read((Plain with { Date1904 = "1" }).Xlsx(sheet)).First);
    }

    [Theory]
    [InlineData("")]
    [InlineData("T23:30:00")]
    [InlineData("T00:00:00.000Z")]
    public void StrictWorkbooksHaveIsoDateCells(string time)
    {
        var sheet = new TestSheet("S", $"Date,A|2024-02-01{time}@,100|2024-02-02{time}@,110");
        Assert.Equal(["2024-02-02"], Read((Plain with { IsStrict = true }).Xlsx(sheet)).Scenarios.Labels);
    }

    [Theory]
    [InlineData(14)]
    [InlineData(31)]
    [InlineData(164)]
    public void TextInACellWithADateFormatIsReadAsText(int format)
    {
        var sheet = new TestSheet("S", "Date,MAR 24@|01.02.24@,100|02.02.24@,110|13.02.24@,121");
        byte[] book = (Plain with { FormatId = format }).Xlsx(new TestSheet("Notes", "none"), sheet);
        ScenarioData data = Read(book, new() { DateFormat = "dmy" });
        Assert.Equal("2024-02-01", data.First);
        Same([0.1, 0.1], Returns(data, "MAR 24"));
    }

    [Theory]
    [InlineData("col|2,5|41.58")]
    [InlineData("Start,2024-01-01,1|End,2024-02-23,2|Rows,40")]
    [InlineData("asset,weight|A,0.4|B,0.6")]
    [InlineData("Date,Check|2024-01-01,1|2024-01-02,2|2024-01-03,3")]
    public void AFewNumbersAreNoRivalToTheHistory(string text)
    {
        ScenarioData data = Read(Plain.Xlsx(new TestSheet("Other", text), Prices));
        Assert.Equal(39, data.Scenarios.Count);
        Notes(data, "sheet 'Prices'", "left out the numbers in 'Other'");
    }

    [Fact]
    public void ASecondHistoryIsARivalThoughShortOrUndated()
    {
        var brief = new TestSheet("Other", Daily("C", 6, t => $"{Price(t)}"));
        var undated = new TestSheet("Other", Lines("C,D", 30, t => $"{t % 3},{t % 4}"));
        Refused(() => Read(Plain.Xlsx(Prices, brief)), "'Prices', 'Other'", "--sheet");
        Refused(() => Read(Plain.Xlsx(Prices, undated)), "'Prices', 'Other'", "--sheet");
    }

    [Fact]
    public void ASideFileIsToldFromJottingsButNotFromAnotherTable()
    {
        var jottings = new TestSheet("Scratch", "col|2,5|41.58|7");
        List<string> notices = [];
        Same([0.4, 0.6], List(Plain.Xlsx(jottings, Weights), notices));
        Mentions(Assert.Single(notices), "'Scratch'");
        Same([0.3, 0.7], List(Plain.Xlsx(jottings, new TestSheet("Across", "A,B|0.3,0.7"))));
        Refused(() => List(Plain.Xlsx(Prices, Weights)), "'Prices', 'Weights'");
        Refused(() => List(Plain.Xlsx(Weights, Weights with { Name = "Old" })), "'Weights', 'Old'");
    }

    [Theory]
    [InlineData("hidden")]
    [InlineData("veryHidden")]
    public void AHiddenSheetIsReadOnlyForWantOfAVisibleOne(string state)
    {
        TestSheet hidden = Prices with { Name = "Cache", State = state };
        var cover = new TestSheet("Cover", "Version,3|Rows,40");
        Notes(Read(Plain.Xlsx(cover, hidden)), "sheet 'Cache': this sheet is hidden", "'Cover'");
        Notes(Read(Plain.Xlsx(Prices, hidden), new() { Sheet = "Cache" }), "is hidden");
        Assert.Equal(Read(Plain.Xlsx(Prices)).Notices, Read(Plain.Xlsx(hidden, Prices)).Notices);
        Refused(() => Read(Plain.Xlsx(cover, hidden, hidden with { Name = "More" })), "'Cache', 'More'");

        ScenarioData brief = Read(Plain.Xlsx(hidden, new TestSheet("Brief", "Date,C|45293,100|45294,110")));
        Same([0.1], Returns(brief, "C"));
        Notes(brief, "left out the numbers in 'Cache'");
    }

    [Fact]
    public void HiddenRowsAndColumnsAreReadWithOneNoticeEach()
    {
        ScenarioData plain = Read(Plain.Xlsx(Prices));
        ScenarioData data = Read(Plain.Xlsx(Prices with { HiddenRow = 7, HiddenColumn = 3 }));
        Assert.Equal(Returns(plain, "B"), Returns(data, "B"));
        Assert.Equal(plain.Notices.Count + 2, data.Notices.Count);
        Notes(data, "line 7: this row is hidden", "column 3: this column is hidden");
    }

    [Theory]
    [InlineData("0.00%", 0.5)]
    [InlineData("%0.0", 0.5)]
    [InlineData("\"up \"0%;[Red]\"down \"0%", 0.5)]
    [InlineData("0.00_%", 0.5)]
    [InlineData("0.00*%", 0.5)]
    [InlineData("0.00\" at 5%\"", 0.5)]
    [InlineData("0.00\"%\"", 0.005)]
    [InlineData("0.00\" % p.m.\"", 0.005)]
    [InlineData("0.00\\ \\%", 0.005)]
    public void AListIsReadAsItIsShown(string format, double expected)
    {
        byte[] book = (Plain with { Format = format }).Xlsx(new TestSheet("S", "asset,mean|A,0.5@|B,0"));
        Same([expected, 0], List(book));
    }

    [Fact]
    public void APrintedPercentSignLeavesPricesAloneAndPutsReturnsInDoubt()
    {
        SheetFiles printed = Plain with { Format = "0.00\" %\"" };
        byte[] bond = printed.Xlsx(new TestSheet("S", "Date,A|45293,100@|45294,99@"));
        Same([-0.01], Returns(Read(bond), "A"));

        byte[] returns = printed.Xlsx(new TestSheet("S", "Date,A|45293,0.1@|45294,-0.2@"));
        Refused(() => Read(returns), "'%'", "--kind");
        Same([0.001, -0.002], Returns(Read(returns, new() { Kind = DataKind.Percent }), "A"));
    }

    [Theory]
    [InlineData("%PDF-1.7|1,2|3,4", "PDF")]
    [InlineData("PAR1\u0015\u0004", "Parquet")]
    [InlineData("<html xmlns:x='urn:schemas-microsoft-com:office:spreadsheet'>|1|2", "HTML")]
    [InlineData("\uFEFF |<TABLE border=1><tr><td>1,5</td>", "HTML")]
    [InlineData("<?xml version='1.0'?><Workbook xmlns='urn:schemas-microsoft-com:office:spreadsheet'><Table>", "2003")]
    [InlineData("<?xml version='1.0'?><office:document><table:table>", "flat OpenDocument")]
    [InlineData("<?xml version='1.0'?><prices>", "XML")]
    [InlineData("[|{\"date\": \"2024-01-02\",|\"close\": 1}]", "JSON")]
    public void AnUnreadFormatIsNamed(string text, string name) => Refused(() => Read(text), name, "not read");

    [Fact]
    public void AnUnreadFormatIsNamedInAnyWrapping()
    {
        Refused(() => Read(Zip(("mimetype", "x"), ("content.xml", "<a/>"))), "OpenDocument", ".xlsx");
        Refused(() => Read(Zip(("Index/Document.iwa", "x"))), "Numbers", "export");
        Refused(() => Read(Zip(("[Content_Types].xml", "<Types/>"), ("word/document.xml", "<a/>"))), "Word");
        Refused(() => Read(Zip(("[Content_Types].xml", "<Types/>"), ("xl/workbook.bin", ""))), "XLSB", ".xlsx");
        Refused(() => Read([0xFF, 0xFE, .. Encoding.Unicode.GetBytes("<html><table>")]), "HTML");
        Notes(Read(Zip(("a.csv", Prices.Text), ("b.xls", "<html>"))), "b.xls: left out, because it is a web page");
    }

    [Theory]
    [InlineData("<DATE>,<CLOSE>")]
    [InlineData("PAR1,PAR2")]
    public void HeadingsThatResembleASignatureAreHeadings(string header) =>
        Assert.Equal(1, Read($"{header}|2024-01-02,100|2024-01-03,110").Scenarios.Count);

    private static double[] List(byte[] book, List<string> notices = null) =>
        AssetVectorFile.Read("-", notices, Piped(book)).Values.ToArray();
}
