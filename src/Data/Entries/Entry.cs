using System.Text.Json;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>One JSON object of a model or positions file. Every refusal names the entry and the field.</summary>
internal sealed class Entry
{
    private readonly Dictionary<string, JsonElement> fields = new(StringComparer.Ordinal);

    public Entry(JsonElement json, string place)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw new InputException(
                $"{place}: {MessageText.Quote(json.GetRawText())} is not an entry. "
                    + "Write its fields in braces, as in { \"name\": \"A\" }."
            );
        }

        Place =
            json.TryGetProperty("name", out JsonElement name) && name.ValueKind == JsonValueKind.String
                ? $"{place} ({MessageText.Quote(name.GetString()!)})"
                : place;
        foreach (JsonProperty field in json.EnumerateObject())
        {
            if (!fields.TryAdd(field.Name, field.Value))
            {
                throw Refusal(field.Name, "it is given twice. Remove one.");
            }
        }
    }

    public string Place { get; }

    public bool Has(string field) => fields.ContainsKey(field);

    public string PlaceOf(string field) => $"{Place}, field {MessageText.Quote(field)}";

    public InputException Refusal(string field, string reason) => new($"{PlaceOf(field)}: {reason}");

    /// <summary>
    /// Refuses any field but these and <c>comment</c>, so that a misspelt one never falls back to a default.
    /// </summary>
    public void Allow(params string[] known)
    {
        if (fields.Keys.FirstOrDefault(field => field != "comment" && !known.Contains(field)) is string unknown)
        {
            throw Refusal(
                unknown,
                $"there is no such field here. Did you mean '{Spelling.Nearest(unknown, known)}'? "
                    + $"The fields are {string.Join(", ", known)} and comment."
            );
        }
    }

    public string Text(string field) => TextOf(field, Get(field));

    public string[] Texts(string field) => [.. Items(field).Select(item => TextOf(field, item))];

    public string Choice(string field, params string[] choices) =>
        !Has(field) ? throw Refusal(field, $"it is missing. Give one of {string.Join(", ", choices)}.")
        : Text(field) is var text
        && Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)) is string found
            ? found
        : throw Refusal(
            field,
            $"{MessageText.Quote(text)} is not a choice here. Use one of {string.Join(", ", choices)}."
        );

    public bool Switch(string field) =>
        Has(field)
        && Get(field).ValueKind switch
        {
            JsonValueKind.True => true,
            JsonValueKind.False => false,
            _ => throw Refusal(field, "give true or false, without quotes."),
        };

    public double Number(string field, NumberRange bounds) => NumberOf(field, Get(field), bounds);

    public double? Optional(string field, NumberRange bounds) => Has(field) ? Number(field, bounds) : null;

    public double[] Numbers(string field, NumberRange bounds) =>
        [.. Items(field).Select(item => NumberOf(field, item, bounds))];

    /// <summary>The entries of a list, each called by the noun and its number.</summary>
    public Entry[] Entries(string field, string noun) =>
        [.. Items(field).Select((item, i) => new Entry(item, $"{Place}, {noun} {i + 1}"))];

    public Entry[] OptionalEntries(string field, string noun) =>
        !Has(field) || (Get(field) is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() == 0)
            ? []
            : Entries(field, noun);

    /// <summary>The entry's name, which joins those already taken.</summary>
    public string NewName(List<string> taken)
    {
        string name = Text("name");
        taken.Add(
            taken.Contains(name) ? throw Refusal("name", "an earlier entry has this name. Rename one of them.") : name
        );
        return name;
    }

    /// <summary>The position of a name that a field refers to.</summary>
    public int Find(string field, string name, List<string> names, string noun) =>
        names.IndexOf(name) is int index and >= 0
            ? index
            : throw Refusal(
                field,
                $"there is no {noun} named {MessageText.Quote(name)}. "
                    + $"{(names.Count == 0 ? "Add it." : $"Did you mean {MessageText.Quote(Spelling.Nearest(name, names))}?")}"
            );

    /// <summary>Runs a step that has checks of its own, and puts the field's place before their refusal.</summary>
    public T At<T>(string field, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InputException refusal)
        {
            throw new InputException($"{PlaceOf(field)}: {refusal.Message}", refusal);
        }
    }

    private JsonElement Get(string field) =>
        fields.TryGetValue(field, out JsonElement value) ? value : throw Refusal(field, "it is missing. Add it.");

    private JsonElement.ArrayEnumerator Items(string field) =>
        Get(field) is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() > 0
            ? list.EnumerateArray()
            : throw Refusal(field, "give a list in square brackets, with at least one item.");

    private string TextOf(string field, JsonElement value) =>
        value.ValueKind == JsonValueKind.String && CellText.Clean(value.GetString()) is { Length: > 0 } text
            ? text
            : throw Refusal(
                field,
                $"{MessageText.Quote(value.GetRawText())} is empty or not text. Give text in double quotes."
            );

    private double NumberOf(string field, JsonElement value, NumberRange bounds)
    {
        string text = value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

        // In quotes, 1.000 may be a thousand as a spreadsheet wrote it, so only a percentage is taken from text.
        return (value.ValueKind == JsonValueKind.String && !text.TrimEnd().EndsWith('%'))
            || !Fraction.TryParse(text, out double number)
                ? throw Refusal(
                    field,
                    $"{MessageText.Quote(value.GetRawText())} is not a number. "
                        + "Write it like 0.05, without quotes, or like \"5%\"."
                )
            : bounds.Contains(number) ? number
            : throw Refusal(field, $"{text} is out of range. Give {bounds.Description}.");
    }
}
