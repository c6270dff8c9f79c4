namespace PortfolioOpt.Optimizers;

/// <summary>How to solve. The defaults give the same answer on every run.</summary>
public sealed record SolveOptions
{
    internal const double LeastEffort = 0.01;
    internal const double MostEffort = 1_000;

    /// <summary>
    /// Whether the piecewise linear measures go straight to OR-Tools, the slower reference, and not to the tuned
    /// engines.
    /// </summary>
    public bool UseReferenceEngine { get; init; }

    /// <summary>
    /// Whether VaR and limits on holdings go on after their search until the optimum is proven or
    /// <see cref="TimeLimit"/> is up.
    /// </summary>
    public bool Exact { get; init; }

    /// <summary>
    /// The time that <see cref="Exact"/> may spend on proofs in one call, shared among a frontier's points.
    /// One minute by default.
    /// </summary>
    public TimeSpan TimeLimit
    {
        get;
        init
        {
            if (value <= TimeSpan.Zero)
            {
                throw new ArgumentOutOfRangeException(nameof(value), value, "The time limit must be positive.");
            }

            field = value;
        }
    } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// The work of the searches for VaR and for holdings, as a multiple of the usual: from 0.01 to 1,000, and 1 by
    /// default. More work tends to find less risk.
    /// </summary>
    public double Effort
    {
        get;
        init
        {
            if (value is not (>= LeastEffort and <= MostEffort))
            {
                throw new ArgumentOutOfRangeException(nameof(value), value, "The effort must be from 0.01 to 1,000.");
            }

            field = value;
        }
    } = 1;

    /// <summary>The seed of the searches for VaR and for holdings.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// The most threads that one call uses; every processor by default. Only large problems use more than one, and no
    /// answer depends on it.
    /// </summary>
    public int Threads
    {
        get;
        init
        {
            if (value < 1)
            {
                const string Message = "The number of threads must be at least 1.";
                throw new ArgumentOutOfRangeException(nameof(value), value, Message);
            }

            field = value;
        }
    } = Environment.ProcessorCount;
}
