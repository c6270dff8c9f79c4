namespace PortfolioOpt.Cli;

/// <summary>The standard streams of one run, and what they can show.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error)
{
    /// <summary>Whether tables on standard output may use bold text and line drawing.</summary>
    public bool Styled { get; init; }

    /// <summary>Whether standard error may show a progress bar.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>Writes a message as one line of standard error.</summary>
    public void Say(string message) => Error.Write($"{PlainText.Of(message)}\n");

    /// <summary>
    /// Says why the run ends, after any control codes. If standard error cannot be written, nothing is said.
    /// </summary>
    public void SayLast(string message, string codes = "")
    {
        try
        {
            Error.Write(codes);
            Say(message);
        }
        catch (Exception failure) when (WriteFailure.Is(failure)) { }
    }
}
