namespace PortfolioOpt.Cli.Hosting;

/// <summary>Where a result goes.</summary>
/// <param name="Format">The format of the result.</param>
/// <param name="File">Its file; null for standard output.</param>
/// <param name="Report">The file of the HTML report; null for none.</param>
internal sealed record Destination(Format Format, OutputFile? File, OutputFile? Report = null)
{
    /// <summary>
    /// Renders the whole result before any of it is written, so that a failure leaves no part behind.
    /// </summary>
    public void Write(IResult result, Session session)
    {
        RunRecord run = session.ToRunRecord();
        string text = Format switch
        {
            Format.Json => JsonOutput.Render(result, run),
            Format.Csv => CsvRows.Render(result),
            _ => TextPage.Render(result, run.Source, styled: File is null && session.Terminal.Styled),
        };
        Report?.Write(HtmlPage.Render((IReport)result, run), session);
        if (File is null)
        {
            session.Terminal.Output.Write(text);
        }
        else
        {
            File.Write(text, session);
        }
    }
}
