using System.Runtime.ExceptionServices;

namespace PortfolioOpt.Analysis;

/// <summary>Independent pieces of work on all cores, with results and failures that do not depend on their timing.</summary>
internal static class Jobs
{
    /// <summary>Runs many short jobs. Progress is the share that has finished.</summary>
    public static T[] Map<T>(int count, Func<int, T> job, IProgress<double>? progress, CancellationToken token)
    {
        var results = new T[count];
        var failures = new ExceptionDispatchInfo?[count];
        var gate = new Lock();
        int finished = 0;
        Parallel.For(0, count, new ParallelOptions { CancellationToken = token }, (i, loop) =>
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
        });
        Array.Find(failures, failure => failure is not null)?.Throw();
        return results;
    }

    /// <summary>Runs a few solves. Progress is that of the one furthest behind.</summary>
    public static T[] Solve<T>(int count, Func<int, IProgress<SolveProgress>, T> job, Action<double> report, CancellationToken token)
    {
        double[] done = new double[count];
        var gate = new Lock();
        void Advance(int i, double fraction)
        {
            lock (gate)
            {
                done[i] = fraction;
                report(done.Min());
            }
        }

        T Run(int i)
        {
            T result = job(i, new Listener(fraction => Advance(i, fraction)));
            Advance(i, 1);
            return result;
        }

        // A thread each: a quick solve queued behind a slow one would hold the progress at 0.
        Task<T>[] tasks = [.. Enumerable.Range(0, count).Select(i => Task.Factory.StartNew(() => Run(i), token, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Task.WhenAll((IEnumerable<Task>)tasks).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        return Array.ConvertAll(tasks, task => task.GetAwaiter().GetResult());
    }

    private sealed class Listener(Action<double> report) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => report(value.Fraction);
    }
}
