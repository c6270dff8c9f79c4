using System.CommandLine;

namespace PortfolioOpt.Cli.Options;

/// <summary><c>--format</c> and <c>--out</c>.</summary>
internal sealed class OutputOptions(Command command)
{
    private readonly Option<Format?> format = command.AddChoice<Format>("--format", "The form of the result; a table by default.");
    private readonly Option<string?> path = command.AddText("--out", "FILE", "Write the result to this .csv, .json or .txt file.");

    /// <summary>Settles where the result goes, so that a bad path is refused before any work.</summary>
    public Destination Read(Session session)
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
            throw new InputException($"--format {Flag.NameOf(stated)} contradicts the extension of --out {file}. Remove --format, or rename the file.");
        }

        return new Destination(
            implied ?? asked ?? throw new InputException($"--out {file}: the extension names no format. Use .csv, .json or .txt, or add --format."),
            session.Writes(path.Name, file));
    }
}
