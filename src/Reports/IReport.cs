namespace PortfolioOpt.Reports;

/// <summary>A result that <c>--report</c> can write as a page.</summary>
internal interface IReport
{
    string Title { get; }

    /// <summary>
    /// Writes the body. The title comes before it, and the inputs, settings and notes of the run after it.
    /// </summary>
    void WriteReport(HtmlPage page);
}
