using System.CommandLine;

namespace PortfolioOpt.Cli.Options;

/// <summary><c>--format</c>, <c>--out</c> and, where a command offers it, <c>--report</c>.</summary>
internal sealed class OutputOptions(Command command, bool offersReport)
{
    private readonly Option<Format?> format = command.AddChoice<Format>(
        "--format",
        "The form of the result; a table by default."
    );
    private readonly Option<string?> path = command.AddText(
        "--out",
        "FILE",
        "Write the result to this .csv, .json or .txt file."
    );
    private readonly Option<string?>? report = offersReport
        ? command.AddText("--report", "FILE.html", "Also write a page with charts, which works offline.")
        : null;

    public static IReadOnlyCollection<string> Names { get; } = ["--format", "--out", "--report"];

    /// <summary>Settles where the result goes, so that a bad path is refused before any work.</summary>
    public Destination Read(Session session)
    {
        Destination result = ReadResult(session);
        if (report is null || session.Get(report) is not { } page)
        {
            return result;
        }

        // `--report prices.csv`, with the name of the page forgotten, must not replace the prices.
        if (Path.GetExtension(page).ToLowerInvariant() is not (".html" or ".htm"))
        {
            throw new InputException($"--report {page}: a report is a web page. Give a name that ends in .html.");
        }

        OutputFile file = session.Writes(report.Name, page);
        if (result.File is { } other && other.IsSameAs(file))
        {
            throw new InputException("--out and --report name the same file. Give each its own.");
        }

        return new Destination(result.Format, result.File, Report: file);
    }

    private Destination ReadResult(Session session)
    {
        Format? asked = session.Get(format);
        if (session.Get(path) is not { } file || file == "-")
        {
            return new Destination(asked ?? Format.Table, null);
        }

        Format? implied = Path.GetExtension(file).ToLowerInvariant() switch
        {
            ".csv" => Format.Csv,
            ".json" => Format.Json,
            ".txt" => asked ?? Format.Table,
            _ => null,
        };
        if (asked is { } stated && implied is not null && stated != implied)
        {
            throw new InputException(
                $"--format {EnumName.Of(stated)} contradicts the extension of --out {file}. "
                    + "Remove --format, or rename the file."
            );
        }

        if ((implied ?? asked) is not { } chosen)
        {
            throw new InputException(
                $"--out {file}: the extension names no format. Use .csv, .json or .txt, or add --format."
            );
        }

        return new Destination(chosen, session.Writes(path.Name, file));
    }
}
