using System.Globalization;
using static System.FormattableString;

namespace PortfolioOpt.Data.Tests;

/// <summary>Dates that only their whole column explains: numbers, and stamps at local midnight.</summary>
public class DateSpellingTests
{
    [Theory]
    [InlineData("time,A", 1L, "1969-12-15")]
    [InlineData("time,A", 1_000L, "1969-12-15")]
    [InlineData("Date,A", 1_000_000L, "1962-01-01")]
    [InlineData("Date,A", 1_000_000_000L, "2024-01-01")]
    [InlineData(",A", 1_000_000_000L, "1969-12-15")]
    [InlineData("t,A", 1_000L, "1971-01-04")]
    [InlineData("timestamp,A", 1L, "1972-06-05")]
    public void UnixTimesOfAnyAgeAndUnitAreDates(string header, long perSecond, string monday)
    {
        // Newest first, and longer than the rows from which the layout is told.
        DateTime Day(int t) => DateTime.Parse(monday, CultureInfo.InvariantCulture).AddDays((t / 5 * 7) + (t % 5));
        long Stamp(int t) => (long)(Day(t).AddHours(14.5) - DateTime.UnixEpoch).TotalSeconds * perSecond;
        ScenarioData data = Read(Lines(header, 500, row => Invariant($"{Stamp(499 - row)},{Price(499 - row)}")));
        Assert.Equal((monday, 252), (data.First, data.PeriodsPerYear));
        Close.To((Price(1) / Price(0)) - 1, Returns(data, "A")[0], 1e-12);
        Assert.Empty(data.Notices);
    }

    [Theory]
    [InlineData("Date", "1871.08 1871.09 1871.1 1871.11 1871.12 1872.01", "1871-08-31", 12)]
    [InlineData("Date", "2001,08 2001,09 2001,1 2001,11 2001,12 2002,01", "2001-08-31", 12)]
    [InlineData("Date", "２００１.09 2001.１ 2001.11 2001.12 2002.01", "2001-09-30", 12)]
    [InlineData("Month", "2001.9 2001.10 2001.11 2001.12 2002.1 2002.2", "2001-09-30", 12)]
    [InlineData("Date", "2001.2 2001.3 2001.4 2002.1 2002.2 2002.3", "2001-06-30", 4)]
    [InlineData("Date", "2001.04 2001.13 2001.21 2001.29 2001.38 2001.46", "2001-01-31", 12)]
    [InlineData("time", "2001.75 2001.833 2001.917 2002 2002.083 2002.167", "2001-10-31", 12)]
    [InlineData("Date", "2001 2001.25 2001.5 2001.75 2002 2002.25", "2001-03-31", 4)]
    [InlineData("When", "2001.07 2001.08 2001.09 2001.1 2001.11 2001.12 2002.01 2002.02", "2001-07-31", 12)]
    public void AYearWithDecimalsIsReadAsItsColumnShows(string heading, string dates, string first, int periods)
    {
        string[] cells = dates.Split(' ');
        ScenarioData data = Read(Lines($"{heading};A", cells.Length, t => $"{cells[^(t + 1)]};{200 - t}"));
        Assert.Equal((first, periods), (data.First, data.PeriodsPerYear));
        Assert.All(Returns(data, "A"), value => Assert.True(value > 0));
        Mentions(Assert.Single(data.Notices), "the dates were read as");
    }

    [Theory]
    [InlineData("2001.01 2001.02 2001.03 2001.04 2001.05 2001.06 2001.07 2001.08 2001.09")]
    [InlineData("100000 190123 280456 371789 460012 551345 640678 731901 820234")]
    public void PricesThatLookLikeDatesStayPrices(string prices)
    {
        string[] cells = prices.Split(' ');
        ScenarioData data = Read(Lines("Fund,B", cells.Length, t => Invariant($"{cells[t]},{Price(t)}")));
        Assert.Equal(["Fund", "B"], data.Scenarios.Assets);
    }

    [Theory]
    [InlineData("20,240,1{0:00}", "2024-01-08")]
    [InlineData("20.240.1{0:00},00", "2024-01-08")]
    [InlineData("20 240 1{0:00}", "2024-01-08")]
    [InlineData("45,3{0:00}", "2024-01-17")]
    public void DatesWithThousandsMarksAreDates(string pattern, string first)
    {
        string Date(int t) => string.Format(CultureInfo.InvariantCulture, pattern, 12 - t);
        ScenarioData data = Read(Lines("date;ticker;close", 5, t => $"{Date(t)};A;{110 - t}|{Date(t)};B;{50 - t}"));
        Assert.Equal(first, data.First);
        Close.To(1.0 / 106, Returns(data, "A")[0], 1e-12);
    }

    [Fact]
    public void MonthsWithBothDigitsNeedNoNotice() =>
        Assert.Empty(Read(Lines("Date,A", 12, t => Invariant($"2001.{t + 1:00},{Price(t)}"))).Notices);

    [Fact]
    public void NumbersUnderADateHeadingThatAreNoDatesArePointedOut() =>
        Notes(Read(Lines("Date,A", 10, t => Invariant($"{738_900 + t},{Price(t)}"))), "'738900' are no dates");

    [Theory]
    [InlineData(0, 1, "12345", "Z")]
    [InlineData(1, 2, "12345", "unix")]
    [InlineData(1, 2, "12345", "")]
    [InlineData(1, 2, "0123456", "Z")]
    [InlineData(0, 1, "0123456", "+00:00")]
    [InlineData(2, 3, "01234", "Z")]
    [InlineData(3, 3, "01234", "unix")]
    [InlineData(5.5, 5.5, "12345", "Z")]
    [InlineData(8, 8, "12345", "unix")]
    [InlineData(9, 9, "12345", "Z")]
    [InlineData(9, 9, "1", "Z")]
    [InlineData(11, 10, "12345", "Z")]
    [InlineData(13, 12, "12345", "Z")]
    [InlineData(0, 0, "12345", "-05:00")]
    [InlineData(-5, -4, "12345", "-08:00")]
    public void LocalMidnightBelongsToItsOwnDay(double winter, double summer, string week, string clock)
    {
        DateTime[] days = Days(week);
        ScenarioData data = Read(Stamped(days, day => -(day.Month > 3 ? summer : winter), clock));
        Assert.Equal(days.Skip(1).Select(Iso), data.Scenarios.Labels);
        Mentions(Assert.Single(data.Notices), "taken as midnight");
    }

    [Theory]
    [InlineData(5, 4, "12345", "Z")]
    [InlineData(16, 16, "12345", "")]
    [InlineData(21, 20, "12345", "Z")]
    [InlineData(22, 21, "12345", "unix")]
    [InlineData(21, 21, "5", "Z")]
    [InlineData(23.99, 23.99, "0123456", "Z")]
    [InlineData(16, 16, "0123456", "")]
    [InlineData(12, 12, "01234", "+03:00")]
    [InlineData(15.25, 14.25, "01234", "Z")]
    public void ClosingTimesAreNotMoved(double winter, double summer, string week, string clock)
    {
        DateTime[] days = Days(week);
        ScenarioData data = Read(Stamped(days, day => day.Month > 3 ? summer : winter, clock));
        Assert.Equal(days.Skip(1).Select(Iso), data.Scenarios.Labels);
        Assert.Empty(data.Notices);
    }

    [Theory]
    [InlineData(16, "0123456", "Z")]
    [InlineData(12, "01234", "Z")]
    [InlineData(15, "01234", "")]
    public void AStampThatCouldBeEitherIsKeptWithANotice(double hour, string week, string clock)
    {
        DateTime[] days = Days(week);
        ScenarioData data = Read(Stamped(days, _ => hour, clock));
        Assert.Equal(Iso(days[0]), data.First);
        Mentions(Assert.Single(data.Notices), "taken as a closing time", "a day early");
    }

    [Fact]
    public void MonthsThatStartAtLocalMidnightKeepTheirMonth()
    {
        DateTime[] months = [.. Enumerable.Range(0, 12).Select(new DateTime(2023, 1, 1).AddMonths)];
        Assert.Equal("2023-01-01", Read(Stamped(months, _ => -9, "Z")).First);
        Assert.Equal("2022-12-31", Read(Stamped(months, _ => -3, "Z")).First);
    }

    [Fact]
    public void TwoMarketsInOneTableEachKeepTheirClock()
    {
        DateTime[] days = Days("12345");
        string Rows(int t) => Invariant($"{days[t].AddHours(-1):s}Z,{Price(t)},|{days[t].AddHours(21):s}Z,,{Price(t)}");
        ScenarioData data = Read(Lines("Date,Berlin,NewYork", days.Length, Rows));
        Assert.Equal(days.Skip(1).Select(Iso), data.Scenarios.Labels);
        Assert.Equal(Returns(data, "Berlin"), Returns(data, "NewYork"));
    }

    // The days of the week are digits, from 0 for Sunday. The clocks change on 1 April.
    private static DateTime[] Days(string week) =>
        [
            .. Enumerable
                .Range(0, 70)
                .Select(t => new DateTime(2024, 3, 3).AddDays(t))
                .Where(day => week.Contains($"{(int)day.DayOfWeek}")),
        ];

    private static string Iso(DateTime day) => $"{DateOnly.FromDateTime(day):O}";

    // Each day is stamped so many hours after its start in UTC, and written by a clock.
    private static string Stamped(DateTime[] days, Func<DateTime, double> hours, string clock)
    {
        string Write(DateTime utc) =>
            clock switch
            {
                "unix" => Invariant($"{(utc - DateTime.UnixEpoch).TotalSeconds}"),
                "" or "Z" => $"{utc:s}{clock}",
                _ => $"{utc.AddHours(int.Parse(clock[..3], CultureInfo.InvariantCulture)):s}{clock}",
            };
        return Lines("Date,A", days.Length, t => Invariant($"{Write(days[t].AddHours(hours(days[t])))},{Price(t)}"));
    }
}
