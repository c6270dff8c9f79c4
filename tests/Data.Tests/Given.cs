using System.Globalization;
using System.Text;

namespace PortfolioOpt.Data.Tests;

/// <summary>Inputs that the tests share. Texts use <c>|</c> for a line break.</summary>
internal static class Given
{
    public static string Input(string name) => Path.Combine(Repository.Root, "tests", "Data.Tests", "Inputs", name);

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text.Replace('|', '\n'));

    public static ReadOptions Piped(byte[] bytes, ReadOptions options = null) =>
        (options ?? new()) with
        {
            StandardInput = new MemoryStream(bytes),
        };

    public static ScenarioData Read(byte[] bytes, ReadOptions options = null) =>
        ScenarioFile.Read("-", Piped(bytes, options));

    public static ScenarioData Read(string text, ReadOptions options = null) => Read(Bytes(text), options);

    public static double[] Returns(ScenarioData data, string asset) =>
        data.Scenarios.ReturnsOf(data.Scenarios.Assets.Find(asset, "test")).ToArray();

    public static void Notes(ScenarioData data, params string[] words) =>
        Mentions(string.Join('\n', data.Notices), words);

    /// <summary>A header above so many rows.</summary>
    public static string Lines(string header, int count, Func<int, string> row) =>
        string.Join('|', Enumerable.Range(0, count).Select(row).Prepend(header));

    /// <summary>One row of so many cells.</summary>
    public static string Cells(int count, Func<int, string> cell) =>
        string.Join(',', Enumerable.Range(0, count).Select(cell));

    /// <summary>A dated table with a row for each weekday from Monday 2024-01-01.</summary>
    public static string Daily(string names, int count, Func<int, FormattableString> row) =>
        Lines($"Date,{names}", count, t => $"{Weekday(t):O},{row(t).ToString(CultureInfo.InvariantCulture)}");

    public static DateOnly Weekday(int t) => new DateOnly(2024, 1, 1).AddDays((t / 5 * 7) + (t % 5));

    /// <summary>A price that drifts and wobbles.</summary>
    public static double Price(int t) => 100 + t + (t % 3 * 0.25);
}
