using System.Globalization;

namespace PortfolioOpt.Data.Tests;

// A row is given as a pattern: {d} is the date, {o}, {h}, {l} and {c} are the prices, and so on as in Bar.Write.
public class QuoteTests
{
    private const int Days = 40;

    [Theory]
    [InlineData("", "{d},{o},{h},{l},{c}")]
    [InlineData("", "{d},{c},{v},{l},{o},{h}")]
    [InlineData("", "{d},00:00,{o},{h},{l},{c},{v}")]
    [InlineData("", "{d},{o},{h},{l},{c},{v},{d} 23:59:59,{v}")]
    [InlineData("", "{d},{p},{o},{h},{l},{c},{m},{x}")]
    [InlineData("", "{o},{h},{l},{c}")]
    [InlineData("Date,a1,a2,a3,a4,a5,a6", "{d},{h},{c},{x},{o},{l},{v}")]
    [InlineData("Ngày,Lần cuối,Mở,Cao,Thấp,KL,% Thay đổi", "{d},{c},{o},{h},{l},1.2M,{x}%")]
    [InlineData("t,v,c,h,l,o", "{d},{v},{c},{h},{l},{o}")]
    [InlineData("Date,Price (Open),Price (High),Price (Low),Price (Close)", "{d},{o},{h},{l},{c}")]
    [InlineData("Date,Open,High,Low,Close,Change,Change %", "{d},{o},{h},{l},{c},{x},{x}%")]
    [InlineData("open_time,open,high,low,close,close_time,quote_volume", "{d},{o},{h},{l},{c},{d} 23:59:59,{v}")]
    [InlineData("Datum,Open,Hoog,Laag,Slot,Volume", "{d},{o},{h},{l},{c},{v}")]
    [InlineData("Tarih,Açılış,Yüksek,Düşük,Kapanış,Hacim", "{d},{o},{h},{l},{c},{v}")]
    [InlineData("Дата,Цена,Откр.,Макс.,Мин.,Объём", "{d},{c},{o},{h},{l},{v}")]
    [InlineData("날짜,종가,시가,고가,저가,거래량", "{d},{c},{o},{h},{l},{v}")]
    [InlineData("Datum,Öppning,Högsta,Lägsta,Stängningskurs", "{d},{o},{h},{l},{c}")]
    [InlineData("<DATE>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<TICKVOL>,<VOL>,<SPREAD>", "{d},{o},{h},{l},{c},{v},0,2")]
    [InlineData("Date,NAV,Total Net Assets (USD),Distribution", "{d},{c},{v},0")]
    [InlineData("Date,NAV,Parts émises", "{d},{c},{v}")]
    [InlineData("年月日,基準価額(円),純資産総額(百万円),分配金", "{d},{c},{v},")]
    [InlineData("Date,Fund,Shares in issue,Volume,Dividend", "{d},{c},{v},{v},0")]
    [InlineData("Date,NAV per share,Fund AUM (USD m),Distribution amount", "{d},{c},{p},")]
    [InlineData("", "{d},{c},{v}")]
    [InlineData("date,c,v", "{d},{c},{v}")]
    [InlineData("v,vw,o,c,h,l,t", "{v},{m},{o},{c},{h},{l},{u}")]
    public void OnlyTheCloseIsRead(string header, string pattern)
    {
        Bar[] bars = Bars(seed: 1);
        Same(ReturnsOf(bars, bar => bar.Close), OnlyAsset(Read(Text(header, pattern, bars))));
        if (pattern.Contains("{d}") || pattern.Contains("{u}"))
        {
            Same(ReturnsOf(bars, bar => bar.Close), OnlyAsset(Read(Text(header, pattern, Enumerable.Reverse(bars)))));
        }
    }

    [Theory]
    [InlineData("", "open")]
    [InlineData("", "2")]
    [InlineData("Date,a1,a2,a3,a4", "a1")]
    [InlineData("Date,o,h,l,c", "Open")]
    [InlineData("Data,Abertura,Máxima,Mínima,Fechamento", "open")]
    public void AnotherFieldCanBeChosen(string header, string field)
    {
        Bar[] bars = Bars(seed: 2);
        ScenarioData data = Read(Text(header, "{d},{o},{h},{l},{c}", bars), new() { Field = field });
        Same(ReturnsOf(bars, bar => bar.Open), OnlyAsset(data));
    }

    [Fact]
    public void AnAdjustedCloseIsPreferredAndReported()
    {
        Bar[] bars = [.. Bars(seed: 3).Select((bar, t) => bar with { Adjusted = bar.Close * (t < 20 ? 0.9 : 0.93) })];
        ScenarioData data = Read(Text("", "{d},{o},{h},{l},{c},{a},{v}", bars));
        Same(ReturnsOf(bars, bar => bar.Adjusted), OnlyAsset(data));
        Notes(data, "columns 2, 3, 4, 5", "only column 6 was read, as its adjusted close", "--field");
    }

    [Fact]
    public void AFewBadRowsDoNotHideAQuote()
    {
        Bar[] bars = Bars(seed: 4);
        bars[7] = bars[7] with { High = bars[7].Low };
        bars[20] = bars[20] with { Open = 0, High = 0, Low = 0 };
        Same(ReturnsOf(bars, bar => bar.Close), OnlyAsset(Read(Text("", "{d},{o},{h},{l},{c}", bars))));
    }

    [Theory]
    [InlineData("", 40, true)]
    [InlineData("", 40, false)]
    [InlineData("", 250, false)]
    [InlineData("k,d,a1,a2,a3,a4,a5", 150, false)]
    [InlineData("ticker,date,o,h,l,c,v", 250, false)]
    [InlineData("Ativo,Data,Abertura,Máxima,Mínima,Fechamento,Volume", 250, false)]
    public void ALongTableHasAQuoteForEachTicker(string header, int days, bool isByDate)
    {
        Bar[] first = Bars(seed: 5, days);
        Bar[] second = [.. Bars(seed: 6, days).Select(bar => bar with { Ticker = "BBB" })];
        IEnumerable<Bar> rows = first.Concat(second).OrderBy(bar => isByDate ? bar.Day : 0);
        ScenarioData data = Read(Text(header, "{n},{d},{o},{h},{l},{c},{v}", rows));
        Same(ReturnsOf(first, bar => bar.Close), Returns(data, "AAA"));
        Same(ReturnsOf(second, bar => bar.Close), Returns(data, "BBB"));
    }

    [Fact]
    public void AnOpenThatFollowsNoCloseIsRefusedUntilAFlagSettlesIt()
    {
        // Both scatter around the middle of the day's range.
        Bar Blurred(Bar bar, int t)
        {
            double side = t % 4 is 0 or 3 ? 0.1 : -0.1;
            return bar with
            {
                Open = bar.Close + side,
                Close = bar.Close - side,
                High = bar.Close + 1,
                Low = bar.Close - 1,
            };
        }

        Bar[] bars = [.. Bars(seed: 7).Select(Blurred)];
        string text = Text("", "{d},{o},{h},{l},{c}", bars);
        Refused(() => Read(text), "which is the close", "--field 2 or --field 5", "--assets");
        Same(ReturnsOf(bars, bar => bar.Close), OnlyAsset(Read(text, new() { Field = "5" })));
        Assert.Equal(2, Read(text, new() { Assets = ["Column 2", "Column 3"] }).Scenarios.Assets.Count);
    }

    [Fact]
    public void QuotesSideBySideAreRefused()
    {
        const string Prices = "{o},{h},{l},{c}";
        Bar[] first = Bars(seed: 8);
        Bar[] second = Bars(seed: 9);
        string text = Lines("Date,a1,a2,a3,a4,b1,b2,b3,b4", Days, t =>
            $"{first[t].Write("{d}," + Prices)},{second[t].Write(Prices)}"
        );
        Refused(() => Read(text), "2 assets", "--assets", "'a4'", "'b4'");
    }

    [Fact]
    public void TimesInAColumnOfTheirOwnAreNoTickers() =>
        Refused(
            () => Read(Lines("Date,Time,Close", 12, t => $"{Weekday(t / 4):O},1{t % 4}:00,{100 + t}")),
            "column 2",
            "a day has several rows"
        );

    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    [InlineData(60)]
    public void QuotesOfManyHistoriesAreNeverMisread(int days)
    {
        int read = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            Bar[] bars = Bars(seed, days);
            ScenarioData data = null;
            Exception refusal = Record.Exception(() => data = Read(Text("", "{d},{o},{h},{l},{c},{v}", bars)));
            if (refusal is null)
            {
                Same(ReturnsOf(bars, bar => bar.Close), OnlyAsset(data));
                read++;
            }
            else
            {
                Assert.Contains("--field", refusal.Message);
            }
        }

        Assert.InRange(read, 85, 100);
    }

    [Theory]
    [InlineData("", "{d},{o},{h},{l},{c}")]
    [InlineData("", "{d},{o},{h},{l},{c},{v}")]
    [InlineData("Date,a1,a2,a3,a4", "{d},{o},{h},{l},{c}")]
    [InlineData("Date,a1,a2,a3,a4,a5", "{d},{o},{h},{l},{c},{v}")]
    [InlineData("Date,a1,a2,a3,a4,a5,a6", "{d},{o},{h},{l},{c},{c},{v}")]
    public void AShortQuoteIsReadOrQuestionedAndItsFieldSettlesIt(string header, string pattern)
    {
        for (int seed = 0; seed < 120; seed++)
        {
            Bar[] bars = Bars(seed, days: 2 + (seed % 24));
            string text = Text(header, pattern, bars);
            ScenarioData data = null;
            Exception refusal = Record.Exception(() => data = Read(text));
            Assert.Contains("--field", refusal?.Message ?? string.Concat(data.Notices));
            Assert.True(refusal is not null || data.Scenarios.Assets.Count == 1 || !pattern.Contains("{v}"));

            var settled = new ReadOptions { Field = "5", Kind = DataKind.Prices };
            Same(ReturnsOf(bars, bar => bar.Close), OnlyAsset(Read(text, settled)));
        }
    }

    [Fact]
    public void AFewRowsOfAssetsAreQuestionedOnlyWhereTheyCouldBeAQuote()
    {
        string Assets(double apart) =>
            Daily("A,B,C,D", 5, t =>
                $"{Price(t)},{Price(t) + apart},{Price(t) + (2 * apart)},{Price(t) + (3 * apart)}"
            );
        Assert.Empty(Read(Assets(apart: 10)).Notices);

        ScenarioData data = Read(Assets(apart: 1));
        Assert.Equal(4, data.Scenarios.Assets.Count);
        Notes(data, "'A', 'B', 'C', 'D' were read as assets", "--field", "3 or 4", "--assets");
        Assert.Empty(Read(Assets(apart: 1), new() { Assets = ["A", "B", "C", "D"] }).Notices);
    }

    // The assets share most of their moves. The first and the last start outside the others, which start level.
    [Theory]
    [InlineData("A,B,C,D", 12, 0.03)]
    [InlineData("A,B,C,D", 30, 0.03)]
    [InlineData("A,B,C,D", 200, 0.1)]
    [InlineData("H,O,C,L", 30, 0.5)]
    [InlineData("A,B,C,D,E,F,G,H,I,J,K,L,M,N,O,P", 20, 0.03)]
    public void AssetsInOrderAreNoQuote(string names, int days, double lead)
    {
        int count = names.Split(',').Length;
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            double[] prices = [100 * (1 + lead), .. Enumerable.Repeat(100.0, count - 2), 100 * (1 - lead)];
            FormattableString Next(int t)
            {
                double market = Shock(random, 0.01);
                prices = Array.ConvertAll(prices, price => price * (1 + market + Shock(random, 0.005)));
                return $"{Cells(count, j => prices[j].ToString("F2", CultureInfo.InvariantCulture))}";
            }

            Assert.Equal(count, Read(Daily(names, days, Next)).Scenarios.Assets.Count);
        }
    }

    private static double Shock(Random random, double deviation) =>
        deviation * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    private static Bar[] Bars(int seed, int days = Days)
    {
        var random = new Random(seed);
        var bars = new Bar[days];
        double before = 50;
        for (int t = 0; t < days; t++)
        {
            double open = Math.Round(before * (1 + Shock(random, 0.004)), 2);
            double close = Math.Round(open * (1 + Shock(random, 0.012)), 2);
            double high = Math.Round(Math.Max(open, close) * (1 + Math.Abs(Shock(random, 0.005))), 2);
            double low = Math.Round(Math.Min(open, close) * (1 - Math.Abs(Shock(random, 0.005))), 2);
            bars[t] = new Bar(t, open, high, low, close, before, random.Next(500_000, 2_000_000));
            before = close;
        }

        return bars;
    }

    private static string Text(string header, string pattern, IEnumerable<Bar> bars) =>
        string.Join('|', bars.Select(bar => bar.Write(pattern)).Prepend(header));

    private static double[] ReturnsOf(Bar[] bars, Func<Bar, double> price) =>
        [.. bars.Zip(bars.Skip(1), (before, after) => (price(after) / price(before)) - 1)];

    private static double[] OnlyAsset(ScenarioData data) => Returns(data, Assert.Single(data.Scenarios.Assets));

    private sealed record Bar(int Day, double Open, double High, double Low, double Close, double Before, int Volume)
    {
        public string Ticker { get; init; } = "AAA";

        public double Adjusted { get; init; }

        public string Write(string pattern)
        {
            (string Key, double Value)[] numbers =
            [
                ("{o}", Open),
                ("{h}", High),
                ("{l}", Low),
                ("{c}", Close),
                ("{a}", Adjusted),
                ("{p}", Before),
                ("{m}", Math.Round((High + Low + Close) / 3, 3)),
                ("{x}", Math.Round(100 * ((Close / Before) - 1), 2)),
                ("{v}", Volume),
                ("{u}", (Weekday(Day).DayNumber - new DateOnly(1970, 1, 1).DayNumber) * 86_400_000.0),
            ];
            string row = pattern.Replace("{n}", Ticker).Replace("{d}", $"{Weekday(Day):O}");
            return numbers.Aggregate(row, (text, n) =>
                text.Replace(n.Key, n.Value.ToString(CultureInfo.InvariantCulture))
            );
        }
    }
}
