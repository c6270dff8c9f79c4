namespace PortfolioOpt.Data.Tests;

public class LayoutTests
{
    // In each text A has the prices 100, 110, 99 and B has 20, 21, 23.1. @1 to @3 stand for three dates.
    [Theory]
    [InlineData("B,A,Date|20,100,@1|21,110,@2|23.1,99,@3")]
    [InlineData(",Date,A,B|0,@1,100,20|1,@2,110,21|2,@3,99,23.1")]
    [InlineData("Date,A,B|@2,110,21|@1,100,20|@3,99,23.1")]
    [InlineData("Date,Year,A,B|@1,2024,100,20|@2,2024,110,21|@3,2024,99,23.1")]
    [InlineData("A B|@1  100  20|@2  110  21|@3   99  23.1")]
    [InlineData("\"A\",\"B\"|\"1\",100,20|\"2\",110,21|\"3\",99,23.1")]
    [InlineData("Week,A,B|5,100,20|6,110,21|7,99,23.1")]
    [InlineData(
        "Report|Rows,3|Exported,2024-05-01||Date,A,B|,USD,EUR|@1,100,20|@2,110,21|@3,99,23.1|"
            + "Total,309,64.1||Source: a, b"
    )]
    [InlineData("Details,Values,|Date,A,B|@1,100,20||@2,110,21|Date,A,B|@3,99,23.1|,,")]
    [InlineData("Date,A,B,Remarks|@1,100,20,|@2,110,21,\"two|lines\"|@3,99,23.1,checked")]
    [InlineData(
        "symbol,date,volume,adj_close,close|A,@1,5,100,1|B,@1,5,20,1|B,@2,5,21,1|A,@2,5,110,1|A,@3,5,99,1|B,@3,5,23.1,1"
    )]
    [InlineData("@1,A,100|@1,B,20|@2,A,110|@2,B,21|@3,A,99|@3,B,23.1")]
    [InlineData("Datum,Titel,Wert|@1,A,100|@2,A,110|@3,A,99|@1,B,20|@2,B,21|@3,B,23.1")]
    [InlineData("step,asset,value|s1,A,100|s2,A,110|s3,A,99|s1,B,20|s2,B,21|s3,B,23.1")]
    [InlineData(
        "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>,<VOL>|"
            + "A,D,20240102,000000,1,100,7|A,D,20240103,000000,1,110,7|A,D,20240104,000000,1,99,7|"
            + "B,D,20240102,000000,1,20,7|B,D,20240103,000000,1,21,7|B,D,20240104,000000,1,23.1,7"
    )]
    [InlineData("Ticker,A,A,B,B|Price,Open,Close,Open,Close|Date,,,,|@1,1,100,1,20|@2,1,110,1,21|@3,1,99,1,23.1")]
    [InlineData("Price,Close,,Adj Close,|Ticker,A,B,A,B|Date,,,,|@1,1,1,100,20|@2,1,1,110,21|@3,1,1,99,23.1")]
    [InlineData("Index,A.Close,A.Adjusted,B.Volume,B.Adjusted|@1,1,100,1,20|@2,1,110,1,21|@3,1,99,1,23.1")]
    [InlineData(
        "Start Date,@1|End Date,@3||,A,B|,Last Price,Last Price|Dates,PX_LAST,PX_LAST|@1,100,20|@2,110,21|@3,99,23.1"
    )]
    [InlineData(",A,,B|Date,PX_LAST,Date,PX_LAST|@1,100,@3,23.1|@2,110,@2,21|@3,99,@1,20")]
    [InlineData(
        "A,,,,B,,,,C,|Date,PX_VOLUME,PX_LAST,,Date,PX_VOLUME,PX_LAST,,Date,PX_LAST|"
            + "@1,1,100,,@1,1,20,,#N/A Invalid Security,|@2,1,110,,@2,1,21|@3,1,99,,@3,1,23.1"
    )]
    [InlineData(",B,,,A|PX_LAST,Date,,PX_LAST,Date|20,@1,,100,@1|21,@2,,110,@2|23.1,@3,,99,@3")]
    [InlineData("A,,B,|@1,100,@1,20|@2,110,@2,21|@3,99,@3,23.1")]
    [InlineData("Date,A,,Date,B|@1,100,,@1,20|@2,110,,@2,21|@3,99,,@3,23.1")]
    [InlineData("```csv|Date,A,B|@1,100,20|@2,110,21|@2,110,21|@3,99,23.1|```")]
    public void EachLayoutGivesTheSameReturns(string text)
    {
        ScenarioData data = Read(Dated(text));
        Assert.Equal(["A", "B"], data.Scenarios.Assets.Order());
        Same([0.1, -0.1], Returns(data, "A"));
        Same([0.05, 0.1], Returns(data, "B"));
    }

    [Theory]
    [InlineData("Date,7203,6758|@1,100,20|@2,110,21", "7203,6758")]
    [InlineData(",7203,6758|20240102,100,20|20240103,110,21", "7203,6758")]
    [InlineData(",0,1|0,0.1,-0.02|1,0.03,0.01", "0,1")]
    [InlineData("0,1|0.1,-0.02|0.03,0.01", "0,1")]
    [InlineData("@1,100,20|@2,110,21", "Column 2,Column 3")]
    [InlineData("0.1,-0.02|0.03,0.01", "Column 1,Column 2")]
    [InlineData("Date,LOW,OPEN,NA|@1,100,20,5|@2,110,21,5.1", "LOW,OPEN,NA")]
    [InlineData("Date,Value,Growth|@1,100,20|@2,110,21", "Value,Growth")]
    [InlineData("Date,Price 1,Price 2|@1,100,20|@2,110,21", "Price 1,Price 2")]
    [InlineData("T,X|100,20|110,21", "T,X")]
    [InlineData("Index,S1|4000,20|4100,21", "Index,S1")]
    [InlineData("A LN Equity,|Date,PX_LAST|@1,100|@2,110", "A LN Equity")]
    [InlineData("Date,PERMNO,RET|@1,10001,0.01|@2,10001,-0.01|@1,10002,0.02|@2,10002,0", "10001,10002")]
    [InlineData("Price report||Date,Open,Close|,USD,USD|@1,1,100|@2,1,110", "standard input")]
    [InlineData("My fund|0.01|-0.02", "My fund")]
    [InlineData("Date,\"Two|lines\",\u200EPasted\u00A0name |@1,100,20|@2,110,21", "Two lines,Pasted name")]
    public void AssetsGetTheirNames(string text, string names) =>
        Assert.Equal(names.Split(','), Read(Dated(text)).Scenarios.Assets);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("Date,A,B", "line 1", "no rows of numbers")]
    [InlineData("<!DOCTYPE html>|<p>Too many requests</p>", "web page", "download it again")]
    [InlineData("Date,A,B|@1,1,242.5,20|@2,1,250.5,21", "line 2, column 4")]
    [InlineData("Date,A,B,|@1,900,20,|@2,1,250.5,21", "line 3, column 4")]
    [InlineData("Date,A,B|@1,100,20|2024-O1-03,110,21|@3,99,23", "line 3, column 1", "not a date")]
    [InlineData("Date,A,B|2024-O1-02,100,20|@2,110,21|@3,99,23", "line 2, column 1", "not a date")]
    [InlineData("Date,A,B|@1,100,20|@2,110,21|2024-02-30,99,23", "line 4, column 1", "not a date")]
    [InlineData("Date,A,B|@1,100,20|,110,21|@3,99,23", "line 3, column 1", "no date")]
    [InlineData("Date,A,B|@1,100,20|Date,B,A|@2,21,110", "line 3, column 2")]
    [InlineData("Date,A,B|@1,oops,20|@2,110,21|@3,99,23", "line 2, column 2", "oops")]
    [InlineData("Date,A,B|@1,100,20|@2,inf,21|@3,99,23", "line 3, column 2", "finite")]
    [InlineData("Date,A,B|@1,100,20|@2,\"110,21|@3,99,23", "line 3, column 2", "quote")]
    [InlineData("A|0.01|O.02|-0.03", "line 3, column 1")]
    [InlineData("Ticker,@1,@2,@3|A,100,110,99|B,20,21,23", "Transpose")]
    [InlineData("Date,A|third day,99|second day,110", "--date-format none")]
    [InlineData("Date,A|@1,100|2024-01-02 00:00,101|@2,102|@3,102", "line 3", "2024-01-02")]
    [InlineData("date,ticker,close|@1,A,100|@1,,20|@2,A,110", "line 3, column 2", "no asset name")]
    [InlineData("date,ticker,x,y|@1,A,100,1.5|@1,B,20,1.5|@2,A,110,2|@2,B,21,2", "--field")]
    public void WhatCannotBeReadIsRefusedWithItsPlace(string text, params string[] words) =>
        Refused(() => Read(Dated(text)), words);

    [Fact]
    public void EverythingLeftOutIsReported()
    {
        ScenarioData data = Read(
            Dated("Rows,3||Date,A,Remarks|-,USD,-|@1,100,ok|@2,110,ok|@2,110,ok|@3,99|Average,103,")
        );
        Notes(
            data,
            "line 1: left out 'Rows 3'",
            "line 4: left out",
            "'Remarks'",
            "line 7: a date comes again",
            "line 8: the row is shorter",
            "line 9 ('Average 103')"
        );
    }

    [Fact]
    public void AnotherFieldCanBeChosen()
    {
        string text = Dated("Date,Open,Close|@1,100,1|@2,110,1");
        Same([0.1], Read(text, new() { Field = "open" }).Scenarios.ReturnsOf(0).ToArray());
        Refused(() => Read(text, new() { Field = "High" }), "no field 'High'", "'Open', 'Close'");
    }

    [Fact]
    public void AssetsAreSelectedInTheOrderAskedAndOthersMayBeBroken()
    {
        string text = Dated("Date,A,Bad,B|@1,100,1,20|@2,110,x,21");
        Assert.Equal(["B", "A"], Read(text, new() { Assets = ["B", "A"] }).Scenarios.Assets);
        Refused(() => Read(text, new() { Assets = ["bad"] }), "--assets", "Did you mean 'Bad'");
    }

    private static string Dated(string text) =>
        text.Replace("@1", "2024-01-02").Replace("@2", "2024-01-03").Replace("@3", "2024-01-04");
}
