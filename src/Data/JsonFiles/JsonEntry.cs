using System.Text.Json;
using PortfolioOpt.Measures;
using PortfolioOpt.Models;

namespace PortfolioOpt.Data;

/// <summary>One JSON object of a model or positions file. Every refusal names the entry and the field.</summary>
internal sealed class JsonEntry
{
    private readonly Dictionary<string, JsonElement> fields = new(StringComparer.Ordinal);

    public JsonEntry(JsonElement json, string place)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            throw new InputException(
                $"{place}: {MessageText.Quote(json.GetRawText())} is not an entry. "
                    + "Write its fields in braces, as in { \"name\": \"A\" }."
            );
        }

        bool isNamed = json.TryGetProperty("name", out JsonElement name) && name.ValueKind == JsonValueKind.String;
        Place = isNamed ? $"{place} ({MessageText.Quote(name.GetString()!)})" : place;
        foreach (JsonProperty field in json.EnumerateObject())
        {
            if (!fields.TryAdd(field.Name, field.Value))
            {
                throw Refusal(field.Name, "it is given twice. Remove one.");
            }
        }
    }

    /// <summary>What messages call the entry: its file, its list and number, and its name.</summary>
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

    /// <summary>The one of the choices that a field gives, in any letter case.</summary>
    public string Choice(string field, params string[] choices)
    {
        string list = string.Join(", ", choices);
        if (!Has(field))
        {
            throw Refusal(field, $"it is missing. Give one of {list}.");
        }

        string text = Text(field);
        return Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw Refusal(field, $"{MessageText.Quote(text)} is not a choice here. Use one of {list}.");
    }

    /// <summary>A field that is true or false; false if it is absent.</summary>
    public bool Switch(string field)
    {
        JsonValueKind value = Has(field) ? Get(field).ValueKind : JsonValueKind.False;
        if (value is not (JsonValueKind.True or JsonValueKind.False))
        {
            throw Refusal(field, "give true or false, without quotes.");
        }

        return value == JsonValueKind.True;
    }

    public double Number(string field, NumberRange range) => NumberOf(field, Get(field), range);

    public double? OptionalNumber(string field, NumberRange range) => Has(field) ? Number(field, range) : null;

    public double[] Numbers(string field, NumberRange range) =>
        [.. Items(field).Select(item => NumberOf(field, item, range))];

    /// <summary>The entries of a list, each called by the noun and its number.</summary>
    public JsonEntry[] Entries(string field, string noun) =>
        [.. Items(field).Select((item, i) => new JsonEntry(item, $"{Place}, {noun} {i + 1}"))];

    /// <summary>As <see cref="Entries"/>, but the list may be absent or empty.</summary>
    public JsonEntry[] OptionalEntries(string field, string noun) =>
        !Has(field) || IsEmptyList(Get(field)) ? [] : Entries(field, noun);

    /// <summary>Reads the entry's name and adds it to those already taken, from which it must differ.</summary>
    public string NewName(List<string> taken)
    {
        string name = Text("name");
        if (taken.Contains(name))
        {
            throw Refusal("name", "an earlier entry has this name. Rename one of them.");
        }

        taken.Add(name);
        return name;
    }

    /// <summary>The position of a name that a field refers to.</summary>
    public int Find(string field, string name, List<string> names, string noun)
    {
        int index = names.Contains(name) ? names.IndexOf(name) : new NameIndex(names).Match(name);
        if (index >= 0)
        {
            return index;
        }

        string advice =
            names.Count == 0 ? "Add it." : $"Did you mean {MessageText.Quote(Spelling.Nearest(name, names))}?";
        throw Refusal(field, $"there is no {noun} named {MessageText.Quote(name)}. {advice}");
    }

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

    private static bool IsEmptyList(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 0;

    // In quotes, 1.000 may be a thousand as a spreadsheet wrote it.
    private static bool MayMarkThousands(string text) =>
        text.TrimStart('-', '+').Split('.') is [[not '0', ..] and { Length: <= 3 }, { Length: 3 } tail]
        && CellText.IsDigits(tail);

    private JsonElement Get(string field) =>
        fields.TryGetValue(field, out JsonElement value) ? value : throw Refusal(field, "it is missing. Add it.");

    private JsonElement.ArrayEnumerator Items(string field)
    {
        JsonElement list = Get(field);
        if (list.ValueKind != JsonValueKind.Array || IsEmptyList(list))
        {
            throw Refusal(field, "give a list in square brackets, with at least one item.");
        }

        return list.EnumerateArray();
    }

    private string TextOf(string field, JsonElement value)
    {
        string text = value.ValueKind == JsonValueKind.String ? CellText.Clean(value.GetString()) : "";
        if (text.Length == 0)
        {
            string written = MessageText.Quote(value.GetRawText());
            throw Refusal(field, $"{written} is empty or not text. Give text in double quotes.");
        }

        return text;
    }

    private double NumberOf(string field, JsonElement value, NumberRange range)
    {
        bool isQuoted = value.ValueKind == JsonValueKind.String;
        string text = isQuoted ? value.GetString()! : value.GetRawText();

        if ((isQuoted && MayMarkThousands(text.Trim())) || !Fraction.TryParse(text, out double number))
        {
            string written = MessageText.Quote(value.GetRawText());
            throw Refusal(field, $"{written} is not a number. Write it like 0.05, without quotes, or like \"5%\".");
        }

        if (!range.Contains(number))
        {
            throw Refusal(field, $"{text} is out of range. Give {range.Description}.");
        }

        return number;
    }
}
