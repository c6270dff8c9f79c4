using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace PortfolioOpt.Reports.Charts;

/// <summary>
/// A chart as the JSON that <c>report.js</c> draws. The default encoder escapes &lt;, so no text can end the script
/// element.
/// </summary>
internal static class ChartJson
{
    public static string Of(Chart chart)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            WriteAxis(json, "x", chart.X);
            WriteAxis(json, "y", chart.Y);
            WriteValues(json, "guides", chart.Guides);
            json.WriteObjects("series", chart.Series, series => WriteSeries(json, series));
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WriteSeries(Utf8JsonWriter json, Series series)
    {
        json.WriteString("mark", EnumName.Of(series.Mark));
        json.WriteString("colour", series.Style.Colour);
        json.WriteString("symbol", series.Style.Symbol);
        json.WriteString("dash", series.Style.Dash);
        WriteValues(json, "x", series.Points.Select(point => point.X));
        WriteValues(json, "y", series.Points.Select(point => point.Y));
        json.WriteStrings("hover", series.Points.Select(point => string.Join('\n', point.Hover.Select(PlainText.Of))));
    }

    private static void WriteAxis(Utf8JsonWriter json, string name, Axis axis)
    {
        json.WriteStartObject(name);
        json.WriteString("label", axis.Label);
        json.WriteBoolean("log", axis.IsLogarithmic);
        if (axis.Range is (double low, double high))
        {
            WriteValues(json, "range", [low, high]);
        }

        json.WriteEndObject();
    }

    // Seven digits are more than a screen shows, and keep the page small.
    private static void WriteValues(Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            json.WriteRawValue(double.IsFinite(value) ? value.ToString("G7", CultureInfo.InvariantCulture) : "null");
        }

        json.WriteEndArray();
    }
}
