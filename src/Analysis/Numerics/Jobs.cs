using System.Runtime.ExceptionServices;

namespace PortfolioOpt.Analysis;

/// <summary>
/// Independent pieces of work on a bounded number of threads, with results and failures that do not depend on their
/// timing.
/// </summary>
internal static class Jobs
{
    public static int RequireThreads(int value) =>
        value > 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, "The number of threads must be at least 1.");

    /// <summary>Runs many short jobs. Progress is the share that has finished.</summary>
    public static T[] Map<T>(
        int count,
        Func<int, T> job,
        int threads,
        IProgress<double>? progress,
        CancellationToken token
    )
    {
        var results = new T[count];
        var failures = new ExceptionDispatchInfo?[count];
        var gate = new Lock();
        int finished = 0;
        Parallel.For(
            0,
            count,
            new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = token },
            (i, loop) =>
            {
                try
                {
                    results[i] = job(i);
                }
                catch (Exception failure)
                {
                    // Every earlier job still runs, so the first failure is always the same one.
                    failures[i] = ExceptionDispatchInfo.Capture(failure);
                    loop.Break();
                }

                lock (gate)
                {
                    progress?.Report((double)++finished / count);
                }
            }
        );
        Array.Find(failures, failure => failure is not null)?.Throw();
        return results;
    }

    /// <summary>
    /// Runs a few solves. With every processor they run side by side, and progress is that of the one furthest behind.
    /// With fewer they take turns, since each may use all the threads itself.
    /// </summary>
    public static T[] Solve<T>(
        int count,
        Func<int, IProgress<SolveProgress>, T> job,
        int threads,
        Action<double> report,
        CancellationToken token
    )
    {
        bool inTurn = threads < Environment.ProcessorCount;
        double[] done = new double[count];
        var gate = new Lock();
        void Advance(int i, double fraction)
        {
            lock (gate)
            {
                done[i] = fraction;
                report(inTurn ? done.Average() : done.Min());
            }
        }

        T Run(int i)
        {
            T result = job(i, new Listener(fraction => Advance(i, fraction)));
            Advance(i, 1);
            return result;
        }

        if (inTurn)
        {
            return [.. Enumerable.Range(0, count).Select(Run)];
        }

        // A thread each: a quick solve queued behind a slow one would hold the progress at 0.
        Task<T>[] tasks =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    Task.Factory.StartNew(() => Run(i), token, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                ),
        ];
        Task.WhenAll((IEnumerable<Task>)tasks)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)
            .GetAwaiter()
            .GetResult();
        return Array.ConvertAll(tasks, task => task.GetAwaiter().GetResult());
    }

    private sealed class Listener(Action<double> report) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => report(value.Fraction);
    }
}
