using PuppeteerSharp;

namespace PortfolioOpt.Cli.Tests;

/// <summary>What a reader does with a page, by real mouse and key events.</summary>
internal static class PageActions
{
    public static Task<string[]> Texts(this IPage page, string selector) =>
        page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(each => each.textContent)",
            selector
        );

    /// <summary>Moves the mouse to a share of the width of an element, halfway up.</summary>
    public static async Task PointAt(this IPage page, IElementHandle element, double share)
    {
        // A scroll closes the hover box, so it has to be over first.
        await element.EvaluateFunctionAsync(
            """
            async element => {
                element.scrollIntoView({ block: "center" });
                await new Promise(requestAnimationFrame);
            }
            """
        );
        BoundingBox box = await element.BoundingBoxAsync();
        await page.Mouse.MoveAsync(box.X + ((decimal)share * box.Width), box.Y + (box.Height / 2));
    }

    /// <summary>Zooms the first chart to the part between two shares of its width.</summary>
    public static async Task Zoom(this IPage page, double from, double to)
    {
        IElementHandle area = await page.QuerySelectorAsync(".nsewdrag");
        await page.PointAt(area, from);
        await page.Mouse.DownAsync();
        await page.PointAt(area, to);
        await page.Mouse.UpAsync();
        await page.WaitForExpressionAsync("!document.querySelector('.zoombox')");
    }

    public static async Task Press(this IPage page, params string[] keys)
    {
        foreach (string key in keys)
        {
            await page.Keyboard.PressAsync(key);
        }
    }

    /// <summary>What pasting into a text box gives.</summary>
    public static async Task<string> Paste(this IPage page)
    {
        await page.EvaluateExpressionAsync("document.body.appendChild(document.createElement('textarea')).focus()");
        await page.Client.SendAsync("Input.dispatchKeyEvent", new { type = "keyDown", commands = (string[])["paste"] });
        return await page.EvaluateExpressionAsync<string>("document.querySelector('textarea').value");
    }

    /// <summary>Presses Enter, and waits for the file that this saves.</summary>
    public static async Task SaveByEnter(this IPage page, string path)
    {
        var behaviour = new { behavior = "allow", downloadPath = Path.GetDirectoryName(path) };
        await page.Client.SendAsync("Page.setDownloadBehavior", behaviour);
        await page.Press("Enter");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            await Task.Delay(50, patience.Token);
        }
    }
}
