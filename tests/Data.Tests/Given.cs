using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace PortfolioOpt.Data.Tests;

/// <summary>Inputs and checks that the tests share. Texts use <c>|</c> for a line break.</summary>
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

    public static void Same(double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair => Close.To(pair.First, pair.Second, 1e-12, 1e-15));
    }

    public static void Mentions(string text, params string[] words) =>
        Assert.All(words, word =>
            Assert.True(text.Contains(word, StringComparison.Ordinal), $"'{word}' is not in: {text}")
        );

    public static void Notes(ScenarioData data, params string[] words) =>
        Mentions(string.Join('\n', data.Notices), words);

    public static void Refused(Func<object> read, params string[] words) =>
        Mentions(Assert.Throws<InputException>(read).Message, words);

    /// <summary>A dated table with a row for each weekday from Monday 2024-01-01.</summary>
    public static string Daily(string names, int count, Func<int, FormattableString> row) =>
        $"Date,{names}|"
        + string.Join(
            '|',
            Enumerable.Range(0, count).Select(t => $"{Weekday(t):O},{row(t).ToString(CultureInfo.InvariantCulture)}")
        );

    public static DateOnly Weekday(int t) => new DateOnly(2024, 1, 1).AddDays((t / 5 * 7) + (t % 5));

    /// <summary>A price that drifts and wobbles.</summary>
    public static double Price(int t) => 100 + t + (t % 3 * 0.25);

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.Fastest))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, string Text)[] files)
    {
        var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in files)
            {
                using Stream entry = archive.CreateEntry(name).Open();
                entry.Write(Bytes(text));
            }
        }

        return packed.ToArray();
    }

    /// <summary>
    /// An .xlsx file from comma-separated sheets. Numbers are stored as numbers, and <c>0.01%</c> is 0.01 shown as a
    /// percentage.
    /// </summary>
    public static byte[] Workbook(params (string Name, string Text)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text) =>
            double.TryParse(text.TrimEnd('%'), CultureInfo.InvariantCulture, out _)
                ? $"<c s='{(text.EndsWith('%') ? 1 : 0)}'><v>{text.TrimEnd('%')}</v></c>"
                : $"<c t='inlineStr'><is><t>{text.Replace(';', ',')}</t></is></c>";
        static string Rows(string text) =>
            string.Concat(text.Split('|').Select(row => $"<row>{string.Concat(row.Split(',').Select(Cell))}</row>"));
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));
        return Zip([
            ("[Content_Types].xml", "<Types/>"),
            (
                "xl/workbook.xml",
                $"<workbook {Main} "
                    + $"xmlns:r='{Links}'><sheets>{Each(i => $"<sheet name='{sheets[i - 1].Name}' sheetId='{i}' r:id='r{i}'/>")}</sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships "
                    + $"xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{Each(i => $"<Relationship Id='r{i}' Target='worksheets/sheet{i}.xml'/>")}</Relationships>"
            ),
            (
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf "
                    + "numFmtId='10' applyNumberFormat='1'/></cellXfs></styleSheet>"
            ),
            .. sheets.Select(
                (sheet, i) =>
                    (
                        $"xl/worksheets/sheet{i + 1}.xml",
                        $"<worksheet {Main}><sheetData>{Rows(sheet.Text)}</sheetData></worksheet>"
                    )
            ),
        ]);
    }
}
