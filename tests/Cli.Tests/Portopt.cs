using System.Globalization;
using System.Text;
using System.Text.Json;

namespace PortfolioOpt.Cli.Tests;

/// <summary>One finished run of the program, in this process.</summary>
internal sealed record Portopt(int Code, string Output, string Error)
{
    /// <summary>The result, which must be JSON from a run that succeeded.</summary>
    public JsonElement Json => JsonDocument.Parse(Succeeds().Output).RootElement;

    /// <summary>The lines of the result, from a run that succeeded.</summary>
    public string[] Lines => Succeeds().Output.TrimEnd('\n').Split('\n');

    /// <summary>Runs with arguments that are text or numbers.</summary>
    public static Portopt Run(params object[] args) => RunOn("", default, args);

    public static Portopt Run(CommandText line) => Run(Words(line));

    public static JsonElement RunJson(CommandText line) => RunJson(Words(line));

    public static JsonElement RunJson(params object[] args) => Run([.. args, "--format", "json"]).Json;

    /// <summary>Runs with this text on standard input.</summary>
    public static Portopt Pipe(string input, CommandText line) => RunOn(input, default, Words(line));

    public static Portopt RunOn(string input, CancellationToken token, params object[] args)
    {
        using StringWriter output = new();
        using StringWriter error = new();
        using var stream = new MemoryStream(Encoding.UTF8.GetBytes(input));
        string[] words = [.. args.Select(arg => Convert.ToString(arg, CultureInfo.InvariantCulture))];
        int code = App.Run(words, new Terminal(stream, output, error), token);
        return new Portopt(code, output.ToString(), error.ToString());
    }

    public Portopt Succeeds()
    {
        Assert.True(Code == 0, $"Exit code {Code}: {Error}");
        return this;
    }

    /// <summary>Asserts the exit code, an empty standard output, and one error line that holds all the words.</summary>
    public void Fails(int code, params string[] words)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}: {Error}");
        Assert.Empty(Output);
        string message = Error.TrimEnd('\n').Split('\n')[^1];
        Assert.StartsWith("error: ", message);
        Assert.All(words, word => Assert.Contains(word, message));
    }
}

internal static class JsonReading
{
    public static JsonElement[] Items(this JsonElement json, string name) =>
        [.. json.GetProperty(name).EnumerateArray()];

    public static JsonElement At(this JsonElement json, params string[] path) =>
        path.Aggregate(json, (inner, name) => inner.GetProperty(name));

    public static double Number(this JsonElement json, params string[] path) => json.At(path).GetDouble();

    public static string Text(this JsonElement json, string name) => json.GetProperty(name).GetString();

    public static string[] Strings(this JsonElement json, string name) =>
        [.. json.Items(name).Select(item => item.GetString())];

    public static Dictionary<string, double> Figures(this JsonElement json, string name) =>
        json.GetProperty(name)
            .EnumerateObject()
            .ToDictionary(figure => figure.Name, figure => figure.Value.GetDouble());
}
