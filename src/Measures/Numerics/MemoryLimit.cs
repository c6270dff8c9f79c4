using static System.FormattableString;

namespace PortfolioOpt.Measures;

/// <summary>
/// Refuses work that cannot fit into the process's memory: that of the machine, or less in a container or under a heap
/// limit.
/// </summary>
internal static class MemoryLimit
{
    // Any process has this many bytes, so for less the runtime is not asked.
    private const double AlwaysAvailable = 16e6;

    private static double Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static bool Allows(double bytes) => bytes <= AlwaysAvailable || bytes <= Available;

    /// <summary>
    /// Throws if the work does not fit. What else the process holds is not counted, so that the verdict does not depend
    /// on the garbage collector or on other threads.
    /// </summary>
    /// <param name="bytes">All that the work holds at once, its input included.</param>
    /// <param name="refusal">
    /// Called only to refuse. The work as the subject of a sentence, and a sentence that names the way out.
    /// </param>
    /// <exception cref="InputException">The work does not fit.</exception>
    public static void Require(double bytes, Func<(string Work, string WayOut)> refusal)
    {
        if (!Allows(bytes))
        {
            (string work, string wayOut) = refusal();
            throw new InputException(
                $"{work} needs about {Size(bytes)} of memory, and this process has {Size(Available)}. {wayOut}"
            );
        }
    }

    private static string Size(double bytes) =>
        bytes switch
        {
            < 1e9 => Invariant($"{bytes / 1e6:F0} MB"),
            < 1e12 => Invariant($"{bytes / 1e9:F1} GB"),
            _ => Invariant($"{bytes / 1e12:N1} TB"),
        };
}
