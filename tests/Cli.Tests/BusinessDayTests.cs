using System.Text.Json;
using static System.FormattableString;

namespace PortfolioOpt.Cli.Tests;

public class BusinessDayTests : FileTests
{
    [Fact]
    public void EachAssetCountsItsOwnBusinessDaysAndSaysSo()
    {
        // A fund that rests on Friday and Saturday, beside a coin. One date is absent.
        double[] x = Market.Random(1, rows: 500).Columns[0];
        int[] rows = [.. Enumerable.Range(0, 500).Where(t => t != 300)];
        static DateOnly Day(int t) => new DateOnly(2020, 1, 1).AddDays(t);
        static bool Trades(int t) => Day(t).DayOfWeek < DayOfWeek.Friday;
        IEnumerable<string> lines = rows.Select(t => Invariant($"{Day(t):O},{(Trades(t) ? x[t] : 0)},{x[t]}\n"));
        JsonElement result = Portopt.RunJson("ucits", Write("days.csv", "Date,Fund,Coin\n" + string.Concat(lines)));

        double Var(IEnumerable<int> days) => -Math.Sqrt(20) * days.TakeLast(250).Select(t => x[t]).Order().ElementAt(2);
        Close.To(Var(rows.Where(Trades)), result.Items("rows")[0].Number("var"), 1e-12);
        Close.To(Var(rows), result.Items("rows")[1].Number("var"), 1e-12);
        Assert.Contains(result.Strings("notes"), note => note.Contains("Left out the weekends of 'Fund',"));
        Assert.Contains(result.Strings("notes"), note => note.Contains("'Coin' have 7 days a week"));
    }
}
