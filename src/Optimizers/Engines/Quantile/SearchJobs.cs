namespace PortfolioOpt.Optimizers.Engines.Quantile;

/// <summary>
/// Runs the steps of a VaR search side by side. Each job gets the next seed of the call's own sequence, in the order of
/// the jobs, so no answer depends on the number of threads.
/// </summary>
internal sealed class SearchJobs(SolveRun run)
{
    // With fewer returns than this, a job takes less time than starting a thread.
    private const long LeastSharedReturns = 3_000;

    // Where most losses tie, every scenario is near the VaR, and a job copies the returns so many times.
    private const double CopiesPerJob = 2;

    private readonly Random seeds = new(run.Options.Seed);
    private double from;
    private double to;

    /// <summary>Says which part of the progress bar the next call of <see cref="Run"/> fills.</summary>
    public SearchJobs Filling(double start, double end)
    {
        from = start;
        to = end;
        return this;
    }

    /// <summary>The result of each job, which is given its index and its seed.</summary>
    public T[] Run<T>(int count, Func<int, int, T> job)
    {
        int[] ownSeeds = [.. Enumerable.Range(0, count).Select(_ => seeds.Next())];
        var results = new T[count];
        int caller = Environment.CurrentManagedThreadId;
        Team.Run(count, Threads(), i =>
        {
            run.Token.ThrowIfCancellationRequested();
            if (Environment.CurrentManagedThreadId == caller)
            {
                run.Report(double.Lerp(from, to, (double)i / count));
            }

            results[i] = job(i, ownSeeds[i]);
        });
        from = to;
        return results;
    }

    private int Threads()
    {
        long returns = (long)run.Problem.Scenarios.Count * run.Problem.Region.AssetCount;
        int threads = run.Options.Threads;
        bool fits = MemoryLimit.Allows(CopiesPerJob * (1 + threads) * sizeof(double) * returns);
        return returns >= LeastSharedReturns && fits ? threads : 1;
    }
}
