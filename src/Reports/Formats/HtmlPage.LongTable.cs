namespace PortfolioOpt.Reports.Formats;

// Tables of hundreds of rows.
internal sealed partial class HtmlPage
{
    // On a screen the rows scroll under their headings. On paper an open table is printed whole.
    private const string LongTableStyle = """
        <style>
        .long-table summary { padding: 4px 0; cursor: pointer; }
        @media screen {
          .long-table .table { max-height: 60vh; overflow: auto; }
          .long-table thead { position: sticky; top: 0; z-index: 1; background: #fff; }
        }
        </style>
        """;

    private bool hasLongTable;

    /// <summary>Writes a table that is folded under one line, and scrolls when it is open.</summary>
    public void LongTable(string summary, IReadOnlyList<Column> columns)
    {
        if (!hasLongTable)
        {
            Add(LongTableStyle);
            hasLongTable = true;
        }

        Add("""<details class="long-table">""");
        Element("summary", summary);
        Table(columns);
        Add("</details>");
    }
}
