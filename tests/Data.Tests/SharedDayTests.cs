using System.Globalization;

namespace PortfolioOpt.Data.Tests;

/// <summary>Assets with different calendars, and prices of 0.</summary>
public class SharedDayTests
{
    [Fact]
    public void AWeeklySeriesBesideDailyOnesGetsTheFlagThatKeepsIt()
    {
        string text = Daily("A,B,Weekly", 60, t => $"{Price(t)},{Price(t + 1)},{(t % 5 == 4 ? Price(t) : null)}");

        Notes(Read(text), "'Weekly'", "give --frequency weekly");
        Assert.Equal(3, Read(text, new ReadOptions { Frequency = Frequency.Weekly }).Scenarios.Assets.Count);
    }

    [Theory]
    [InlineData(DataKind.Prices, DayOfWeek.Saturday, DayOfWeek.Sunday)]
    [InlineData(DataKind.Prices, DayOfWeek.Friday, DayOfWeek.Saturday)]
    [InlineData(DataKind.Returns, DayOfWeek.Saturday, DayOfWeek.Sunday)]
    public void ACoinAndItsListedTrackerMoveAlike(DataKind kind, DayOfWeek rest, DayOfWeek otherRest)
    {
        bool IsOpen(int t) => Day(t).DayOfWeek != rest && Day(t).DayOfWeek != otherRest && t % 23 != 22;
        string text = Twins(kind, 200, Day, _ => true, IsOpen);
        ScenarioData data = Read(text);
        Same(Returns(data, "A"), Returns(data, "B"));
        Assert.Equal(Enumerable.Range(1, 199).Count(IsOpen), data.Scenarios.Count);
        Notes(data, $"{rest}s, {otherRest}s", "'B'");

        ReturnHistory history = HistoryFile.Read("-", Piped(Bytes(text))).History;
        Assert.DoesNotContain(history.Labels, day =>
            DateOnly.Parse(day, CultureInfo.InvariantCulture).DayOfWeek == rest
        );
    }

    [Theory]
    [InlineData(DataKind.Prices, 14)]
    [InlineData(DataKind.Returns, 14)]
    [InlineData(DataKind.Returns, 40)]
    public void TwoListingsWithTheirOwnHolidaysMoveAlike(DataKind kind, int every)
    {
        ScenarioData data = Read(Twins(kind, 250, Weekday, t => t % 31 != 30, t => t % every != 5));
        Same(Returns(data, "A"), Returns(data, "B"));
        int days = Weekday(249).DayNumber - Weekday(0).DayNumber;
        int steps = data.Scenarios.Count;

        // The first row of a file of returns starts no step.
        double year = kind == DataKind.Prices ? 365.25 * steps / days : 365.25 * (steps - 1) / (days - 1);
        Notes(data, $"share about {year:F0} dates a year");
        Assert.Equal((int)Math.Round(year), data.PeriodsPerYear);
        Assert.Equal(Enumerable.Range(1, 249).Count(t => t % 31 != 30 && t % every != 5), data.Scenarios.Count);
    }

    [Fact]
    public void AnAssetThatSeldomTradesOrIsNewCostsNoDates()
    {
        void LeavesOutB(Func<int, DateOnly> day, Func<int, bool> hasPrice)
        {
            ScenarioData data = Read(Twins(DataKind.Prices, 250, day, _ => true, hasPrice));
            Assert.Equal(("A", 249), (Assert.Single(data.Scenarios.Assets), data.Scenarios.Count));
        }

        LeavesOutB(Weekday, t => t % 4 != 1);
        LeavesOutB(Weekday, t => t is < 100 or > 120);
        LeavesOutB(Day, t => t % 7 == 4);
        LeavesOutB(Day, t => t > 200 && t % 7 < 5);
    }

    [Fact]
    public void ACoinsLastMoveOnAWeekendIsKept()
    {
        string Stock(int t) => t % 7 < 5 ? $"{100 + t}" : "";
        string Coin(int t) => t < 40 ? $"{200 + t}" : "2.39";
        string text = Lines("Date,Stock,Coin", 60, t => $"{Day(t):O},{Stock(t)},{(t > 40 ? "" : Coin(t))}");
        ReturnHistory history = HistoryFile.Read("-", Piped(Bytes(text))).History;
        Close.To(-0.99, history.ReturnsOf(1).ToArray().Last(double.IsFinite), 1e-12);
    }

    [Theory]
    [InlineData("")]
    [InlineData("0")]
    public void ALastPriceOfZeroLosesEverythingEvenOnAnothersHoliday(string afterwards)
    {
        object Failing(int t) =>
            t switch
            {
                < 30 => Price(t),
                30 => 0,
                _ => afterwards,
            };
        string text = Daily("A,B", 60, t => $"{(t == 30 ? null : Price(t))},{Failing(t)}");
        ScenarioData data = Read(text);
        Assert.Equal([-1, .. new double[28]], Returns(data, "B")[29..]);
        Notes(data, "line 32", "loss of 100%");
        Assert.Equal(-1, Returns(Read(text, new() { Frequency = Frequency.Weekly }), "B").Min());

        double[] kept = HistoryFile.Read("-", Piped(Bytes(text))).History.ReturnsOf(1).ToArray();
        Assert.Equal([-1, .. Enumerable.Repeat(double.NaN, 29)], kept[29..]);
    }

    [Fact]
    public void AZeroThatStandsForAMissingPriceIsNoLoss()
    {
        static string Zeros(Func<int, bool> ofA, Func<int, bool> ofB) =>
            Daily("A,B", 60, t => $"{(ofA(t) ? 0 : Price(t))},{(ofB(t) ? 0 : Price(t))}");
        static void LosesNothing(string text, ReadOptions options = null)
        {
            ScenarioData data = Read(text, options);
            Assert.All(data.Scenarios.Assets, asset => Assert.True(Returns(data, asset).Min() > 0));
            Notes(data, "prices of 0 as missing");
        }

        Refused(() => Read(Zeros(_ => false, t => t == 20)), "line 22", "--missing drop-dates");
        LosesNothing(Zeros(_ => false, t => t == 20), new() { Missing = MissingPolicy.DropDates });
        LosesNothing(Zeros(t => t == 9, t => t == 20));
        LosesNothing(Zeros(t => t == 9, t => t == 20), new() { To = Weekday(20) });
        LosesNothing(Zeros(_ => false, t => t < 25));
        LosesNothing(Zeros(_ => false, t => t is 20 or 59));
        LosesNothing(Zeros(t => t == 59, t => t == 59));

        string unclear = Zeros(_ => false, t => t is 20 or > 55);
        Refused(() => Read(unclear), "line 58", "loss of 100%", "--missing");
        LosesNothing(unclear, new() { Missing = MissingPolicy.DropDates });
    }

    private static DateOnly Day(int t) => new DateOnly(2024, 1, 1).AddDays(t);

    // One price on two calendars. A return is from the calendar's own day before.
    private static string Twins(DataKind kind, int rows, Func<int, DateOnly> day, Func<int, bool> a, Func<int, bool> b)
    {
        static double Level(int t) => 100 + (10 * Math.Sin(t / 9.0)) + (t % 3);
        string Cell(int t, Func<int, bool> isOpen)
        {
            int before = Enumerable.Range(0, t).LastOrDefault(isOpen);
            double value = kind == DataKind.Prices ? Level(t) : (Level(t) / Level(before)) - 1;
            return isOpen(t) ? value.ToString(CultureInfo.InvariantCulture) : "";
        }

        int first = kind == DataKind.Prices ? 0 : 1;
        return Lines("Date,A,B", rows - first, t => $"{day(t + first):O},{Cell(t + first, a)},{Cell(t + first, b)}");
    }
}
