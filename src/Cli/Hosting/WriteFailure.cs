namespace PortfolioOpt.Cli.Hosting;

/// <summary>Says why a write failed, and the way out.</summary>
internal static class WriteFailure
{
    // An IOException carries errno on Unix, and an HRESULT on Windows.
    private const int NoSpace = 28;
    private const int ReadOnlyDisk = 30;
    private const int BrokenPipe = 32;
    private const int WindowsDiskFull = unchecked((int)0x80070070);
    private const int WindowsInUse = unchecked((int)0x80070020);

    public static bool Is(Exception failure) => failure is IOException or UnauthorizedAccessException;

    public static Exception Of(string place, Exception failure) =>
        failure.HResult == BrokenPipe
            ? new ClosedPipeException()
            : new IOException($"{place}: this cannot be written, because {Reason(failure)}", failure);

    private static string Reason(Exception failure) =>
        failure switch
        {
            { HResult: NoSpace or WindowsDiskFull } => "the disk is full. Free some space, or write to another disk.",
            { HResult: WindowsInUse } => "another program has it open. Close it there, or choose another path.",
            UnauthorizedAccessException or { HResult: ReadOnlyDisk } =>
                "it or its folder is read-only. Change the permissions, or choose another path.",
            PathTooLongException => "its name is too long. Choose a shorter one.",
            _ => $"the system refuses it ({failure.Message}). Choose another path.",
        };
}
