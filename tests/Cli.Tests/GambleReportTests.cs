using System.Collections.Concurrent;
using System.Text.Json;
using PuppeteerSharp;

namespace PortfolioOpt.Cli.Tests;

public class GambleReportTests(Chromium chromium) : FileTests, IClassFixture<Chromium>
{
    [Fact]
    public async Task TheChartsShowTheSimulatedSharesEvenWherePathsAreRuined()
    {
        var faults = new ConcurrentQueue<string>();
        JsonElement result = Portopt.RunJson(
            $"gamble --uniform -100,200 --simulate --paths 100 --rounds 200 --report {PathOf("shares.html")}"
        );
        JsonElement[] levels = result.At("simulation").Items("simpleShares");
        double[] shares = [.. levels.Select(level => 100 * level.Number("shareAtOrAboveStart"))];

        await using IPage page = await chromium.Open(PathOf("shares.html"), 390, faults);
        double[] charted = await page.EvaluateExpressionAsync<double[]>("document.querySelector('.plot').data[0].y");

        Assert.Equal(shares, charted, (expected, actual) => Math.Abs(expected - actual) < 1e-3);
        Assert.Equal(
            3,
            await page.EvaluateExpressionAsync<int>(
                "[...document.querySelectorAll('.plot')].filter(plot => plot.querySelector('.js-line')).length"
            )
        );
        Assert.Empty(faults);
    }
}
