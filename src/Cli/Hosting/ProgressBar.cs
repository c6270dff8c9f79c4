using Spectre.Console;

namespace PortfolioOpt.Cli.Hosting;

/// <summary>A bar on standard error that appears once work has taken a while, and only on a terminal.</summary>
internal sealed class ProgressBar
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    private volatile State state = new("Working", 0);

    public static T Run<T>(Terminal terminal, Func<ProgressBar, T> work)
    {
        var bar = new ProgressBar();
        if (!terminal.ShowsProgress)
        {
            return work(bar);
        }

        Task<T> task = Task.Run(() => work(bar));
        if (Task.WaitAny([task], Delay) < 0)
        {
            bar.ShowUntil(task, terminal.Error);
        }

        return task.GetAwaiter().GetResult();
    }

    public static void Run(Terminal terminal, Action<ProgressBar> work) => Run(terminal, bar =>
        {
            work(bar);
            return bar;
        });

    /// <summary>Names the step in hand and the share of it that is done.</summary>
    public void Report(string step, double fraction) => state = new State(step, fraction);

    /// <summary>A listener for the share done of one step.</summary>
    public IProgress<double> For(string step) => For<double>(fraction => (step, fraction));

    /// <summary>A listener for a library's own kind of progress.</summary>
    public IProgress<T> For<T>(Func<T, (string Step, double Fraction)> read) => new Listener<T>(this, read);

    private void ShowUntil(Task task, TextWriter error)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(error),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
        };
        AnsiConsole.Create(settings).Progress().AutoClear(true).Start(context => RefreshUntil(task, context));
    }

    private void RefreshUntil(Task task, ProgressContext context)
    {
        ProgressTask line = context.AddTask(Markup.Escape(state.Step), maxValue: 1);
        do
        {
            State latest = state;
            line.Description = Markup.Escape(latest.Step);
            line.Value = latest.Fraction;
        } while (Task.WaitAny([task], Refresh) < 0);
    }

    private sealed record State(string Step, double Fraction);

    private sealed class Listener<T>(ProgressBar bar, Func<T, (string Step, double Fraction)> read) : IProgress<T>
    {
        public void Report(T value)
        {
            (string step, double fraction) = read(value);
            bar.Report(step, fraction);
        }
    }
}
