using System.Diagnostics;

namespace PortfolioOpt.Benchmarks;

/// <summary>An installed <c>portopt</c>, which is run as a whole process.</summary>
internal sealed class InstalledTool(string path)
{
    /// <summary>Gives the standard output.</summary>
    /// <exception cref="InvalidOperationException">The exit code is not 0.</exception>
    public string Run(params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(path, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{path} failed: {error.Result}");
    }
}
