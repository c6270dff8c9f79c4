using System.Runtime.ExceptionServices;

namespace PortfolioOpt.Data.Simulation;

/// <summary>Parallel loops that fail with the exception of their step, as a plain loop would.</summary>
internal static class Workers
{
    public static void For<TState>(int count, int threads, Func<TState> newState, Action<int, TState> step, CancellationToken cancellationToken)
    {
        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellationToken }, newState, (index, _, state) =>
            {
                step(index, state);
                return state;
            }, _ => { });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }
}
