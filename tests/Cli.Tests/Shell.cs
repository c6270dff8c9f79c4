using System.Diagnostics;

namespace PortfolioOpt.Cli.Tests;

/// <summary>
/// A shell in a folder, with the real program on its path: the one that PORTOPT_TOOL names, or else this build's.
/// </summary>
internal sealed class Shell : IDisposable
{
    // Only so that a hang fails.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process process;
    private readonly Task<string> output;

    /// <summary>Starts a command line. Its standard input stays open and silent.</summary>
    public Shell(string folder, string line)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a Unix shell.");
        var start = new ProcessStartInfo("bash", ["-o", "pipefail", "-c", line])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = $"{Path.GetDirectoryName(Tool)}:{start.Environment["PATH"]}";
        process = Process.Start(start);
        output = process.StandardOutput.ReadToEndAsync();
    }

    public static string Tool { get; } =
        Path.GetFullPath(
            Environment.GetEnvironmentVariable("PORTOPT_TOOL") ?? Path.Combine(AppContext.BaseDirectory, "portopt")
        );

    public int Id => process.Id;

    public static Portopt Run(string folder, string line)
    {
        using var shell = new Shell(folder, line);
        return shell.Finish();
    }

    public void WaitUntil(Func<bool> condition)
    {
        Assert.True(SpinWait.SpinUntil(() => condition() || process.HasExited, Patience));
        Assert.False(process.HasExited);
    }

    /// <summary>Waits for the next line of standard error.</summary>
    public string ReadError() => process.StandardError.ReadLine();

    public Portopt Finish()
    {
        Task<string> error = process.StandardError.ReadToEndAsync();
        Assert.True(process.WaitForExit(Patience), "The command did not end.");
        return new Portopt(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}
