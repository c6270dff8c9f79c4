using MathNet.Numerics.Random;
using PortfolioOpt.Measures.Distributions;

namespace PortfolioOpt.Measures.Gambles;

/// <summary>
/// The size and seed of a simulation of repeated play. The result is the same for any number of threads.
/// </summary>
public sealed record RepeatedPlayOptions
{
    /// <summary>The most paths that can be simulated.</summary>
    internal const int MostPaths = 100_000;

    /// <summary>The most rounds that a path can have.</summary>
    internal const int MostRounds = 100_000_000;

    private const int DrawsPerBlock = 1024;

    /// <summary>The number of independent paths; 2,000 by default.</summary>
    public int Paths
    {
        get;
        init => field = (int)Require.Within(value, 1, MostPaths, "The number of paths");
    } = 2000;

    /// <summary>The number of rounds in each path; 10,000 by default.</summary>
    public int Rounds
    {
        get;
        init => field = (int)Require.Within(value, 1, MostRounds, "The number of rounds");
    } = 10_000;

    /// <summary>The seed of the random draws.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use; every processor by default.</summary>
    public int Threads
    {
        get;
        init => field = Require.Threads(value);
    } = Environment.ProcessorCount;

    /// <summary>The riskiness of a gamble, which must be finite and above 0 for a strategy to be built on it.</summary>
    internal static double RiskinessOf(Distribution gamble)
    {
        Riskiness riskiness = new FosterHart().Solve(gamble);
        return riskiness.Case is RiskinessCase.Root or RiskinessCase.WorstLoss
            ? riskiness.Value
            : throw new InputException(
                $"{riskiness.Reason} To simulate play, give a gamble that can lose, "
                    + "has a bound on its losses and has a mean above 0."
            );
    }

    /// <summary>
    /// Plays every path in parallel. A path gets its number, and a function that gives its next draws, up to the number
    /// asked for.
    /// </summary>
    internal void ForEachPath(
        Distribution gamble,
        Action<int, Func<int, ReadOnlySpan<double>>> play,
        CancellationToken cancellationToken
    )
    {
        var sampler = new Sampler(gamble);
        void PlayPath(int path, double[] draws)
        {
            // The odd multiplier keeps the paths of nearby seeds far apart.
            var random = new Xoshiro256StarStar(unchecked((Seed * -1640531527) + path), threadSafe: false);
            ReadOnlySpan<double> NextDraws(int count)
            {
                cancellationToken.ThrowIfCancellationRequested();
                Span<double> block = draws.AsSpan(0, Math.Min(count, DrawsPerBlock));
                sampler.Fill(block, random);
                return block;
            }

            play(path, NextDraws);
        }

        Workers.For(Paths, Threads, () => new double[DrawsPerBlock], PlayPath, cancellationToken);
    }
}
