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

    public byte[] Write(string[] names, DateTime[] dates, double[][] prices)
    {
        string separator = Pick(",", ";", "\t", "|");
        (string point, string thousands) = Pick(
            (".", ""),
            (".", ","),
            (".", "'"),
            (",", ""),
            (",", "."),
            (",", "\u00A0")
        );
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

        int[] assets = [.. Enumerable.Range(0, names.Length)];
        int[] order = [.. Enumerable.Range(0, dates.Length)];
        Pick<Action>(() => { }, () => Array.Reverse(order), () => random.Shuffle(order))();
        List<string[]> rows = random.Next(4) switch
        {
            0 =>
            [
                [heading, .. names],
                .. order.Select(t => (string[])[Date(t), .. assets.Select(j => Number(j, t))]),
            ],
            1 =>
            [
                ["Ticker", heading, "Close"],
                .. assets.SelectMany(j => order.Select(t => (string[])[names[j], Date(t), Number(j, t)])),
            ],
            2 =>
            [
                ["Price", .. names.Select(_ => "Close"), .. names.Select(_ => "Volume")],
                ["Ticker", .. names, .. names],
                [heading],
                .. order.Select(t =>
                    (string[])[Date(t), .. assets.Select(j => Number(j, t)), .. names.Select(_ => "700")]
                ),
            ],
            _ =>
            [
                [.. names.SelectMany(name => (string[])[name, "", ""])],
                [.. names.SelectMany(_ => (string[])[heading, "PX_LAST", ""])],
                .. order.Select(t => assets.SelectMany(j => (string[])[Date(t), Number(j, t), ""]).ToArray()),
            ],
        };
        List<string> lines = rows.ConvertAll(row => string.Join(separator + padding, row.Select(Cell)) + trailer);
        lines.InsertRange(random.Next(4, lines.Count), Pick<string[]>([], [""]));
        lines.InsertRange(
            0,
            Pick<string[]>([], ["Closing prices, in full; unaudited", ""], ["# exported: 2024-05-01"])
        );
        lines.AddRange(Pick<string[]>([], [""], ["", "Source: made up"]));
        Encoding encoding = Pick(Encodings);
        byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes(string.Join(Pick("\n", "\r\n", "\r"), lines))];
        return random.Next(6) == 0 ? Gzip(bytes) : bytes;
    }

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
