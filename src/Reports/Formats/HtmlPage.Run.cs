using static PortfolioOpt.Reports.Formats.Html;

namespace PortfolioOpt.Reports.Formats;

// The end of every page: all that is needed to repeat the run, and its notes.
internal sealed partial class HtmlPage
{
    // More checksums than this, as a folder has, are folded away.
    private const int MostChecksumsShown = 12;

    private void WriteRun(RunRecord run)
    {
        Heading("Inputs and settings");
        WriteSettings(run);
        if (run.Files.Count > 0)
        {
            WriteChecksums(run.Files);
        }

        if (run.Notes.Count > 0)
        {
            Add("""<h2 id="notes">Notes</h2>""");
            List(run.Notes);
        }
    }

    private void WriteSettings(RunRecord run)
    {
        List<(string Name, string Value)> rows = run.Source is { } source ? [("Data", source.Summary)] : [];
        rows.AddRange(run.Settings);
        rows.Add(("Version", $"portopt {typeof(HtmlPage).Assembly.GetName().Version?.ToString(3)}"));
        Paragraph(
            "To repeat the run, paste the command into a shell such as bash, in the folder where it ran. "
                + "Add --report FILE.html for this page."
        );
        Add($"""<dl><dt>Command</dt><dd>{Verbatim("command", [run.CommandLine])}</dd>""");
        Add($"{string.Concat(rows.Select(row => Tagged("dt", row.Name) + Tagged("dd", row.Value)))}</dl>");
    }

    private void WriteChecksums(IReadOnlyList<FileChecksum> files)
    {
        Subheading("Checksums of the data");
        string[] lines = [.. files.Where(file => file.Sha256 is not null).Select(file => file.Line)];
        if (lines.Length > 0)
        {
            string dash = files.Any(file => file.Path == "-") ? " The name - is standard input." : "";
            Paragraph($"SHA-256 of each file read, as sha256sum prints it. Test them with sha256sum --check.{dash}");
            string list = Verbatim("checksums", lines);
            string summary = Tagged("summary", Invariant($"{lines.Length} files"));
            Add(lines.Length > MostChecksumsShown ? $"<details>{summary}{list}</details>" : list);
        }

        foreach (FileChecksum file in files.Where(file => file.Sha256 is null))
        {
            Paragraph(
                $"{file.Path} has no checksum: it is empty, or a pipe that can be read only once. "
                    + "Give piped data on standard input, as -."
            );
        }
    }

    // Lines to be copied: every space is kept, a long line only seems to break, and one click selects them all.
    private static string Verbatim(string id, IEnumerable<string> lines) =>
        $"""<pre id="{id}">{string.Join('\n', lines.Select(Encode))}</pre>""";
}
