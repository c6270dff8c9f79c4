using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using PuppeteerSharp;

namespace PortfolioOpt.Cli.Tests;

public class ReportTests(Chromium chromium) : FileTests, IClassFixture<Chromium>
{
    private const int Desktop = 1280;
    private const int Phone = 390;

    private const string TablesCutOff =
        "[...document.querySelectorAll('.table')].filter(box => box.scrollWidth > box.clientWidth).length";

    private static readonly string[] Names =
    [
        "=cmd()",
        "<b>%{x}&amp;</b>",
        "<img src=x onerror=alert(1)>",
        "</script><script>alert(1)</script>",
    ];

    private readonly ConcurrentQueue<string> faults = new();

    [Theory]
    [InlineData("compare FILE --points 4", Desktop, 17)]
    [InlineData("compare FILE --points 4", Phone, 17)]
    [InlineData("frontier FILE --points 4 --risk es,volatility --min-weight -0.3", Phone, 5)]
    [InlineData("diversify FILE --draws 10", Phone, 8)]
    [InlineData("diversify bonds", Phone, 7)]
    [InlineData("optimize FILE --max-weight 0.3", Phone, 1)]
    [InlineData("backtest FILE --risk es,volatility --window 40 --step 10 --min-weight -0.3", Phone, 4)]
    public async Task EveryChartIsDrawnOfflineWithoutAFault(string line, int width, int charts)
    {
        await using IPage page = await Open(line, width);
        bool[] drawn = await page.EvaluateExpressionAsync<bool[]>(
            """
            [...document.querySelectorAll("figure")].map(figure =>
                [...figure.querySelectorAll(".scatterlayer path")].some(path => path.getBBox().width > 50)
                && [".xtitle", ".ytitle"].every(title => /\(.+\)/.test(figure.querySelector(title).textContent)))
            """
        );

        Assert.Equal(Enumerable.Repeat(true, charts), drawn);
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 0, width);
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>(TablesCutOff));
        Assert.Contains(
            $"portopt {line.Split(' ')[0]}",
            await page.EvaluateExpressionAsync<string>("document.querySelector('dl').innerText")
        );
        Assert.Empty(faults);
    }

    [Fact]
    public async Task HoveringAPointShowsItsHoldingsAsText()
    {
        const string Line = "frontier FILE --points 3 --risk volatility";
        await using IPage page = await Open(Line, Desktop);
        JsonElement least = Portopt.RunJson(Arguments(Line)).Items("frontiers")[0].Items("points")[0];

        // The first series is the single assets, and the second the frontier.
        await page.HoverAsync("figure .scatterlayer .trace:nth-child(2) .point");
        await page.WaitForSelectorAsync(".hovertext");
        string[] lines = await page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('.hovertext .line')].map(line => line.textContent)"
        );
        Dictionary<string, double> shown = lines
            .Skip(2)
            .Select(line => line.Split('%', 2))
            .ToDictionary(parts => parts[1].Trim(), parts => double.Parse(parts[0], CultureInfo.InvariantCulture));

        Assert.Equal(Names.Order(), shown.Keys.Order());
        Assert.All(least.Figures("weights"), weight => Assert.Equal(100 * weight.Value, shown[weight.Key], 0.01));
        string[] legend = await page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('.legend')[1].querySelectorAll('button')].map(entry => entry.lastChild.data)"
        );
        Assert.Equal(Names.Order(), legend.Order());
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('img, b').length"));
        Assert.Empty(faults);
    }

    [Fact]
    public async Task AnObjectiveKeepsItsColour()
    {
        await using IPage page = await Open("compare FILE --points 3", Desktop);
        string[][] colours = await page.EvaluateExpressionAsync<string[][]>(
            """
            [...document.querySelectorAll("figure")]
                .filter(figure => /^(Judged by|Losses)/.test(figure.querySelector("figcaption").textContent))
                .map(figure => [...figure.querySelectorAll(".js-line")])
                .map(lines => lines.map(line => line.style.stroke).slice(-4))
            """
        );
        Assert.Equal(5, colours.Length);
        Assert.Equal(4, colours[0].Distinct().Count());
        Assert.All(colours, chart => Assert.Equal(colours[0], chart));
    }

    [Fact]
    public async Task TheFalseMinimaAreMarked()
    {
        await using IPage page = await Open("diversify bonds --risk var:0.01", Desktop);
        Assert.Equal(
            "1,21,63",
            await page.EvaluateExpressionAsync<string>("document.querySelector('.plot').data[1].x.join()")
        );
        Assert.Equal(
            3,
            await page.EvaluateExpressionAsync<int>("document.querySelector('.plot').querySelectorAll('.point').length")
        );
    }

    private object[] Arguments(string line)
    {
        string file = Write(Market.Random(1, assets: 4) with { Names = Names });
        return Split(line.Replace("FILE", "FILE --kind returns"), ("FILE", file));
    }

    private Task<IPage> Open(string line, int width)
    {
        Portopt.Run([.. Arguments(line), "--report", PathOf("report.html")]).Succeeds();
        return chromium.Open(PathOf("report.html"), width, faults);
    }
}
