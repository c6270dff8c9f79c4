namespace PortfolioOpt.Data.Tests;

public class HeadingTests
{
    private const string Prices = "2024-01-02,100|2024-01-03,110|2024-01-04,99";

    [Theory]
    [InlineData("As of:,2024-03-29||Handelstag,A|" + Prices, "A")]
    [InlineData("Date,2024-03-29|,A|" + Prices, "A")]
    [InlineData("Date:,Friday 29 March 2024 at close|Jour,A|" + Prices, "A")]
    [InlineData("Period,2024-01-02,2024-01-04|Jour,A|" + Prices, "A")]
    [InlineData("Fund,Growth,Stand,29.03.2024|Jour,A|" + Prices, "A")]
    [InlineData("Jour,A|As of,2024-03-29|" + Prices, "A")]
    [InlineData("As of,2024-03-29|" + Prices, "standard input")]
    [InlineData("As of,20240329|Date,A|20240102,100|20240103,110|20240104,99", "A")]
    [InlineData("As of,Gilt 07/12/2027|" + Prices, "Gilt 07/12/2027")]
    [InlineData("Date,Mar 2024|" + Prices, "Mar 2024")]
    [InlineData("Date,Target 2030|-,USD|" + Prices, "Target 2030")]
    public void ATitleWithADateIsNotTheHeader(string text, string name) => Same([0.1, -0.1], Returns(Read(text), name));

    [Fact]
    public void ARepeatedHeadingStopsOnlyARunThatUsesIt()
    {
        string text = Daily("Real,P,Real", 3, t => $"{Price(t)},{100 + (10 * t)},{2 * Price(t)}");
        Same([0.1, 10.0 / 110], Returns(Read(text, new() { Assets = ["P"] }), "P"));
        Refused(() => Read(text), "column 4", "'Real'", "--assets");
        Refused(() => Read(text, new() { Assets = ["P", "Real"] }), "column 4", "'Real'");
    }

    [Theory]
    [InlineData("A,,,,B|Date,PX_LAST,,PX_LAST,Date|@2,100,,20,@3|@3,110,,21,@4|@4,99,,,")]
    [InlineData("B,,,A,|Date,,PX_LAST,Date,PX_LAST|@3,,100,@2,20|@4,,110,@3,21|,,99,@4,")]
    public void EachColumnOfABlockSheetFindsItsDates(string text)
    {
        ScenarioData data = Read(text.Replace("@", "2024-01-0"), new() { Missing = MissingPolicy.DropDates });
        Same([-0.1], Returns(data, "A"));
        Same([0.05], Returns(data, "B"));
    }

    [Fact]
    public void ABlockWithoutDatesIsRefused() =>
        Refused(
            () => Read("A,,,B,,,C,|,PX_LAST,,Date,PX_LAST,,Date,PX_LAST|,5,,2024-01-02,6,,2024-01-02,7"),
            "column 2",
            "no dates"
        );

    [Fact]
    public void RepeatedColumnsOfTextAreLeftOut()
    {
        ScenarioData data = Read(Daily("A,Currency,B,Currency", 3, t => $"{Price(t)},USD,{Price(t + 1)},EUR"));
        Assert.Equal(["A", "B"], data.Scenarios.Assets);
        Notes(data, "'Currency'");
    }

    [Theory]
    [InlineData("Shares,Bonds,Distribution")]
    [InlineData("NAV,Benchmark,Peers")]
    [InlineData("SON,MAX,LOW")]
    public void AssetsMayBeNamedLikeFields(string names) =>
        Assert.Equal(
            names.Split(','),
            Read(Daily(names, 9, t => $"{Price(t)},{Price(t + 1)},{Price(t + 2)}")).Scenarios.Assets
        );

    [Fact]
    public void ACountIsLeftOutUnlessItIsAskedFor()
    {
        string text = Daily("A,B,Units Outstanding", 5, t => $"{Price(t)},{Price(t + 1)},{1000 + t}");
        Assert.Equal(["A", "B"], Read(text).Scenarios.Assets);
        Notes(Read(text), "left out 'Units Outstanding'", "--assets");
        Assert.Single(Read(text, new() { Assets = ["Units Outstanding"] }).Scenarios.Assets);
    }

    [Theory]
    [InlineData("Date,A,B|2024-01-02,0.01,0.02|2024-01-03,B,0.01|2024-01-04,-0.02,.C|2024-01-05,0.03,-0.01")]
    [InlineData("date,ticker,ret|2024-01-02,A,0.01|2024-01-03,A,B|2024-01-04,A,C|2024-01-05,A,0.03|2024-01-08,A,0")]
    public void ALetterAmongReturnsIsAMissingValue(string text)
    {
        ScenarioData data = Read(text, new() { Missing = MissingPolicy.DropDates });
        Same([0.01, 0.03], Returns(data, "A")[..2]);
        Notes(data, "line 3", "'B' was taken as a missing return", "2 such cells");
    }

    [Fact]
    public void ALetterAmongPricesIsRefusedAndAColumnOfLettersIsText()
    {
        Refused(() => Read("Date,A|2024-01-02,100|2024-01-03,B|2024-01-04,99"), "line 3, column 2", "'B'");
        Notes(Read(Daily("A,Rating", 3, t => $"{Price(t)},B")), "left out this column", "'B'");
    }
}
