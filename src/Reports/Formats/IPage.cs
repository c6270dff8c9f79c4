namespace PortfolioOpt.Reports.Formats;

/// <summary>Where text for people goes. Every string is plain text, never markup.</summary>
internal interface IPage
{
    void Heading(string text);

    void Paragraph(string text);

    void List(IEnumerable<string> items);

    /// <summary>Writes a table. The first column names the rows.</summary>
    void Table(params IReadOnlyList<Column> columns);
}
