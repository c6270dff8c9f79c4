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

    /// <summary>
    /// Runs many short jobs. Progress is the share that has finished. After a failure no later job starts and every
    /// earlier one still runs, so the failure that is thrown is always that of the same job.
    /// </summary>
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
        int firstFailed = count;
        void Run(int i)
        {
            if (i > Volatile.Read(ref firstFailed))
            {
                return;
            }

            try
            {
                results[i] = job(i);
            }
            catch (Exception failure)
            {
                failures[i] = ExceptionDispatchInfo.Capture(failure);
            }

            lock (gate)
            {
                if (failures[i] is not null)
                {
                    firstFailed = Math.Min(firstFailed, i);
                }

                finished++;
                Report(progress, (double)finished / count, token);
            }
        }

        // A thread takes one job at a time. Whole ranges would leave the others idle while it ends its last one.
        int taken = -1;
        void TakeJobs()
        {
            for (int i = Interlocked.Increment(ref taken); i < count; i = Interlocked.Increment(ref taken))
            {
                token.ThrowIfCancellationRequested();
                Run(i);
            }
        }

        Workers.For<Action>(Math.Min(threads, count), threads, () => TakeJobs, (_, takeJobs) => takeJobs(), token);
        Array.Find(failures, failure => failure is not null)?.Throw();
        return results;
    }

    /// <summary>
    /// Runs a few solves. With every processor they run side by side, and progress is that of the one furthest behind.
    /// With fewer they take turns, since each may use all the threads itself.
    /// </summary>
    public static void Solve(
        int count,
        Action<int, IProgress<SolveProgress>> job,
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

        void Run(int i)
        {
            job(i, new Listener(fraction => Advance(i, fraction)));
            Advance(i, 1);
        }

        if (inTurn)
        {
            for (int i = 0; i < count; i++)
            {
                Run(i);
            }

            return;
        }

        // A thread each: a quick solve queued behind a slow one would hold the progress at 0.
        Task Start(int i) =>
            Task.Factory.StartNew(() => Run(i), token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Task[] tasks = [.. Enumerable.Range(0, count).Select(Start)];

        // All must end before a failure is thrown, which is then that of the earliest job.
        Task.WhenAll(tasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        Array.ForEach(tasks, task => task.GetAwaiter().GetResult());
    }

    // A failure of the caller's own listener comes back wrapped, unlike that of a job, unless it is the cancellation.
    private static void Report(IProgress<double>? progress, double share, CancellationToken token)
    {
        try
        {
            progress?.Report(share);
        }
        catch (Exception failure) when (failure is not OperationCanceledException || !token.IsCancellationRequested)
        {
            throw new AggregateException(failure);
        }
    }

    private sealed class Listener(Action<double> report) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => report(value.Fraction);
    }
}
