using System.Diagnostics;
using System.Globalization;
using static System.FormattableString;

namespace PortfolioOpt.Benchmarks.Scale;

/// <summary>
/// The most memory that a whole process holds while it draws scenarios and solves once. Each solve has a new process.
/// </summary>
internal static class PeakMemory
{
    public const string Flag = "--memory";

    private static readonly Work[] Works =
    [
        new("es", 200, 10_000),
        new("fh", 200, 10_000),
        new("es", 200, 100_000),
        new("fh", 200, 100_000),
        new("es", 500, 100_000),
        new("es", 100, 1_000_000, Points: 1),
        new("es", 100, 1_000_000),
        new("fh", 100, 1_000_000),
        new("es", 20, 1_000_000),
    ];

    /// <param name="chosen">
    /// The number of one solve to run in this process, or none to start a process for each.
    /// </param>
    public static int Report(string[] chosen)
    {
        if (chosen is [string number])
        {
            SolveAndReport(Works[int.Parse(number, CultureInfo.InvariantCulture)]);
            return 0;
        }

        return Enumerable.Range(0, Works.Length).Max(ExitCodeOfOwnProcess);
    }

    private static void SolveAndReport(Work work)
    {
        work.Solve(work.Draw());
        double matrixMegabytes = 8e-6 * work.Assets * work.Scenarios;
        using var self = Process.GetCurrentProcess();
        Console.WriteLine(
            Invariant($"{work}: peak memory {self.PeakWorkingSet64 / 1e6:F0} MB, ")
                + Invariant($"matrix {matrixMegabytes:F0} MB, allowed {(2.5 * matrixMegabytes) + 100:F0} MB")
        );
    }

    private static int ExitCodeOfOwnProcess(int number)
    {
        using var child = Process.Start(Environment.ProcessPath!, [Flag, Invariant($"{number}")]);
        child.WaitForExit();
        return child.ExitCode;
    }
}
