using CsvHelper;

namespace PortfolioOpt.Reports.Formats;

/// <summary>CSV at full precision. Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
internal sealed class CsvRows
{
    private readonly CsvWriter writer;

    private CsvRows(CsvWriter writer) => this.writer = writer;

    public static string Render(IResult result) => Render(result.WriteCsv);

    /// <summary>Each text as it would stand in a row.</summary>
    public static string[] Fields(IEnumerable<string> texts)
    {
        string rows = Render(csv =>
        {
            foreach (string text in texts)
            {
                csv.Text(text).EndRow();
            }
        });

        // No field holds a line break, since those are spelled out.
        return rows.Split('\n')[..^1];
    }

    private static string Render(Action<CsvRows> write)
    {
        using var text = new StringWriter();
        var options = new CsvWriterOptions { NewLine = "\n", Injection = CsvInjection.Escape };
        using (CsvWriter writer = CsvWriter.Create(text, options, leaveOpen: true))
        {
            write(new CsvRows(writer));
        }

        return text.ToString();
    }

    public CsvRows Text(params IEnumerable<string> fields)
    {
        foreach (string field in fields)
        {
            writer.WriteField(PlainText.Of(field));
        }

        return this;
    }

    /// <summary>
    /// Writes numbers. An infinite risk is <c>Inf</c>, since an empty cell would count as 0; any other value that is
    /// not finite is empty.
    /// </summary>
    public CsvRows Numbers(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (double.IsFinite(value))
            {
                // Adding 0 turns a negative zero into 0.
                writer.WriteField(value + 0.0);
            }
            else
            {
                writer.WriteField(value > 0 ? "Inf" : "");
            }
        }

        return this;
    }

    public void EndRow() => writer.EndRecord();
}
