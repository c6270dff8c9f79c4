using System.Net;

namespace PortfolioOpt.Reports.Formats;

/// <summary>Plain text as HTML.</summary>
internal static class Html
{
    public static string Encode(string text) => WebUtility.HtmlEncode(PlainText.Of(text));

    public static string Tagged(string tag, string text, string? cssClass = null) =>
        Around(tag, Encode(text), cssClass);

    /// <summary>An element around what is already markup.</summary>
    public static string Around(string tag, string markup, string? cssClass = null) =>
        cssClass is null ? $"<{tag}>{markup}</{tag}>" : $"""<{tag} class="{cssClass}">{markup}</{tag}>""";

    /// <summary>Data for the page's script. The JSON must have every &lt; escaped.</summary>
    public static string ScriptData(string json) => $"""<script type="application/json">{json}</script>""";
}
