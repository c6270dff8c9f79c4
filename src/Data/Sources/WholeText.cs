using System.Text;
using PortfolioOpt.Measures;

namespace PortfolioOpt.Data;

/// <summary>Reads a small file that is no table, in any encoding that tables are read in.</summary>
internal static class WholeText
{
    private const int MostBytes = 64 << 20;

    /// <param name="source">The file.</param>
    /// <param name="path">The path that the user gave for it.</param>
    /// <param name="wanted">What it should be, for the refusal, such as <c>JSON file</c>.</param>
    /// <param name="context">The options, and where a guessed encoding is noted.</param>
    public static string Of(Source source, string path, string wanted, ReadContext context)
    {
        if (source.IsMember || source.Bytes.Length > MostBytes)
        {
            throw new InputException(
                $"{CellText.Clean(path)}: this is a folder, an archive or larger than 64 MB. Name one {wanted}."
            );
        }

        Encoding encoding = TextEncoding.Detect(source, context, out _);
        using var text = new StreamReader(source.Rewind(), encoding, leaveOpen: true);
        return text.ReadToEnd();
    }
}
