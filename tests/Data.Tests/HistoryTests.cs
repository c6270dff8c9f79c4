namespace PortfolioOpt.Data.Tests;

/// <summary>Missing values, selection, resampling and suspect data.</summary>
public class HistoryTests
{
    private const string Gappy =
        "Date,A,B|2024-01-01,100,|2024-01-02,101,10|2024-01-03,102,NA|2024-01-04,103,12.1|2024-01-05,104,13.31";

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("null")]
    [InlineData(".")]
    [InlineData("#N/A N/A")]
    [InlineData("NaN")]
    [InlineData("#DIV/0!")]
    [InlineData("-99.99")]
    [InlineData("-999")]
    public void AMissingPriceCostsItsDateAndTheReturnSpansTheGap(string marker)
    {
        ScenarioData data = Read(Daily("A,B", 20, t => $"{Price(t)},{(t == 1 ? marker : (object)Price(t))}"));
        Assert.Equal(18, data.Scenarios.Count);
        Close.To((Price(2) / Price(0)) - 1, Returns(data, "A")[0], 1e-14);
        Notes(data, "1 of 20 dates (2024-01-02)", "'B' (1)");
        Assert.Equal(new AssetCoverage("B", "2024-01-01", "2024-01-26", 19, 1, true), data.Coverage[1]);
    }

    [Fact]
    public void AnAssetMissingMoreThanOneDateInTwentyIsLeftOut()
    {
        ScenarioData data = Read(Daily("A,B", 19, t => $"{Price(t)},{(t == 1 ? null : Price(t))}"));
        Assert.Equal(["A"], data.Scenarios.Assets);
        Assert.Equal(18, data.Scenarios.Count);
        Notes(data, "'B' (1 of 19 dates)");
        Assert.False(data.Coverage[1].IsUsed);
    }

    [Fact]
    public void LosingMostAssetsOrDatesIsRefusedWithTheChoices()
    {
        Refused(
            () => Read(Daily("A,B,C", 20, t => $"{Price(t)},{(t < 5 ? "," : "5,6")}")),
            "line 2, column 3",
            "2 of 3 assets",
            "drop-assets (keeps 1 of 3",
            "drop-dates (keeps 15 of 20"
        );

        // Each of 11 assets misses a different date.
        string Row(int t) => Cells(11, j => j == t ? "" : $"{100 + t}");
        string staggered = Daily(Cells(11, j => $"S{j}"), 20, t => $"{Row(t)}");
        Refused(() => Read(staggered), "11 of 20 dates", "--missing fill");
    }

    [Fact]
    public void EachPolicyDoesWhatItSays()
    {
        ScenarioData With(MissingPolicy policy) => Read(Gappy, new() { Missing = policy });
        Assert.Equal(["A"], With(MissingPolicy.DropAssets).Scenarios.Assets);
        Same([0.21, 0.1], Returns(With(MissingPolicy.DropDates), "B"));
        Same([0, 0.21, 0.1], Returns(With(MissingPolicy.Fill), "B"));
        Same([0.1, 0.1, 0.1], Returns(With(MissingPolicy.Interpolate), "B"));
        Notes(With(MissingPolicy.Fill), "Filled 1 missing value of 'B'", "Left out 1 of 5 dates");
        Refused(() => With(MissingPolicy.Error), "line 2, column 3", "2024-01-01");
    }

    [Fact]
    public void MissingReturnsAreFilledWithZeroAndNeverInterpolated()
    {
        const string Text = "A,B|0.01,|-0.02,0.03";
        Assert.Equal([0, 0.03], Returns(Read(Text, new() { Missing = MissingPolicy.Fill }), "B"));
        Refused(() => Read(Text, new() { Missing = MissingPolicy.Interpolate }), "needs prices");
    }

    [Fact]
    public void DatesAreSelectedBeforeGapsAreCounted()
    {
        ScenarioData data = Read(Gappy, new() { From = new(2024, 1, 4), To = new(2024, 1, 5) });
        Same([0.1], Returns(data, "B"));
        Assert.Empty(data.Notices);
        Refused(() => Read(Gappy, new() { From = new(2025, 1, 1) }), "2024-01-01 to 2024-01-05");
        Refused(() => Read("A|100|101", new() { To = new(2025, 1, 1) }), "no dates", "--to");
    }

    [Fact]
    public void PricesAreResampledToTheLastDateThatAllAssetsShare()
    {
        ScenarioData data = Read(
            Daily("A,B", 17, t => $"{Price(t)},{(t == 9 ? null : Price(t))}"),
            new() { Frequency = Frequency.Weekly }
        );
        Assert.Equal(["2024-01-11", "2024-01-19", "2024-01-23"], data.Scenarios.Labels);
        Same([(Price(8) / Price(4)) - 1, (Price(14) / Price(8)) - 1, (Price(16) / Price(14)) - 1], Returns(data, "A"));
        Assert.Equal(52, data.PeriodsPerYear);
        Notes(data, "last weekly return covers only part");
    }

    [Fact]
    public void MonthsStampedOnDifferentDaysAreJoinedByResampling()
    {
        const string Text = "date,ticker,close|2024-01-15,A,100|2024-01-31,B,20|2024-02-15,A,110|2024-02-29,B,21";
        Refused(() => Read(Text), "--frequency");
        ScenarioData data = Read(Text, new() { Frequency = Frequency.Monthly });
        Same([0.1, 0.05], data.Scenarios.Means.Values.ToArray());
        Notes(data, "share no date");
    }

    [Fact]
    public void ReturnsAreCompoundedAndProfitsSummed()
    {
        string text = Daily("A", 44, _ => $"0.01");
        Same(
            [Math.Pow(1.01, 23) - 1, Math.Pow(1.01, 21) - 1],
            Returns(Read(text, new() { Kind = DataKind.Returns, Frequency = Frequency.Monthly }), "A")
        );
        Same([0.23, 0.21], Returns(Read(text, new() { Kind = DataKind.Pnl, Frequency = Frequency.Monthly }), "A"));
        Refused(() => SampleData.Read(new() { Frequency = Frequency.Daily }), "weekly", "finer");
        Refused(() => Read("A|100|101", new() { Frequency = Frequency.Weekly }), "needs dates");
    }

    [Fact]
    public void AFewMissingDaysOfReturnsAreHolidaysWhenResampling()
    {
        string Missing(params int[] days) => Daily("A,B", 150, t => $"0.01,{(days.Contains(t) ? null : 0.01)}");
        var weekly = new ReadOptions { Kind = DataKind.Returns, Frequency = Frequency.Weekly };
        ScenarioData data = Read(Missing(7, 10, 14), weekly);
        Same([Math.Pow(1.01, 5) - 1, Math.Pow(1.01, 4) - 1, Math.Pow(1.01, 3) - 1], Returns(data, "B")[..3]);
        Assert.Equal(30, data.Scenarios.Count);
        Notes(data, "3 missing daily values", "'B' (3)", "--missing drop-dates");
        Assert.Equal(28, Read(Missing(7, 10, 14), weekly with { Missing = MissingPolicy.DropDates }).Scenarios.Count);
        Notes(Read(Missing(5, 6, 7), weekly), "Left out 1 of 30 dates (2024-01-12)");
    }

    [Fact]
    public void OneAssetSpelledInTwoWaysIsPointedOut()
    {
        static string TwoRows(int t) =>
            $"{Weekday(t):O},{(t == 9 ? "brk-b" : "BRK.B")},{100 + t}|{Weekday(t):O},A,{200 + t}";
        string text = Lines("date,ticker,close", 30, TwoRows);
        Notes(Read(text), "'BRK.B'", "'brk-b'", "share no date");
        Assert.Empty(Read(Daily("BRK.B,brk-b", 30, t => $"{Price(t)},{Price(t + 1)}")).Notices);
    }

    [Theory]
    [InlineData("", "AAA")]
    [InlineData("AAA", "AAA")]
    [InlineData("aaa", "aaa")]
    public void OneTickerInTwoLetterCasesIsOneAsset(string asked, string name)
    {
        // The two downloads overlap on two dates.
        static string Rows(string ticker, int first, int count) =>
            string.Join('|', Enumerable.Range(first, count).Select(t => $"{Weekday(t):O},{ticker},{100 + t}"));
        string text = $"date,ticker,close|{Rows("aaa", 0, 12)}|{Rows("B", 0, 30)}|{Rows("AAA", 10, 20)}";
        var options = new ReadOptions { Assets = asked is "" ? null : [asked, "B"] };
        ScenarioData data = Read(text, options);
        Assert.Equal([name, "B"], data.Scenarios.Assets.Order());
        Assert.Equal(Returns(data, "B"), Returns(data, name));
        Mentions(Assert.Single(data.Notices), $"as '{name}'", "letter case", "--assets");
        Refused(() => Read(text.Replace("aaa,103", "aaa,-103"), options), "line 5,");

        var both = new ReadOptions { Assets = ["aaa", "AAA"], Missing = MissingPolicy.DropDates };
        Assert.Equal(2, Read(text, both).Scenarios.Assets.Count);
    }

    [Fact]
    public void TickersThatDifferInCaseAndInPriceAreTwoAssets()
    {
        string text = Lines("date,ticker,close", 30, t => $"{Weekday(t):O},TpC,{20 + t}|{Weekday(t):O},TPC,{90 + t}");
        ScenarioData data = Read(text);
        Assert.Equal(["TpC", "TPC"], data.Scenarios.Assets);
        Assert.Empty(data.Notices);
        Assert.Equal(["TPC"], Read(text, new() { Assets = ["TPC"] }).Scenarios.Assets);
    }

    [Fact]
    public void AMissingMonthOfReturnsIsNoHoliday()
    {
        string text = Lines("Date,A,B", 12, t => $"2024-{t + 1:00},0.01,{(t == 4 ? "NA" : "0.01")}");
        ScenarioData data = Read(text, new() { Kind = DataKind.Returns, Frequency = Frequency.Quarterly });
        Assert.Equal(["A"], data.Scenarios.Assets);
        Notes(data, "'B' (1 of 4 dates)");
    }

    [Theory]
    [InlineData("delisted", "does not move for 9 periods", "2024-03-12")]
    [InlineData("pence", "line 32, column 3", "falls by a factor of 100")]
    [InlineData("spike", "line 32, column 3", "reversed at once")]
    [InlineData("dip", "line 32, column 3", "reversed at once")]
    public void SuspectDataIsReportedAndLeftAlone(string fault, params string[] words)
    {
        double Faulty(int t) =>
            fault switch
            {
                "delisted" => Price(Math.Min(t, 50)),
                "pence" => Price(t) / (t < 30 ? 1 : 100),
                "spike" when t == 30 => Price(t) * 2,
                "dip" when t == 30 => Price(t) * 0.1,
                _ => Price(t),
            };
        ScenarioData data = Read(Daily("A,B", 60, t => $"{Price(t)},{Faulty(t)}"));
        Mentions(Assert.Single(data.Warnings), ["'B'", .. words]);
        Same([.. Enumerable.Range(1, 59).Select(t => (Faulty(t) / Faulty(t - 1)) - 1)], Returns(data, "B"));
    }

    [Fact]
    public void ACrashThatLastsAndRareDefaultsAreNotSuspect()
    {
        Assert.Empty(Read(Daily("A", 60, t => $"{Price(t) * (t < 30 ? 1 : 0.4)}")).Warnings);
        Assert.Empty(Read(Lines("A", 200, t => t % 70 == 3 ? "-1" : "0")).Warnings);
    }

    [Fact]
    public void AHoleInTheCalendarIsReported() =>
        Notes(Read(Daily("A", 30, t => $"{Price(t)}") + "|2024-06-03,140"), "1 long gap", "2024-02-09 to 2024-06-03");
}
