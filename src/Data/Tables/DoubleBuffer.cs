namespace PortfolioOpt.Data;

/// <summary>
/// Two batches of values on their way to the series: while one is filled, another core stores the other.
/// Storing is mostly waiting for memory. A table that never fills a batch starts no thread.
/// </summary>
/// <param name="create">Makes an empty batch.</param>
/// <param name="store">Stores a batch and leaves it empty.</param>
internal sealed class DoubleBuffer<T>(Func<T> create, Action<T> store)
    where T : class
{
    private T? spare;
    private Task storing = Task.CompletedTask;

    /// <summary>The batch to fill.</summary>
    public T Current { get; private set; } = create();

    /// <summary>Starts to store the current batch, and puts an empty one in its place.</summary>
    public void Swap()
    {
        Wait();
        T full = Current;
        Current = spare ?? create();
        spare = full;
        storing = Task.Run(() => store(full));
    }

    /// <summary>Waits until the other batch is stored. Only then may the caller touch the series.</summary>
    public void Wait() => storing.GetAwaiter().GetResult();

    /// <summary>Stores everything.</summary>
    public void Flush()
    {
        Wait();
        store(Current);
    }
}
