using System.Text;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Finds the encoding of a text file.</summary>
internal static class TextEncoding
{
    /// <summary>Where it takes a pass over the whole text, and that is UTF-8, the pass also surveys it.</summary>
    public static Encoding Detect(Source source, ReadContext reading, out TextSurvey? survey)
    {
        survey = null;
        byte[] start = source.Start(1024);
        Encoding? marked = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        if ((marked ?? Named(reading.Options.Encoding)) is Encoding known)
        {
            return known;
        }

        if (start.AsSpan().Count((byte)0) > 2)
        {
            // Digits and separators in UTF-16 have a zero for every other byte.
            int Zeros(int parity) => start.Where((b, i) => b == 0 && i % 2 == parity).Count();
            return Zeros(1) > (start.Length / 4) + (4 * Zeros(0)) ? Encoding.Unicode
                : Zeros(0) > (start.Length / 4) + (4 * Zeros(1)) ? Encoding.BigEndianUnicode
                : throw new InputException(
                    $"{source.Name}: this is neither text nor an Excel workbook. Save the table as CSV or .xlsx."
                );
        }

        survey = TextSurvey.OfUtf8(source.Rewind(), reading.Token);
        if (survey is not null)
        {
            return Encoding.UTF8;
        }

        reading.Notices.Add(
            $"{source.Name}: the text is not UTF-8 and was read as Windows-1252. If names look wrong, give --encoding."
        );
        return Named("windows-1252")!;
    }

    private static Encoding? Named(string? name)
    {
        try
        {
            return name is null
                ? null
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"--encoding: {MessageText.Quote(CellText.Clean(name))} is not a known encoding. "
                    + "Give a name such as utf-8, windows-1250 or shift_jis.",
                e
            );
        }
    }
}
