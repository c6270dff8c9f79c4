using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace PortfolioOpt.Cli.Hosting;

/// <summary>The calls of Linux and macOS that .NET does not offer.</summary>
[UnsupportedOSPlatform("windows")]
internal static class Posix
{
    public const int StandardOutput = 1;

    private const short PollOut = 4;
    private const short PollError = 8;
    private const short PollHangUp = 16;

    /// <summary>Whether a descriptor is a pipe whose other end is closed.</summary>
    public static bool HasNoReader(int descriptor)
    {
        var request = new PollRequest { Descriptor = descriptor, Events = PollOut };
        return Poll(ref request, 1, 0) > 0 && (request.Returned & (PollError | PollHangUp)) != 0;
    }

    /// <summary>
    /// Ends the process without running the destructors of native libraries, which another thread may be using.
    /// </summary>
    [DllImport("libc", EntryPoint = "_exit")]
    public static extern void Exit(int code);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Returned;
    }
}
