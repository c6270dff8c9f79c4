using System.Text.Json;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>Opens a versioned JSON file, in any encoding that tables are read in.</summary>
internal static class EntryFile
{
    private const int Version = 1;
    private const int MostBytes = 64 << 20;

    public static Entry Read(string path, ReadOptions? options, ICollection<string>? notices)
    {
        ArgumentNullException.ThrowIfNull(path);
        var reading = new ReadContext(options ?? new(), CancellationToken.None);
        Entry? root = null;
        Source.Visit(path, reading, source =>
        {
            if (source.IsMember || source.Bytes.Length > MostBytes)
            {
                throw new InputException(
                    $"{CellText.Clean(path)}: this is a folder, an archive or larger than 64 MB. Name one JSON file."
                );
            }

            System.Text.Encoding encoding = TextEncoding.Detect(source, reading, out _);
            using var text = new StreamReader(source.Rewind(), encoding, leaveOpen: true);
            root = Parse(text.ReadToEnd(), source.Name);
        });

        // The flag --encoding belongs to the history.
        reading.Notices.ForEach(notice =>
            notices?.Add(notice.Replace("give --encoding", "save the file as UTF-8", StringComparison.Ordinal))
        );
        return root ?? throw new InputException($"{CellText.Clean(path)}: there is nothing in it. Name one JSON file.");
    }

    public static Entry Parse(string text, string name)
    {
        ArgumentNullException.ThrowIfNull(text);
        text = text.TrimStart('\uFEFF').TrimEnd('\u001A').ReplaceLineEndings("\n");
        var root = new Entry(
            string.IsNullOrWhiteSpace(text)
                ? throw new InputException($"{name}: the file is empty. Write or save it again.")
                : Json(text, name),
            name
        );
        return !root.Has("version") ? throw root.Refusal("version", $"it is missing. Add \"version\": {Version}.")
            : root.Number("version", NumberRange.Finite) is var version && version == Version ? root
            : throw root.Refusal(
                "version",
                $"this program reads version {Version}, not {MessageText.Number(version)}. "
                    + "Use a release that reads that version."
            );
    }

    private static JsonElement Json(string text, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(
                text,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );

            // An escape that is half of a character is found only when its string is read.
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
