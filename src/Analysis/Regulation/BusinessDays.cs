using System.Globalization;

namespace PortfolioOpt.Analysis.Regulation;

/// <summary>
/// The daily returns that the rules count. A history of calendar days repeats Friday's price on the weekend, and those
/// zeros would push real losses out of the year and dilute its tail.
/// </summary>
internal sealed class BusinessDays
{
    private const int DaysPerWeek = 7;

    // A fund may be valued on a weekend that ends a month, so a few weekend rows do move. Those are kept.
    private const double StillShare = 0.9;

    // With fewer rows, a day of the week may stand still by chance.
    private const int FewestWeeks = 8;

    private BusinessDays(Outcomes all, int[] rows, int restDays)
    {
        Rows = rows;
        RestDays = restDays;
        Returns = rows.Length == all.Count ? all : new Outcomes([.. rows.Select(row => all.Values[row])]);
    }

    public Outcomes Returns { get; }

    /// <summary>The index that each of the <see cref="Returns"/> has in the whole history.</summary>
    public int[] Rows { get; }

    /// <summary>The days of the week that were left out: 0, 1 or 2.</summary>
    public int RestDays { get; }

    /// <param name="returns">Daily returns, oldest first.</param>
    /// <param name="labelOf">The date of a row. Without dates, the rows are taken as consecutive days.</param>
    public static BusinessDays Of(Outcomes returns, Func<int, string>? labelOf = null)
    {
        ArgumentNullException.ThrowIfNull(returns);
        int[] rows = [.. Enumerable.Range(0, returns.Count)];
        int[] weekdays = Array.ConvertAll(rows, row => WeekdayOf(labelOf?.Invoke(row)) ?? (row % DaysPerWeek));
        bool IsZero(int row) => returns.Values[row] == 0;
        IGrouping<int, int>[] days = [.. rows.GroupBy(row => weekdays[row]).Where(day => day.Count() >= FewestWeeks)];
        int[] still = [.. days.Where(day => day.Count(IsZero) >= StillShare * day.Count()).Select(day => day.Key)];
        bool hasWeekend = returns.IsSample && still.Length is 1 or 2 && days.Length - still.Length >= 5;
        return hasWeekend
            ? new(returns, Array.FindAll(rows, row => !IsZero(row) || !still.Contains(weekdays[row])), still.Length)
            : new(returns, rows, restDays: 0);
    }

    /// <summary>The index among the <see cref="Returns"/> of a row of the whole history, or of the next one.</summary>
    public int IndexOf(int row) => row < 0 ? row : Rows.Count(each => each < row);

    private static int? WeekdayOf(string? label) =>
        DateOnly.TryParseExact(label, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day)
            ? (int)day.DayOfWeek
            : null;
}
