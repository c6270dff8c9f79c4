using static System.FormattableString;

namespace PortfolioOpt.Data.Tests;

/// <summary>Trading weeks, bars dated by their first day, and rows for the day of the download.</summary>
public class CalendarTests
{
    private const string MondayToFriday = "12345";
    private const string SundayToThursday = "01234";

    private static readonly DateOnly Start = new(2022, 1, 2);

    [Theory]
    [InlineData(MondayToFriday, 252)]
    [InlineData(SundayToThursday, 252)]
    [InlineData("012345", 312)]
    [InlineData("123456", 312)]
    [InlineData("0123456", 365)]
    public void TheYearFollowsTheWeekThatTheDataHave(string week, int periods)
    {
        ScenarioData data = Read(Wide(Days(week, 140)));
        Assert.Equal(periods, data.PeriodsPerYear);
        Assert.Empty(data.Notices);
    }

    [Fact]
    public void StrayWeekendRowsAndAChangeOfWeekMakeNoSixthDay()
    {
        DateOnly[] strays = [.. Days(MondayToFriday, 140), .. Days("6", 35), .. Days("0", 14)];
        Assert.Equal(252, Read(Wide(strays)).PeriodsPerYear);
        DateOnly[] changed = [.. Days(SundayToThursday, 140), .. Days(MondayToFriday, 280).Skip(100)];
        Assert.Equal(252, Read(Wide(changed)).PeriodsPerYear);
    }

    [Theory]
    [InlineData(SundayToThursday, DayOfWeek.Thursday)]
    [InlineData("012345", DayOfWeek.Friday)]
    [InlineData("60123", DayOfWeek.Wednesday)]
    [InlineData("0123456", DayOfWeek.Sunday)]
    public void AWeekEndsWhereItsMarketRests(string week, DayOfWeek close)
    {
        DateOnly[] days = Days(week, 140);
        DateOnly[] closes = Array.FindAll(days, day => day.DayOfWeek == close);
        ScenarioData data = Read(Wide(days.Where(day => day <= closes[^1])), new() { Frequency = Frequency.Weekly });
        Same(ReturnsOver(closes), Returns(data, "A"));
        Assert.Empty(data.Notices);
    }

    [Theory]
    [InlineData(MondayToFriday, 5, -5, "first")]
    [InlineData(MondayToFriday, 5, -4, "first")]
    [InlineData(MondayToFriday, 5, 2, "last")]
    [InlineData(MondayToFriday, 1, 0, "last")]
    [InlineData(SundayToThursday, 4, -4, "first")]
    [InlineData(SundayToThursday, 4, -3, "first")]
    [InlineData("0123456", 6, -6, "first")]
    [InlineData("0123456", 0, -6, "first")]
    [InlineData("0123456", 0, 0, "last")]
    public void WeeklyBarsLineUpWithDailyData(string week, int closingDay, int shift, string datedBy)
    {
        DateOnly[] days = Days(week, 280);
        DateOnly[] closes = Array.FindAll(days, day => (int)day.DayOfWeek == closingDay);
        string text = Long([.. Rows("Daily", days), .. Rows("Weekly", closes, day => day.AddDays(shift))]);
        ScenarioData data = Read(text, new() { Missing = MissingPolicy.DropDates });
        Same(ReturnsOver(closes), Returns(data, "Daily"));
        Same(ReturnsOver(closes), Returns(data, "Weekly"));
        Notes(data, $"'Weekly' were taken as dated by their {datedBy} day", "--dated-by");
    }

    [Fact]
    public void WeeksOfThreeDatingsAreOneCalendar()
    {
        DateOnly[] fridays = Days("5", 280);
        string text = Long([
            .. Rows("Sun", fridays, day => day.AddDays(-5)),
            .. Rows("Mon", fridays, day => day.AddDays(-4)),
            .. Rows("Fri", fridays),
        ]);
        ScenarioData data = Read(text);
        Assert.All(["Sun", "Mon", "Fri"], name => Same(ReturnsOver(fridays), Returns(data, name)));
        Assert.DoesNotContain(data.Notices, notice => notice.Contains("Skipped"));
    }

    [Theory]
    [InlineData(-5, null, "2022-01-07")]
    [InlineData(2, null, "2022-01-07")]
    [InlineData(2, DatedBy.FirstDay, "2022-01-14")]
    public void UnrelatedWeeksGoByTheirSpanOrTheSetting(int shift, DatedBy? datedBy, string first)
    {
        string weekly = string.Join('|', Days("5", 140).Select(day => $"{day.AddDays(shift):O},Cash,100"));
        string text = Long([.. Rows("Daily", Days(MondayToFriday, 140)), weekly]);
        Assert.Equal(first, Read(text, new() { Missing = MissingPolicy.DropDates, DatedBy = datedBy }).First);
    }

    [Fact]
    public void MonthsDatedByTheirFirstDayMeetThoseDatedByTheirLast()
    {
        DateOnly[] ends =
        [
            .. Days(MondayToFriday, 729).GroupBy(day => (day.Year, day.Month)).Select(each => each.Max()),
        ];
        string text = Long([.. Rows("First", ends, day => new(day.Year, day.Month, 1)), .. Rows("Last", ends)]);
        ScenarioData data = Read(text);
        Same(ReturnsOver(ends), Returns(data, "First"));
        Same(ReturnsOver(ends), Returns(data, "Last"));
    }

    [Fact]
    public void AMonthThatIsNotOverEndsWithTheDailyData()
    {
        DateOnly[] days = Days(MondayToFriday, 350);
        DateOnly[] ends = [.. days.GroupBy(day => day.Month).Select(month => month.Max())];
        string text = Long([.. Rows("Monthly", ends, day => new(day.Year, day.Month, 1)), .. Rows("Daily", days)]);
        ScenarioData data = Read(text, new() { Frequency = Frequency.Monthly });
        Assert.Equal("2022-12-16", data.Last);
        Same(ReturnsOver(ends), Returns(data, "Monthly"));
        Notes(data, "last monthly return covers only part");
    }

    [Fact]
    public void BarsOfOneDatingKeepTheirDates()
    {
        ScenarioData data = Read(Wide(Days("0", 140)));
        Assert.Equal("2022-01-02", data.First);
        Assert.Empty(data.Notices);
    }

    [Theory]
    [InlineData("2023-01-01", 1, "2023-12-28", true)]
    [InlineData("2023-01-01", 1, "2024-01-03", true)]
    [InlineData("2023-01-01", 1, "2024-01-01", false)]
    [InlineData("2023-01-31", 1, "2024-01-26", true)]
    [InlineData("2023-01-31", 1, "2024-01-29", false)]
    [InlineData("2023-01-15", 1, "2023-12-21", true)]
    [InlineData("2023-01-15", 1, "2024-01-16", false)]
    [InlineData("2021-03-31", 3, "2024-02-14", true)]
    [InlineData("2021-03-31", 3, "2024-03-28", false)]
    [InlineData("2023-01-01", 0, "2023-03-24", true)]
    [InlineData("2023-01-02", 0, "2023-03-23", true)]
    [InlineData("2023-01-02", 0, "2023-03-28", false)]
    [InlineData("2023-01-06", 0, "2023-03-29", true)]
    [InlineData("2023-01-06", 0, "2023-03-30", false)]
    public void ARowForTheDayOfTheDownloadIsNoPeriod(string first, int months, string last, bool isLeftOut)
    {
        var start = DateOnly.ParseExact(first, "O");
        DateOnly Regular(int t) => months > 0 ? start.AddMonths(months * t) : start.AddDays(7 * t);
        DateOnly[] days = [.. Enumerable.Range(0, 12).Select(Regular), DateOnly.ParseExact(last, "O")];
        foreach (ScenarioData data in new[] { Read(Wide(days)), Read(Wide(days.Reverse())) })
        {
            Same(ReturnsOver(isLeftOut ? days[..^1] : days), Returns(data, "A"));
            Assert.Equal(isLeftOut, data.Notices.Any(notice => notice.Contains($"left out {last}")));
        }
    }

    [Fact]
    public void WeekendsThatAreCarriedForwardAreNamed()
    {
        double Carried(DateOnly day) => PriceOn(Days(MondayToFriday, 70).Last(each => each <= day));
        DateOnly[] days = Days("0123456", 70)[1..];
        string text = Lines("Date,Fund,Coin", 69, t => Invariant($"{days[t]:O},{Carried(days[t])},{PriceOn(days[t])}"));
        Mentions(Assert.Single(Read(text).Notices), "weekends of 'Fund' are carried forward", "365 a year");
    }

    // The days of the week are digits, from 0 for Sunday.
    private static DateOnly[] Days(string week, int span) =>
        [.. Enumerable.Range(0, span).Select(Start.AddDays).Where(day => week.Contains($"{(int)day.DayOfWeek}"))];

    // A random walk.
    private static double PriceOn(DateOnly day)
    {
        var random = new Random(1);
        int steps = day.DayNumber - new DateOnly(2021, 1, 1).DayNumber;
        return 100 * Math.Exp(Enumerable.Range(0, steps).Sum(_ => 0.02 * (random.NextDouble() - 0.5)));
    }

    private static double[] ReturnsOver(DateOnly[] days) =>
        [.. days.Zip(days.Skip(1), (before, after) => (PriceOn(after) / PriceOn(before)) - 1)];

    private static string Wide(IEnumerable<DateOnly> days) =>
        string.Join('|', days.Select(day => Invariant($"{day:O},{PriceOn(day)}")).Prepend("Date,A"));

    private static IEnumerable<string> Rows(string name, DateOnly[] days, Func<DateOnly, DateOnly> label = null) =>
        days.Select(day => Invariant($"{label?.Invoke(day) ?? day:O},{name},{PriceOn(day)}"));

    private static string Long(string[] rows) => string.Join('|', rows.Prepend("date,ticker,close"));
}
