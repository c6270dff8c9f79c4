using PortfolioOpt.Measures;

namespace PortfolioOpt.Data.Simulation;

/// <summary>
/// The size and seed of a simulation. The scenarios are the same for any number of threads, and a longer run starts
/// with those of a shorter one.
/// </summary>
public sealed record DrawOptions
{
    /// <summary>The most scenarios that can be drawn.</summary>
    internal const int MostScenarios = 40_000_000;

    /// <summary>The number of scenarios; 10,000 by default.</summary>
    public int Count
    {
        get;
        init => field = (int)Require.Within(value, 2, MostScenarios, "The number of scenarios");
    } = 10_000;

    /// <summary>The seed of the random draws.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use; every processor by default.</summary>
    public int Threads
    {
        get;
        init => field = Require.Threads(value);
    } = Environment.ProcessorCount;
}
