using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>
/// Gives their own day back to bars that were stamped at local midnight and saved in another zone, mostly UTC: Monday
/// in Berlin is then Sunday 23:00. The weekdays tell such stamps from closing times, since markets rest on known days.
/// </summary>
internal sealed class MidnightStamps(RowKeys keys, DateTime[] days)
{
    // The share of stamps that must be some zone's midnight. A last row may carry the time of the download.
    private const double UsualShare = 0.8;

    // With this share of distinct days, all series of a table keep one clock.
    private const double OneClockShare = 0.95;

    // A country's midnight moves by up to this many hours, with summer time and changes of zone.
    private const double MostDrift = 3;

    // Zones run up to this many hours ahead of UTC.
    private const double FarthestEast = 13;

    // Markets that trade from Sunday to Thursday are at least 2 hours ahead of UTC, and have closed by 18:00.
    private const int SundayMarketOffset = 120;
    private const double SundayMarketClose = 18;

    private const int FewestToDoubt = 5;
    private const int FewestMonths = 8;

    // All hours below are in UTC. Midnight in Newfoundland, India, Nepal, Myanmar, Afghanistan and Iran:
    private static readonly double[] OddMidnights = [2.5, 3.5, 17.5, 18.25, 18.5, 19.5, 20.5];

    // Hours that only midnight explains: UTC itself, London, central Europe, India, Sydney and Auckland.
    private static readonly double[][] SureMidnights =
    [
        [0],
        [0, 23],
        [22, 23],
        [18.5],
        [13, 14],
        [11, 12],
    ];

    // Hours that fit a close in the Gulf, Riyadh or Tel Aviv as well as midnight anywhere.
    private static readonly double[][] SundayMarketCloses =
    [
        [11],
        [12],
        [14, 15],
    ];

    // The closes of London and New York.
    private static readonly double[] WesternCloses = [16, 17, 20, 21];

    private readonly List<WrittenDate> dates = keys.Dates;

    private enum Verdict
    {
        NoEvidence,
        ClosingTime,
        Midnight,
        Doubtful,
    }

    /// <summary>The day of each slot.</summary>
    public DateTime[] LocalDays(Series[] series, ReadContext context)
    {
        IEnumerable<int> all = Enumerable.Range(0, days.Length);
        if (!all.Any(WouldMove))
        {
            return days;
        }

        bool hasOneClock = days.Distinct().Count() >= OneClockShare * days.Length;
        int[] SlotsOf(Series one) => [.. all.Where(slot => !double.IsNaN(one.Values[slot]))];
        IEnumerable<int[]> clocks = hasOneClock
            ?
            [
                [.. all],
            ]
            : series.Select(SlotsOf);
        ILookup<Verdict, int[]> verdicts = clocks.ToLookup(Judge);
        int[] Stamps(Verdict verdict) => [.. verdicts[verdict].SelectMany(slots => slots).Distinct().Where(WouldMove)];
        int[] moved = Stamps(Verdict.Midnight);
        RequireOneMeaning([.. moved.Intersect(Stamps(Verdict.ClosingTime))]);
        Report(moved, doubtful: [.. Stamps(Verdict.Doubtful).Except(moved)], context);
        DateTime[] local = [.. days];
        Array.ForEach(moved, slot => local[slot] = LocalDay(slot));
        return local;
    }

    private static bool IsOneOf(double[][] sets, double[] hours) => sets.Any(set => set.SequenceEqual(hours));

    private static bool IsMonthEnd(DateTime day) => day.AddDays(1).Day == 1;

    private DateTime Utc(int slot) => dates[slot].InUtc(days[slot]);

    private double Hour(int slot) => Utc(slot).TimeOfDay.TotalHours;

    private bool CouldBeMidnight(int slot) => double.IsInteger(Hour(slot)) || OddMidnights.Contains(Hour(slot));

    // The day that begins at a stamp, if that is midnight somewhere.
    private DateTime LocalDay(int slot) =>
        dates[slot].Time == TimeSpan.Zero ? days[slot] : Utc(slot).AddHours(FarthestEast).Date;

    private bool WouldMove(int slot) => LocalDay(slot) != days[slot] && CouldBeMidnight(slot);

    private Verdict Judge(int[] slots)
    {
        int[] stamps = Array.FindAll(slots, CouldBeMidnight);
        if (stamps.Length < UsualShare * slots.Length || !stamps.Any(WouldMove))
        {
            return Verdict.NoEvidence;
        }

        double[] hours = [.. stamps.Select(Hour).Distinct().Order()];
        double[] fromFarEast = Array.ConvertAll(hours, hour => (hour + FarthestEast) % 24);
        if (fromFarEast.Max() - fromFarEast.Min() > MostDrift)
        {
            return Verdict.NoEvidence;
        }

        DateTime[] written = [.. stamps.Select(slot => days[slot]).Order()];
        DateTime[] local = [.. stamps.Select(LocalDay).Order()];
        Verdict? byCalendar =
            Calendar.FrequencyOf(local) >= Frequency.Monthly
                ? ByDayOfMonth(written, local, hours)
                : ByWeekday(written, local, stamps, hours);
        return byCalendar ?? ByClock(stamps, hours);
    }

    private static Verdict? ByDayOfMonth(DateTime[] written, DateTime[] local, double[] hours)
    {
        if (local.All(IsMonthEnd))
        {
            return Verdict.Midnight;
        }

        if (local.All(day => day.Day == 1))
        {
            return hours.Intersect(WesternCloses).Any() ? null : Verdict.Midnight;
        }

        if (written.All(day => day.Day == 1) || !written.Any(Calendar.IsWeekend))
        {
            return Verdict.ClosingTime;
        }

        return local.Length >= FewestMonths && !local.Any(Calendar.IsWeekend) ? Verdict.Midnight : null;
    }

    private Verdict? ByWeekday(DateTime[] written, DateTime[] local, int[] stamps, double[] hours)
    {
        int asWritten = TradingWeek.Rarity(written);
        int asLocal = TradingWeek.Rarity(local);
        if (asWritten == asLocal)
        {
            return null;
        }

        if (asWritten < asLocal)
        {
            return Verdict.ClosingTime;
        }

        bool mayBeSundayMarket =
            asWritten == TradingWeek.SundayToThursday
            && stamps.All(slot => dates[slot].Time.TotalHours <= SundayMarketClose);
        return mayBeSundayMarket ? OfSundayToThursday(stamps, hours) : Verdict.Midnight;
    }

    // Sunday to Thursday at 15:00 is midnight in Tokyo if the clock is UTC, and the close in Riyadh if it is local.
    private Verdict OfSundayToThursday(int[] stamps, double[] hours)
    {
        if (stamps.All(slot => dates[slot].Offset >= SundayMarketOffset))
        {
            return Verdict.ClosingTime;
        }

        bool isClear = dates[stamps[0]].HasZone ? !IsOneOf(SundayMarketCloses, hours) : IsOneOf(SureMidnights, hours);
        return isClear ? Verdict.Midnight : Verdict.Doubtful;
    }

    // For dates that fit both days, as those of a market that never rests do.
    private Verdict ByClock(int[] stamps, double[] hours)
    {
        WrittenDate first = dates[stamps[0]];
        bool isTelling = first.HasZone || hours.Length > 1;
        if (stamps.Length < FewestToDoubt || !isTelling)
        {
            return Verdict.NoEvidence;
        }

        if (IsOneOf(SureMidnights, hours))
        {
            return Verdict.Midnight;
        }

        return stamps.All(slot => dates[slot].Offset == 0) ? Verdict.Doubtful : Verdict.NoEvidence;
    }

    private void RequireOneMeaning(int[] contested)
    {
        if (contested is [int slot, ..])
        {
            throw new InputException(
                $"{keys.Cite(slot)} is local midnight for one asset and a closing time for another. "
                    + "Put the two in files of their own, or write the dates without times."
            );
        }
    }

    private void Report(int[] moved, int[] doubtful, ReadContext context)
    {
        if (moved is [int first, ..])
        {
            context.Notices.Add(
                $"{keys.Cite(first)} was taken as midnight in the market's own zone, so it is "
                    + $"{MessageText.Date(LocalDay(first))}, and the other dates were moved likewise. "
                    + "If these are closing times, write the dates without them."
            );
        }

        if (doubtful is [int slot, ..])
        {
            context.Notices.Add(
                $"{keys.Cite(slot)} was taken as a closing time on {MessageText.Date(days[slot])}. "
                    + "If it is local midnight saved in UTC, each date is a day early beside other markets: "
                    + "write the local dates instead."
            );
        }
    }
}
