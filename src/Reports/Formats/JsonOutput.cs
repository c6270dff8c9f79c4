using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace PortfolioOpt.Reports.Formats;

/// <summary>The envelope of every JSON result, and the shapes that results share.</summary>
internal static class JsonOutput
{
    private const int Schema = 1;

    public static string Render(IResult result, RunRecord run)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            json.WriteStartObject();
            json.WriteNumber("schema", Schema);
            if (run.Source is { } source)
            {
                json.WriteStrings("assets", source.Assets);
                json.WriteNumber("scenarios", source.Scenarios);
                json.WriteBoolean("synthetic", source.IsSynthetic);
                json.WriteString("unit", source.Units.IsMoney ? "money" : "fraction");
                source.Estimates?.WriteJson(json);
            }

            result.WriteJson(json);
            json.WriteStrings("notes", run.Notes);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n";
    }

    /// <summary>
    /// Writes a number at full precision, or null if it is not finite. Give the reason for a null in a note.
    /// </summary>
    public static void WriteFigure(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            // Adding 0 turns a negative zero into 0.
            json.WriteNumber(name, number + 0.0);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    /// <summary>Writes an object of figures by name, such as weights.</summary>
    public static void WriteFigures(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<KeyValuePair<string, double>> figures
    )
    {
        json.WriteStartObject(name);
        foreach ((string key, double value) in figures)
        {
            json.WriteFigure(key, value);
        }

        json.WriteEndObject();
    }

    /// <summary>Writes an object with a figure per measure, keyed as typed.</summary>
    public static void WriteFigures(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<NamedMeasure> measures,
        IEnumerable<double> values
    ) => json.WriteFigures(name, measures.Zip(values, (measure, value) => KeyValuePair.Create(measure.Key, value)));

    /// <summary>Writes an object with an array of finite numbers per measure, keyed as typed.</summary>
    public static void WriteLists(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<NamedMeasure> measures,
        IEnumerable<IEnumerable<double>> lists
    )
    {
        json.WriteStartObject(name);
        foreach ((NamedMeasure measure, IEnumerable<double> list) in measures.Zip(lists))
        {
            json.WriteNumbers(measure.Key, [.. list]);
        }

        json.WriteEndObject();
    }

    /// <summary>Writes an array of finite numbers.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string name, ReadOnlySpan<double> numbers)
    {
        json.WriteStartArray(name);
        foreach (double number in numbers)
        {
            json.WriteNumberValue(number + 0.0);
        }

        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (string item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes an array with an object per item; <paramref name="write"/> gives its properties.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
