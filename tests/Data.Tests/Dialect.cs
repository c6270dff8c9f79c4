using System.Globalization;
using System.Text;

namespace PortfolioOpt.Data.Tests;

/// <summary>A random way of writing a table of prices.</summary>
internal sealed class Dialect(Random random)
{
    private static readonly string[] DatePatterns =
    [
        "yyyy-MM-dd",
        "dd/MM/yyyy",
        "M/d/yyyy",
        "dd.MM.yy",
        "d-MMM-yy",
        "MMMM d, yyyy",
        "yyyyMMdd",
        "yyyy/MM/dd HH:mm:ss",
        "serial",
    ];
    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(false),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        Encoding.Latin1,
    ];

    private static readonly (string Decimal, string Thousands)[] Marks =
    [
        (".", ""),
        (".", ","),
        (".", "'"),
        (",", ""),
        (",", "."),
        (",", "\u00A0"),
    ];

    public byte[] Write(string[] names, DateTime[] dates, double[][] prices)
    {
        string separator = Pick(",", ";", "\t", "|");
        (string point, string thousands) = Pick(Marks);
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = point, NumberGroupSeparator = thousands };
        (string before, string after) = Pick(("", ""), ("", ""), ("$", ""), ("£", ""), ("", " EUR"));
        string pattern = Pick(DatePatterns);
        string heading = Pick("Date", "DATE", "Datum");
        bool quotesAll = Pick(true, false, false);
        string padding = Pick("", "", " ");
        string trailer = Pick("", "", separator);
        string Number(int j, int t) => before + prices[j][t].ToString("N2", numbers) + after;
        string Date(int t) =>
            pattern == "serial"
                ? $"{(int)dates[t].ToOADate()}"
                : dates[t].ToString(pattern, CultureInfo.InvariantCulture);
        string Cell(string text) => quotesAll || text.Contains(separator) ? $"\"{text}\"" : text;

        List<string[]> rows = InSomeLayout(names, heading, InSomeOrder(dates.Length), Date, Number);
        List<string> lines = rows.ConvertAll(row => string.Join(separator + padding, row.Select(Cell)) + trailer);
        AddClutter(lines);
        Encoding encoding = Pick(Encodings);
        byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes(string.Join(Pick("\n", "\r\n", "\r"), lines))];
        return random.Next(6) == 0 ? Gzip(bytes) : bytes;
    }

    // Oldest first, newest first, or shuffled.
    private int[] InSomeOrder(int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        switch (random.Next(3))
        {
            case 1:
                Array.Reverse(order);
                break;
            case 2:
                random.Shuffle(order);
                break;
        }

        return order;
    }

    private List<string[]> InSomeLayout(
        string[] names,
        string dateHeading,
        int[] order,
        Func<int, string> date,
        Func<int, int, string> price
    )
    {
        int[] assets = [.. Enumerable.Range(0, names.Length)];
        string[] PerAsset(Func<int, string[]> cells) => [.. assets.SelectMany(cells)];
        string[] WideRow(int t) => [date(t), .. PerAsset(j => [price(j, t)])];
        string[] LongRow(int j, int t) => [names[j], date(t), price(j, t)];
        string[] RowWithVolumes(int t) => [.. WideRow(t), .. PerAsset(_ => ["700"])];
        string[] RowOfBlocks(int t) => PerAsset(j => [date(t), price(j, t), ""]);
        return random.Next(4) switch
        {
            0 =>
            [
                [dateHeading, .. names],
                .. order.Select(WideRow),
            ],
            1 =>
            [
                ["Ticker", dateHeading, "Close"],
                .. assets.SelectMany(j => order.Select(t => LongRow(j, t))),
            ],
            2 =>
            [
                ["Price", .. PerAsset(_ => ["Close"]), .. PerAsset(_ => ["Volume"])],
                ["Ticker", .. names, .. names],
                [dateHeading],
                .. order.Select(RowWithVolumes),
            ],
            _ =>
            [
                PerAsset(j => [names[j], "", ""]),
                PerAsset(_ => [dateHeading, "PX_LAST", ""]),
                .. order.Select(RowOfBlocks),
            ],
        };
    }

    // Perhaps a blank line among the data, a title and a footer.
    private void AddClutter(List<string> lines)
    {
        lines.InsertRange(random.Next(4, lines.Count), Pick<string[]>([], [""]));
        string[] title = Pick<string[]>([], ["Closing prices, in full; unaudited", ""], ["# exported: 2024-05-01"]);
        lines.InsertRange(0, title);
        lines.AddRange(Pick<string[]>([], [""], ["", "Source: made up"]));
    }

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
