using System.Runtime.ExceptionServices;

namespace PortfolioOpt.Measures;

/// <summary>
/// Long jobs that run side by side and divide a number of threads among them. A loop of <see cref="Workers"/> inside a
/// job uses only that job's share, which grows as the other jobs end.
/// </summary>
internal sealed class Team
{
    [ThreadStatic]
    private static Team? current;

    private readonly int threads;
    private int unfinished;

    private Team(int threads, int jobs)
    {
        this.threads = threads;
        unfinished = jobs;
    }

    private int ThreadsPerJob => Math.Max(threads / Volatile.Read(ref unfinished), 1);

    /// <summary>As many of the wanted threads as the job on this thread may use; all of them outside a job.</summary>
    public static int Share(int wanted) => current is { } team ? Math.Min(team.ThreadsPerJob, wanted) : wanted;

    /// <summary>
    /// Starts the jobs in order, each on the next free thread. If some fail, the exception is that of the first of
    /// them, whichever failed sooner.
    /// </summary>
    public static void Run(int jobs, int threads, Action<int> job)
    {
        var team = new Team(Share(threads), jobs);
        var failures = new ExceptionDispatchInfo?[jobs];
        int started = -1;
        void Work(int worker)
        {
            while (Array.TrueForAll(failures, failure => failure is null))
            {
                int index = Interlocked.Increment(ref started);
                if (index >= jobs)
                {
                    return;
                }

                failures[index] = team.Attempt(job, index);
            }
        }

        int workers = Math.Clamp(jobs, 1, team.threads);
        Workers.For(workers, workers, () => 0, (worker, _) => Work(worker), CancellationToken.None);
        Array.Find(failures, failure => failure is not null)?.Throw();
    }

    private ExceptionDispatchInfo? Attempt(Action<int> job, int index)
    {
        Team? outer = current;
        current = this;
        try
        {
            job(index);
            return null;
        }
        catch (Exception failure)
        {
            return ExceptionDispatchInfo.Capture(failure);
        }
        finally
        {
            current = outer;
            Interlocked.Decrement(ref unfinished);
        }
    }
}
