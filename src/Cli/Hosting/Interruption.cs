using System.Runtime.InteropServices;

namespace PortfolioOpt.Cli.Hosting;

/// <summary>
/// Ctrl-C and the other requests to end. The work is asked to stop. Work that does not, such as a read from a silent
/// pipe, is ended with the process half a second later, and leaves no draft behind.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private const string ShowCursor = "\u001b[?25h\n";

    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan TimeForMessage = TimeSpan.FromMilliseconds(100);

    private readonly CancellationTokenSource cancellation = new();
    private readonly PosixSignalRegistration[] registrations;
    private readonly Terminal terminal;
    private int requests;

    public Interruption(Terminal terminal)
    {
        this.terminal = terminal;
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        registrations = Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, Stop));
    }

    public CancellationToken Token => cancellation.Token;

    // The token source is not disposed, since a signal that is already on its way would still cancel it.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    // Not on the thread pool, which the work may have filled.
    private static Thread Start(ThreadStart work)
    {
        var thread = new Thread(work) { IsBackground = true };
        thread.Start();
        return thread;
    }

    private void Stop(PosixSignalContext context)
    {
        context.Cancel = true;
        if (Interlocked.Increment(ref requests) == 1)
        {
            Start(EndSoon);
            cancellation.Cancel();
        }
    }

    private void EndSoon()
    {
        Thread.Sleep(Grace);
        DraftFile.RemoveAllAnd(Exit);
    }

    private void Exit()
    {
        // On a thread of its own, since standard error may be blocked too.
        string codes = terminal.ShowsProgress ? ShowCursor : "";
        Start(() => terminal.SayLast($"error: {Failure.Cancelled}", codes)).Join(TimeForMessage);
        if (!OperatingSystem.IsWindows())
        {
            Posix.Exit(Failure.Other);
        }

        Environment.Exit(Failure.Other);
    }
}
