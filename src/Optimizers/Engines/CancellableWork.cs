namespace PortfolioOpt.Optimizers.Engines;

/// <summary>
/// Runs work on a thread of its own, so that cancelling frees the caller even during a step that cannot look at the
/// token: a linear program inside SCIP, the loading of a model into GLOP, a large covariance. The work ends by itself
/// after that step.
/// </summary>
internal static class CancellableWork
{
    // Nearly all work ends within this time of being cancelled, and then nothing is left running.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    public static T Run<T>(Func<T> work, CancellationToken token)
    {
        Task<T> task = Task.Factory.StartNew(
            work,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            Task.WaitAny([task], token);
        }
        catch (OperationCanceledException)
        {
            _ = task.ContinueWith(
                ended => ended.Exception,
                CancellationToken.None,
                TaskContinuationOptions.ExecuteSynchronously,
                TaskScheduler.Default
            );
            Task.WaitAny([task], Grace);
            throw;
        }

        return task.GetAwaiter().GetResult();
    }
}
