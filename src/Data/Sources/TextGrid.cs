using System.Text;
using CsvHelper;
using PortfolioOpt.Measures;
using static System.FormattableString;

namespace PortfolioOpt.Data;

/// <summary>Separated text, read through CsvHelper.</summary>
internal sealed class TextGrid : Grid
{
    private const int SampleLength = 1 << 15;
    private const int FewestSampledLines = 12;

    private readonly ReadContext context;
    private readonly Encoding encoding;
    private readonly char separator;
    private readonly bool isPadded;

    public TextGrid(Source source, ReadContext context)
        : base(source)
    {
        this.context = context;
        encoding = TextEncoding.Detect(source, context, out TextSurvey? survey);
        LikelyLines = survey?.Lines ?? 0;
        MayHaveQuotes = survey?.HasQuotes ?? true;
        using var text = new StreamReader(source.Rewind(), encoding, leaveOpen: true);
        string sample = Sample(text);
        separator = Separators.Detect(sample, context.Options.DecimalMark);
        DeclaresSeparator =
            sample.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            && sample is [_, _, _, _, _, '\r' or '\n', ..];

        // Trimming slows CsvHelper down on every cell, so it is asked for only where separators are followed by
        // spaces, which would hide an opening quote. Other stray spaces are removed later.
        isPadded = separator != ' ' && sample.Contains($"{separator} ", StringComparison.Ordinal);
    }

    /// <summary>False only if the whole text is known to have none.</summary>
    public bool MayHaveQuotes { get; }

    /// <summary>Whether its first line is such as <c>sep=;</c>, which CsvHelper passes over.</summary>
    public bool DeclaresSeparator { get; }

    public override string Format =>
        separator switch
        {
            ',' => "text with commas",
            ';' => "text with semicolons",
            '\t' => "text with tabs",
            '|' => "text with bars",
            _ => "text with spaces",
        };

    public override string EncodingName => encoding.WebName;

    public override char? Separator => separator;

    public override RowReader Open()
    {
        CsvReaderOptions options = Separators.Options(separator) with
        {
            Encoding = encoding is UTF8Encoding ? null : encoding,
            TrimWhitespace = isPadded,
            MaxRecordSize = context.Limits.LineBytes,
        };
        return new CsvRowReader(this, separator, CsvReader.Create(Source.Rewind(), options, leaveOpen: true), context);
    }

    /// <summary>As <see cref="Open"/>, but without CsvHelper where the text is simple enough.</summary>
    public RowReader OpenForShortLines()
    {
        bool isSimple = !MayHaveQuotes && !isPadded && !DeclaresSeparator && separator != ' ';
        return isSimple ? new UnquotedRowReader(this, (byte)separator, context) : Open();
    }

    public InputException LineTooLong(int line, Exception? cause)
    {
        string message =
            Invariant($"{Place(line)}: the line is longer than {context.Limits.LineBytes:N0} ")
            + "bytes, which is the limit. Look for a quote that is not closed, or for missing line ends.";
        return cause is null ? new(message) : new(message, cause);
    }

    /// <summary>The first whole lines: more text where they are so long that a header would fill the sample.</summary>
    private string Sample(StreamReader text)
    {
        var sample = new StringBuilder();
        char[] block = new char[SampleLength];
        int breaks = 0;
        while (breaks < FewestSampledLines && sample.Length < context.Limits.LineBytes / 4)
        {
            int count = text.ReadBlock(block);
            sample.Append(block, 0, count);
            if (count < block.Length)
            {
                return sample.ToString();
            }

            breaks += Math.Max(block.AsSpan().Count('\n'), block.AsSpan().Count('\r'));
        }

        string lines = sample.ToString();
        return lines[..(lines.AsSpan().LastIndexOfAny('\r', '\n') + 1)];
    }
}
