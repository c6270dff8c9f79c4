namespace PortfolioOpt.Optimizers;

/// <summary>The problem is well formed but has no answer. The message tells a user why, and what to change.</summary>
public sealed class NoSolutionException : Exception
{
    internal NoSolutionException(NoSolutionReason reason, string message)
        : base(message) => Reason = reason;

    /// <summary>The kind of failure.</summary>
    public NoSolutionReason Reason { get; }

    /// <summary>The constraints that cannot hold together, where those are the cause.</summary>
    public IReadOnlyList<string> Conflict { get; internal init; } = [];

    internal static NoSolutionException Arbitrage() =>
        Unbounded("the sample holds an arbitrage, a long-short mix that costs nothing and gains without adding risk");

    internal static NoSolutionException Unbounded(string cause) =>
        new(NoSolutionReason.Unbounded, $"The problem is unbounded: {cause}, and unlimited short positions can scale it without end. Bound the weights.");
}
