using System.Text.Json;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Opens a versioned JSON file, in any encoding that tables are read in.</summary>
internal static class JsonFile
{
    private const int Version = 1;

    public static JsonEntry Read(string path, ReadOptions? options, ICollection<string>? notices)
    {
        ArgumentNullException.ThrowIfNull(path);
        var context = new ReadContext(options ?? new(), CancellationToken.None);
        JsonEntry? root = null;
        void ReadRoot(Source source) => root = Parse(WholeText.Of(source, path, "JSON file", context), source.Name);
        InputFiles.Visit(path, context, ReadRoot);

        // The flag --encoding applies to the price file only, so other advice is given here.
        foreach (string notice in context.Notices)
        {
            notices?.Add(notice.Replace("give --encoding", "save the file as UTF-8", StringComparison.Ordinal));
        }

        return root ?? throw new InputException($"{CellText.Clean(path)}: there is nothing in it. Name one JSON file.");
    }

    /// <summary>Parses a result of this program, which has a schema in place of a version.</summary>
    public static JsonElement ParseUnversioned(Source source, ReadContext context) =>
        ParseJson(WholeText.Of(source, source.Name, "JSON file", context).TrimStart('\uFEFF'), source.Name);

    public static JsonEntry Parse(string text, string name)
    {
        ArgumentNullException.ThrowIfNull(text);
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A').ReplaceLineEndings("\n");

        // The fences of text pasted from Markdown become blank lines, which keeps the line numbers.
        static string Unfenced(string line) => Markdown.IsFence(line) ? "" : line;
        text = string.Join('\n', text.Split('\n').Select(Unfenced));
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{name}: the file is empty. Write or save it again.");
        }

        var root = new JsonEntry(ParseJson(text, name), name);
        CheckVersion(root);
        return root;
    }

    private static void CheckVersion(JsonEntry root)
    {
        if (!root.Has("version"))
        {
            throw root.Refusal("version", $"it is missing. Add \"version\": {Version}.");
        }

        double version = root.Number("version", NumberRange.Finite);
        if (version != Version)
        {
            throw root.Refusal(
                "version",
                $"this program reads version {Version}, not {MessageText.Number(version)}. "
                    + "Use a release that reads that version."
            );
        }
    }

    private static JsonElement ParseJson(string text, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(
                text,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );

            // An escaped lone surrogate is found only when its string is read. Writing the document reads them all.
            using var nowhere = new Utf8JsonWriter(Stream.Null);
            document.WriteTo(nowhere);
            return document.RootElement.Clone();
        }
        catch (JsonException failure)
        {
            throw new InputException(
                $"{name}, line {failure.LineNumber + 1}, column {failure.BytePositionInLine + 1}: this is not JSON. "
                    + "Check the commas and brackets, put text in straight double quotes, "
                    + "write numbers like 0.05 or \"5%\", and save the file as UTF-8.",
                failure
            );
        }
        catch (Exception failure) when (failure is InvalidOperationException or ArgumentException)
        {
            throw new InputException(
                $"{name}: some text holds half of a Unicode character. Type that name again.",
                failure
            );
        }
    }
}
