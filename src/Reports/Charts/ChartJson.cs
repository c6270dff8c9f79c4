using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace PortfolioOpt.Reports.Charts;

/// <summary>A chart as the JSON that <c>figure.js</c> draws.</summary>
internal static class ChartJson
{
    private const string Exact = "R";

    // Seven digits are more than a screen shows, and keep the page small.
    private const string Rounded = "G7";

    public static string Of(Chart chart) =>
        Object(json =>
        {
            List<string> legend = [.. chart.Legend.Select(series => series.Name)];
            WriteAxis(json, "x", chart.X);
            WriteAxis(json, "y", chart.Y);
            WriteValues(json, "guides", chart.X, chart.Guides);
            json.WriteObjects("series", chart.Series, series =>
            {
                json.WriteNumber("legend", legend.IndexOf(series.Name));
                WriteSeries(json, chart, series);
            });
        });

    /// <summary>An object for a page. The default encoder escapes &lt;, so no text can end the element.</summary>
    public static string Object(Action<Utf8JsonWriter> writeProperties)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            writeProperties(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WriteSeries(Utf8JsonWriter json, Chart chart, Series series)
    {
        json.WriteString("mark", EnumName.Of(series.Mark));
        json.WriteString("colour", series.Style.Colour);
        json.WriteString("symbol", series.Style.Symbol);
        json.WriteString("dash", series.Style.Dash);
        WriteValues(json, "x", chart.X, series.Points.Select(point => point.X));
        WriteValues(json, "y", chart.Y, series.Points.Select(point => point.Y));
        json.WriteStrings("hover", series.Points.Select(point => string.Join('\n', point.Hover.Select(PlainText.Of))));
        if (series.Points.Any(point => point.Pin is not null))
        {
            WriteValues(json, "pins", series.Points.Select(point => point.Pin ?? double.NaN), Exact);
        }
    }

    private static void WriteAxis(Utf8JsonWriter json, string name, Axis axis)
    {
        json.WriteStartObject(name);
        json.WriteString("label", axis.Label);
        json.WriteBoolean("log", axis.IsLogarithmic);
        json.WriteBoolean("dates", axis.IsDates);
        if (axis.Labels is { } labels)
        {
            json.WriteStrings("labels", labels.Select(PlainText.Of));
        }

        if (axis.Range is (double low, double high))
        {
            WriteValues(json, "range", axis, [low, high]);
        }

        json.WriteEndObject();
    }

    private static void WriteValues(Utf8JsonWriter json, string name, Axis axis, IEnumerable<double> values) =>
        WriteValues(json, name, values, axis.IsDates ? Exact : Rounded);

    private static void WriteValues(Utf8JsonWriter json, string name, IEnumerable<double> values, string format)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            json.WriteRawValue(double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "null");
        }

        json.WriteEndArray();
    }
}
