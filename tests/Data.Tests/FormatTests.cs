using System.Text;

namespace PortfolioOpt.Data.Tests;

public class FormatTests
{
    private static readonly ReadOptions AsWritten = new() { Kind = DataKind.Pnl };

    [Theory]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1\u202F234,5 €", 1234.5)]
    [InlineData("CHF 1'234.50", 1234.5)]
    [InlineData("12,34,567.5", 1234567.5)]
    [InlineData("1.234.567", 1234567)]
    [InlineData("-$1,234.50", -1234.5)]
    [InlineData("$ (12.50)", -12.5)]
    [InlineData("12,5-", -12.5)]
    [InlineData("\u22120.5", -0.5)]
    [InlineData("+1,5E-3", 0.0015)]
    [InlineData("１２．５", 12.5)]
    [InlineData("412.5p", 412.5)]
    [InlineData("-999", -999)]
    public void NumbersAreRead(string cell, double value) =>
        Assert.Equal([value, 7], Returns(Read($"s\tA|a\t{cell}|b\t7", AsWritten), "A"));

    [Theory]
    [InlineData("1,23.4")]
    [InlineData("1,5")]
    [InlineData("1.2.3")]
    [InlineData("--1")]
    [InlineData("1.2M")]
    [InlineData("1 2")]
    [InlineData("1e999")]
    [InlineData("0x10")]
    [InlineData("5%")]
    public void OddNumbersAreRefused(string cell) =>
        Refused(() => Read($"s\tA\tB|a\t0.5\t1.5|b\t{cell}\t2.5", AsWritten), "line 3, column 2", cell);

    [Fact]
    public void TheLastCellCanSettleTheDecimalMark()
    {
        string Table(string last) => $"s;A|{string.Concat(Enumerable.Repeat("a;1.234|", 500))}b;{last}";
        Assert.Equal(1234, Returns(Read(Table("12,5"), AsWritten), "A")[0]);
        Assert.Equal(1.234, Returns(Read(Table("12.5"), AsWritten), "A")[0]);
        Refused(() => Read(Table("987"), AsWritten), "line 2, column 2", "--decimal");
        Assert.Equal(1234, Returns(Read(Table("987"), AsWritten with { DecimalMark = ',' }), "A")[0]);
        Notes(Read(Table("1.235"), AsWritten), "--decimal");
    }

    [Fact]
    public void OneColumnWithDecimalCommasIsNotTwo() => Assert.Equal([0.01, -0.02], Returns(Read("A|0,01|-0,02"), "A"));

    [Theory]
    [InlineData("2024/1/31")]
    [InlineData("31.01.2024")]
    [InlineData("1/31/2024 4:00:00 PM")]
    [InlineData("31-JAN-24")]
    [InlineData("31JAN2024")]
    [InlineData("Wednesday, January 31st, 2024")]
    [InlineData("31. Januar 2024")]
    [InlineData("31 janv. 2024")]
    [InlineData("2024年1月31日")]
    [InlineData("2024-01-31T23:30:00.000Z")]
    [InlineData("2024-01-31 00:00:00+09:00")]
    [InlineData("20240131")]
    [InlineData("45322")]
    [InlineData("45322.75")]
    [InlineData("1706659200")]
    [InlineData("1706659200000")]
    [InlineData("202401")]
    [InlineData("2024-01")]
    [InlineData("2024M01")]
    [InlineData("Jan-24")]
    public void DatesAreRead(string cell) =>
        Assert.Equal(["2024-01-31"], Read($"Date\tA|{cell}\t1.5", AsWritten).Scenarios.Labels);

    [Theory]
    [InlineData("02/03/04", "dmy", "2004-03-02")]
    [InlineData("02/03/04", "%m/%d/%y", "2004-02-03")]
    [InlineData("02/03/04", "yy/MM/dd", "2002-03-04")]
    [InlineData("02/03/2004", "DD/MM/YYYY HH:mm", "2004-03-02")]
    [InlineData("02032004", "ddMMyyyy", "2004-03-02")]
    [InlineData("3654", "serial", "1910-01-01")]
    [InlineData("02/03/04", "none", "02/03/04")]
    public void TheFlagSettlesDates(string cell, string format, string label) =>
        Assert.Equal([label], Read($"Date,A|{cell},1.5", AsWritten with { DateFormat = format }).Scenarios.Labels);

    [Fact]
    public void TheWholeFileSettlesTheOrder()
    {
        static string Months(int count) =>
            Lines("Date,A", count, t => $"01/{(t % 12) + 1:00}/{2020 + (t / 12)},{100 + t}");
        Assert.Equal(12, Read(Months(30)).PeriodsPerYear);
        Refused(() => Read(Months(12)), "line 3, column 1", "--date-format dmy", "--date-format mdy");
        Refused(() => Read("Date,A|13/01/2024,1|14/01/2024,2|01/15/2024,3"), "line 4", "same way");
        Refused(() => Read("Date,A|13/01/2024,1", new() { DateFormat = "mdy" }), "line 2", "--date-format");
        Refused(() => Read("Date,A|13/01/2024,1", new() { DateFormat = "soon" }), "--date-format", "'soon'");
        Refused(() => Read("Date,A|202401,1|202402,2|2024,3"), "line 4", "cannot be mixed");
        Refused(() => Read("Date,A|Nov-49,1|Dec-49,2|Jan-50,3"), "line 4", "two-digit year");
    }

    [Fact]
    public void DatesThatASpreadsheetHalfConvertedAreRefused()
    {
        const string Converted = "2024-10-01,100|2024-11-01,101|2024-12-01,102";
        const string LeftAsText = "15/01/2024,103|16/01/2024,104|17/01/2024,105";
        Refused(() => Read($"Date,A|{Converted}|{LeftAsText}"), "line 5", "swapped");
    }

    [Theory]
    [InlineData(1, 365)]
    [InlineData(7, 52)]
    [InlineData(14, null)]
    [InlineData(30, 12)]
    [InlineData(91, 4)]
    [InlineData(365, 1)]
    public void TheDatesGiveTheFrequency(int step, int? periods)
    {
        var start = new DateOnly(1990, 1, 31);
        ScenarioData data = Read(Lines("Date,A", 30, t => $"{start.AddDays(t * step):O},{100 + t}"));
        Assert.Equal(periods, data.PeriodsPerYear);
        Assert.Equal(periods is null ? 1 : 0, data.Warnings.Count);
    }

    [Fact]
    public void TimesWithinADayAreKeptApartAndInOrder()
    {
        ScenarioData data = Read(
            "Time,A|2024-10-27 02:30+02:00,100|2024-10-27 02:10+01:00,110|2024-10-27 02:30+01:00,99"
        );
        Same([0.1, -0.1], Returns(data, "A"));
        Assert.Null(data.PeriodsPerYear);
    }

    [Theory]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void EncodingsAreFound(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] mark = marked ? encoding.GetPreamble() : [];
        byte[] text = encoding.GetBytes("s,Müller\na,£100\nb,£101\n");
        Assert.Equal(["Müller"], Read([.. mark, .. text]).Scenarios.Assets);
    }

    [Fact]
    public void ALegacyEncodingIsReportedAndCanBeNamed()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding("shift_jis").GetBytes("s,トヨタ\na,100\nb,101\n");
        Notes(Read(bytes), "Windows-1252", "--encoding");
        Assert.Equal(["トヨタ"], Read(bytes, new() { Encoding = "shift_jis" }).Scenarios.Assets);
        Refused(() => Read(bytes, new() { Encoding = "runes" }), "--encoding", "'runes'");
    }
}
