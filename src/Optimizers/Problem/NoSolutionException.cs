namespace PortfolioOpt.Optimizers;

/// <summary>The problem is well formed but has no answer. The message tells a user why, and what to change.</summary>
public sealed class NoSolutionException : Exception
{
    /// <summary>Creates the exception, as an <see cref="IAllocator"/> does where it has no answer.</summary>
    public NoSolutionException(NoSolutionReason reason, string message)
        : base(message) => Reason = reason;

    /// <summary>The kind of failure.</summary>
    public NoSolutionReason Reason { get; }

    /// <summary>The constraints that cannot hold together, where those are the cause.</summary>
    public IReadOnlyList<string> Conflict { get; internal init; } = [];

    internal static NoSolutionException Conflicting(Budget budget, string[] names)
    {
        string clash = names.Length == 1 ? "this cannot hold" : "these cannot hold together";
        string which = names.Length == 1 ? "it" : "one of them";
        string message =
            $"No portfolio meets the constraints. With {budget.Name}, {clash}: "
            + $"{string.Join("; ", names)}. Loosen or remove {which}.";
        return new(NoSolutionReason.Infeasible, message) { Conflict = names };
    }

    internal static NoSolutionException OutOfReach(ReturnTarget target, double lowest, double highest)
    {
        string range = (lowest, highest) switch
        {
            (double.NegativeInfinity, _) => Invariant($"up to {highest:G12}"),
            (_, double.PositiveInfinity) => Invariant($"from {lowest:G12} upward"),
            _ => Invariant($"from {lowest:G12} to {highest:G12}"),
        };
        return new(
            NoSolutionReason.Infeasible,
            Invariant($"No portfolio has a mean of {target.Mean}: the attainable range is {range} ")
                + "per period. Choose a target in that range, or loosen the constraints."
        );
    }

    /// <summary>Whether the cause is a target out of reach, and not a conflict among the constraints.</summary>
    internal bool IsOutOfReach => Reason == NoSolutionReason.Infeasible && Conflict.Count == 0;

    /// <summary>For an unbounded VaR, the mix that shows it, as a change in each variable of the region.</summary>
    internal double[]? Mix { get; private init; }

    internal static NoSolutionException Arbitrage() =>
        Unbounded("the sample holds an arbitrage, a long-short mix that costs nothing and gains without adding risk");

    internal static NoSolutionException Unbounded(string cause, double[]? mix = null) =>
        new(
            NoSolutionReason.Unbounded,
            $"The problem is unbounded: {cause}, and unlimited short positions can scale it without end. "
                + "Bound the weights."
        )
        {
            Mix = mix,
        };
}
