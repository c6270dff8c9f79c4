using System.Runtime.ExceptionServices;

namespace PortfolioOpt.Measures;

/// <summary>Parallel loops that fail with the exception of their step, as a plain loop would.</summary>
internal static class Workers
{
    // The numbers read, about 50 µs of work, below which waking a thread costs more than it saves.
    private const long LeastShared = 300_000;

    /// <summary>
    /// Runs independent steps that read about <paramref name="work"/> numbers in all, on several threads if that pays.
    /// </summary>
    public static void For(int count, long work, int threads, Action<int> step)
    {
        threads = Team.Share(threads);
        if (threads > 1 && count > 1 && work >= LeastShared)
        {
            For(
                count,
                (int)Math.Min(threads, 1 + (work / LeastShared)),
                () => step,
                (index, each) => each(index),
                CancellationToken.None
            );
            return;
        }

        for (int index = 0; index < count; index++)
        {
            step(index);
        }
    }

    public static void For<TState>(
        int count,
        int threads,
        Func<TState> newState,
        Action<int, TState> step,
        CancellationToken cancellationToken
    )
    {
        try
        {
            Parallel.For(
                0,
                count,
                new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellationToken },
                newState,
                (index, _, state) =>
                {
                    step(index, state);
                    return state;
                },
                _ => { }
            );
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }
}
