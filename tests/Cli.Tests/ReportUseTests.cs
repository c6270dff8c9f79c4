using System.Collections.Concurrent;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using PuppeteerSharp;
using PuppeteerSharp.Media;
using static System.FormattableString;

namespace PortfolioOpt.Cli.Tests;

/// <summary>Working with a report: pins, legends, scales, a backtest's hover box, paper and phones.</summary>
public class ReportUseTests(Chromium chromium) : FileTests, IClassFixture<Chromium>
{
    private const int Desktop = 1280;
    private const int Phone = 390;
    private const string FirstFigure = ".pinnable figure:first-child";

    // The first series is the single assets, and the second the first frontier.
    private const string FirstPoint = $"{FirstFigure} .scatterlayer .trace:nth-child(2) .point";

    private readonly ConcurrentQueue<string> faults = new();

    [Fact]
    public async Task APinnedPointGivesAllItsWeightsByMouseAndByKeyboard()
    {
        Market market = Market.Random(1, assets: 12);
        string file = Write(market with { Names = ["=cmd()", "Café, \"B\"", "<b>x</b>", .. market.Names[3..]] });
        (IPage page, JsonElement result) = await Open(
            $"frontier {file} --kind returns --points 3 --risk volatility,es --max-weight 0.1",
            Desktop
        );
        JsonElement Point(int frontier, int index) => result.Items("frontiers")[frontier].Items("points")[index];

        await page.ClickAsync($"{FirstFigure} .legend li:nth-child(3) button");
        Assert.Single(await page.Texts($"{FirstFigure} .js-line"));
        await page.PointAt(await page.QuerySelectorAsync(FirstPoint), 0.5);
        await page.WaitForSelectorAsync(".hovertext .line");
        await page.ClickAsync(FirstPoint);
        await page.WaitForSelectorAsync(".holdings li");
        Dictionary<string, double> held = Point(0, 0).Figures("weights").Where(each => each.Value != 0).ToDictionary();
        string[][] shown = [.. (await page.Texts(".holdings span")).Chunk(2)];
        Assert.InRange(shown.Length, 10, 12);
        Assert.Equal(held.Keys.Order(), shown.Select(row => row[0]).Order());
        Assert.All(shown, row => Assert.Equal(100 * held[row[0]], Number(row[1].TrimEnd('%')), 0.01));
        await page.ClickAsync($"{FirstFigure} .legend li:nth-child(3) button");
        Assert.Equal(2, (await page.Texts($"{FirstFigure} .js-line")).Length);

        // To the second table, its second point, and the button that copies.
        await page.FocusAsync(".pinnable summary");
        await page.Press("Tab", "Enter", "Tab", "ArrowDown", "Enter", "Tab", "Enter");
        await page.WaitForExpressionAsync("document.querySelector('[role=status]').textContent === 'Copied.'");
        await page.Press("Tab");
        string saved = PathOf("weights-es-point-2.csv");
        await page.SaveByEnter(saved);
        await page.Press("Escape");
        Assert.Equal(["Point 2"], await page.Texts(":focus"));
        Assert.Empty(await page.Texts(".pinned:not([hidden])"));

        string[] rows = File.ReadAllLines(saved);
        Assert.Equal(File.ReadAllText(saved), await page.Paste());
        Assert.StartsWith("\"'=cmd()\",", rows[1]);
        Assert.Equal(Point(1, 1).Figures("weights").Values, rows.Skip(1).Select(row => Number(row.Split(',')[^1])));
        JsonElement measured = Portopt.RunJson($"measure {file} --kind returns --risk es --weights {saved}");
        Assert.Equal(Point(1, 1).Number("risk"), measured.Items("rows")[0].Figures("measures")["es"], 1e-12);
        Assert.Empty(faults);
    }

    [Fact]
    public async Task AFarAssetLeavesALinearFrontierReadableAndTheLogScaleKeepsItsTicks()
    {
        // With a mean near 0, the first asset's Foster-Hart riskiness is hundreds of times the frontier's.
        string file = Write(Market.Random(1, mean: j => j == 0 ? 1e-5 : 0.002 * (j + 1)));
        (IPage page, _) = await Open($"frontier {file} --kind returns --points 5 --risk fh", Desktop);
        async Task<double[]> Ticks() => [.. (await page.Texts($"{FirstFigure} .xtick text")).Select(Number).Take(3)];
        Task<double> CurveWidth() =>
            page.EvaluateExpressionAsync<double>("document.querySelector('.js-line').getBBox().width");

        double[] linear = await Ticks();
        Assert.Equal(linear[1] - linear[0], linear[2] - linear[1], 1e-9);
        Assert.InRange(await CurveWidth(), 100, Desktop);
        await page.ClickAsync("[name=all]");
        Assert.InRange(await CurveWidth(), 0, 10);

        await page.ClickAsync("[name=log]");
        Assert.Contains("log scale", (await page.Texts(".xtitle"))[0]);
        double[] wide = await Ticks();
        await page.Zoom(0.5, 0.53);
        double[] zoomed = await Ticks();
        Assert.Equal(3, zoomed.Length);
        Assert.InRange(wide[2] / wide[0], 2, 100);
        Assert.InRange(zoomed[2] / zoomed[0], 1.001, 1.2);
        Assert.Empty(faults);
    }

    [Theory]
    [InlineData(true, @"\b202\d$")]
    [InlineData(false, @"^T\d+$")]
    public async Task ABacktestShowsThePortfolioHeldOnTheDateUnderThePointer(bool dated, string tick)
    {
        static string Week(Match row) =>
            Invariant($"{new DateOnly(2020, 1, 3).AddDays(7 * (int)Number(row.Groups[1].Value)):O}");
        Market market = Market.Random(2);
        string[] longNames = [.. market.Names.Select(name => name + new string('W', 70))];
        string benchmark = longNames[0];
        string csv = (market with { Names = longNames }).Csv();
        string file = Write("returns.csv", dated ? Regex.Replace(csv, @"(?m)^T(\d+)", Week) : csv);
        (IPage page, JsonElement result) = await Open(
            $"backtest {file} --kind returns --risk volatility --window 40 --step 25 --benchmark {benchmark}",
            Phone
        );
        string[] labels = [.. result.Items("labels").Select(label => label.GetString())];
        JsonElement[] rebalances = result.Items("strategies")[0].Items("rebalances");
        IElementHandle weights = (await page.QuerySelectorAllAsync(".nsewdrag"))[^1];

        foreach (int row in (int[])[0, 24, 25, 49, 50, 59])
        {
            await page.PointAt(weights, (row + 0.5) / labels.Length);
            string[] lines = await page.Texts(".hovertext .line");
            int first = row / 25 * 25;
            Assert.Equal($"Held for {labels[first]} to {labels[Math.Min(first + 24, 59)]}", lines[0]);
            double largest = rebalances[row / 25].Figures("weights").Values.Max();
            Assert.Equal(100 * largest, Number(lines[1].Split('%')[0]), 0.01);
            BoundingBox box = await (await page.QuerySelectorAsync(".hovertext")).BoundingBoxAsync();
            Assert.InRange(box.X, 0, Phone - box.Width);
        }

        Assert.All(await page.Texts(".xtick text"), text => Assert.Matches(tick, text));
        Assert.InRange((await page.Texts("figure:nth-child(2) .xtick text")).Length, 2, 20);

        // The strategy, two yardsticks and the benchmark.
        double[] wealth = await page.EvaluateExpressionAsync<double[]>("all('.plot')[0].data.map(t => t.y.at(-1))");
        Assert.Equal(4, wealth.Length);
        Assert.Equal(market.Columns[0][40..].Aggregate(1.0, (level, each) => level * (1 + each)), wealth[^1], 1e-6);
        int rightmost = await page.EvaluateExpressionAsync<int>(
            "Math.floor(Math.max(...all('table').map(table => table.getBoundingClientRect().right)))"
        );
        Assert.InRange(rightmost, 1, Phone);
        Assert.Empty(faults);
    }

    [Fact]
    public async Task PrintingFitsThePaperAndKeepsTheColoursOfTheLegend()
    {
        // A4 less its margins, in CSS pixels.
        const double PaperWidth = (210 - 28) / 25.4 * 96;
        string file = Write(Market.Random(1));
        (IPage page, _) = await Open($"frontier {file} --kind returns --points 3 --risk es", Desktop);
        await page.EvaluateExpressionAsync(
            """
            const widest = () => Math.max(...all(".main-svg, table").map(each => each.getBoundingClientRect().width));
            addEventListener("beforeprint", () => window.printedWidth = widest());
            """
        );

        // With the plots unseen, any colour on the paper is a legend's.
        await page.AddStyleTagAsync(new AddTagOptions { Content = ".plot { visibility: hidden; }" });
        byte[] pdf = await page.PdfDataAsync(new PdfOptions { Format = PaperFormat.A4 });

        Assert.InRange(await page.EvaluateExpressionAsync<double>("printedWidth"), 0.9 * PaperWidth, PaperWidth);
        Assert.InRange(await page.EvaluateExpressionAsync<double>("widest()"), 1000, Desktop);

        // The second asset's light blue, #88CCEE, as a colour to fill with.
        Assert.Matches(@"\.533\d* 0?\.8\d* 0?\.933\d* rg", Inflated(pdf));
        Assert.Empty(faults);
    }

    private static double Number(string text) => double.Parse(text.Replace('−', '-'), CultureInfo.InvariantCulture);

    // The compressed streams of a PDF, which hold its drawing commands.
    private static string Inflated(byte[] pdf)
    {
        using var plain = new MemoryStream();
        foreach (Match start in Regex.Matches(Encoding.Latin1.GetString(pdf), @"FlateDecode[^>]*>>\s*stream\r?\n"))
        {
            var packed = new MemoryStream(pdf[(start.Index + start.Length)..]);
            using var stream = new ZLibStream(packed, CompressionMode.Decompress);
            stream.CopyTo(plain);
        }

        return Encoding.Latin1.GetString(plain.ToArray());
    }

    private async Task<(IPage Page, JsonElement Result)> Open(CommandText line, int width)
    {
        JsonElement result = Portopt.RunJson([.. Words(line), "--report", PathOf("report.html")]);
        return (await chromium.Open(PathOf("report.html"), width, faults), result);
    }
}
