namespace PortfolioOpt.Data;

/// <summary>
/// Batches of values on their way to the series: while one is filled, another core stores the earlier ones in order.
/// Storing is mostly waiting for memory. A table that never fills a batch starts no thread.
/// </summary>
/// <param name="create">Makes an empty batch.</param>
/// <param name="store">Stores a batch and leaves it empty.</param>
internal sealed class BatchQueue<T>(Func<T> create, Action<T> store)
    where T : class
{
    // An idle core can take longer to wake than a batch takes to fill, so several batches may wait for it.
    private const int MostWaiting = 12;

    private readonly Queue<(T Batch, Task Stored)> handedOver = new();
    private Task storing = Task.CompletedTask;

    /// <summary>The batch to fill.</summary>
    public T Current { get; private set; } = create();

    /// <summary>Hands the current batch over to be stored, and puts an empty one in its place.</summary>
    public void Swap()
    {
        T full = Current;
        void StoreAfter(Task earlier)
        {
            earlier.GetAwaiter().GetResult();
            store(full);
        }

        storing = storing.ContinueWith(StoreAfter, TaskScheduler.Default);
        handedOver.Enqueue((full, storing));
        Current = EmptyBatch();
    }

    /// <summary>Waits until the earlier batches are stored. Only then may the caller touch the series.</summary>
    public void Wait() => storing.GetAwaiter().GetResult();

    /// <summary>Stores everything.</summary>
    public void Flush()
    {
        Wait();
        store(Current);
    }

    private T EmptyBatch()
    {
        if (!handedOver.Peek().Stored.IsCompleted && handedOver.Count < MostWaiting)
        {
            return create();
        }

        (T oldest, Task stored) = handedOver.Dequeue();
        stored.GetAwaiter().GetResult();
        return oldest;
    }
}
