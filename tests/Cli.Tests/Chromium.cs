using System.Collections.Concurrent;
using PuppeteerSharp;

namespace PortfolioOpt.Cli.Tests;

/// <summary>
/// One headless browser for a class of tests: that in PORTOPT_BROWSER, or else the first on the PATH.
/// </summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Names =
    [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "chrome.exe",
        "msedge.exe",
    ];

    private IBrowser browser;

    /// <summary>
    /// Opens a file. Console errors, exceptions, dialogs and requests for anything else go to
    /// <paramref name="faults"/>.
    /// </summary>
    public async Task<IPage> Open(string path, int width, ConcurrentQueue<string> faults)
    {
        browser ??= await Launch();
        string address = new Uri(path).AbsoluteUri;
        IPage page = await browser.NewPageAsync();
        await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        page.Console += (_, e) => faults.Enqueue($"console: {e.Message.Text}");
        page.PageError += (_, e) => faults.Enqueue($"exception: {e.Message}");
        page.Dialog += async (_, e) =>
        {
            faults.Enqueue($"dialog: {e.Dialog.Message}");
            await e.Dialog.Dismiss();
        };
        page.Request += (_, e) =>
        {
            if (e.Request.Url != address && e.Request.Url.Split(':')[0] is not ("data" or "blob"))
            {
                faults.Enqueue($"request: {e.Request.Url}");
            }
        };
        await page.GoToAsync(address, timeout: 120_000);
        return page;
    }

    public ValueTask DisposeAsync() => browser?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static string FindExecutable()
    {
        if (Environment.GetEnvironmentVariable("PORTOPT_BROWSER") is { Length: > 0 } chosen)
        {
            return chosen;
        }

        string[] folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
        return folders.SelectMany(_ => Names, Path.Combine).FirstOrDefault(File.Exists);
    }

    private static Task<IBrowser> Launch()
    {
        string executable = FindExecutable();
        Assert.SkipWhen(executable is null, "Needs Chromium on the PATH, or its path in PORTOPT_BROWSER.");

        // Chromium does not start as root with its sandbox on.
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        return Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = executable,
                Timeout = 120_000,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    .. asRoot,
                ],
            }
        );
    }
}
