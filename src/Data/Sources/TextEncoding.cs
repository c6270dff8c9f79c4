using System.Text;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Finds the encoding of a text file.</summary>
internal static class TextEncoding
{
    /// <summary>By the byte-order mark, else as the user said, else from the bytes.</summary>
    /// <param name="source">The file.</param>
    /// <param name="context">The options, and where a guess is noted.</param>
    /// <param name="survey">What the pass that proved the text to be UTF-8 saw; null if there was no such pass.</param>
    public static Encoding Detect(Source source, ReadContext context, out TextSurvey? survey)
    {
        survey = null;
        byte[] start = source.Start(1024);
        Encoding? stated = FromByteOrderMark(start) ?? Named(context.Options.Encoding);
        if (stated is not null)
        {
            return stated;
        }

        if (start.AsSpan().Count((byte)0) > 2)
        {
            return UnmarkedUtf16(start)
                ?? throw new InputException(
                    $"{source.Name}: this is neither text nor an Excel workbook. Save the table as CSV or .xlsx."
                );
        }

        survey = TextSurvey.OfUtf8(source.Rewind(), context.Token);
        if (survey is not null)
        {
            return Encoding.UTF8;
        }

        context.Notices.Add(
            $"{source.Name}: the text is not UTF-8 and was read as Windows-1252. If names look wrong, give --encoding."
        );
        return Named("windows-1252")!;
    }

    private static Encoding? FromByteOrderMark(byte[] start) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    // Digits and separators in UTF-16 have a zero for every other byte.
    private static Encoding? UnmarkedUtf16(byte[] start)
    {
        int evenZeros = start.Where((b, i) => b == 0 && i % 2 == 0).Count();
        int oddZeros = start.Where((b, i) => b == 0 && i % 2 == 1).Count();
        bool Outnumber(int many, int few) => many > (start.Length / 4) + (4 * few);
        if (Outnumber(oddZeros, evenZeros))
        {
            return Encoding.Unicode;
        }

        return Outnumber(evenZeros, oddZeros) ? Encoding.BigEndianUnicode : null;
    }

    private static Encoding? Named(string? name)
    {
        if (name is null)
        {
            return null;
        }

        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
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
