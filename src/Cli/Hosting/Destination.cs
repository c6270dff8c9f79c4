namespace PortfolioOpt.Cli.Hosting;

internal enum Format
{
    Table,
    Csv,
    Json,
}

/// <summary>The format of a result, and its file; null for standard output.</summary>
internal sealed record Destination(Format Format, OutputFile? File)
{
    /// <summary>The file of the report; null for none.</summary>
    public OutputFile? Report { get; init; }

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
