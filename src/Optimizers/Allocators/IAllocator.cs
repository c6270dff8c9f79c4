namespace PortfolioOpt.Optimizers;

/// <summary>
/// A way to choose weights for a problem. <see cref="Allocator"/> has the built-in ones. Implement it to put a rule of
/// your own into a comparison or a backtest.
/// </summary>
public interface IAllocator
{
    /// <summary>The name for people.</summary>
    string Name { get; }

    /// <summary>Chooses the weights. It may be called on several threads at once, each with its own problem.</summary>
    /// <param name="problem">The assets, what is believed about their returns, and the mandate.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="NoSolutionException">
    /// There is no answer for this problem. A comparison or a backtest gives the reason and goes on.
    /// </exception>
    Allocation Allocate(PortfolioProblem problem, CancellationToken cancellationToken = default);
}
