using System.Numerics.Tensors;
using MathNet.Numerics;
using PortfolioOpt.Measures.Numerics;

namespace PortfolioOpt.Measures.Gambles;

/// <summary>
/// The simple-shares strategy: take the share wealth / Q of the gamble in every round, so that wealth is multiplied
/// by 1 + X/Q. In the long run wealth grows if Q is above the Foster-Hart riskiness R, and vanishes if Q is below it.
/// </summary>
public sealed record SimpleShares
{
    // The number of stages after which wealth is recorded.
    private const int Stages = 20;

    // The rounding that one round adds to the logarithm of wealth. A path within that of 0 is back at its start.
    private const double Rounding = 1e-14;

    internal SimpleShares(double riskiness, IReadOnlyList<int> rounds, IReadOnlyList<SharesLevel> levels)
    {
        Riskiness = riskiness;
        Rounds = rounds;
        Levels = levels;
    }

    /// <summary>The Foster-Hart riskiness R of the gamble.</summary>
    public double Riskiness { get; }

    /// <summary>The rounds at which the median wealth was recorded, from 0 to the last.</summary>
    public IReadOnlyList<int> Rounds { get; }

    /// <summary>The result for each Q. All are played on the same draws.</summary>
    public IReadOnlyList<SharesLevel> Levels { get; }

    /// <summary>The multiples of R that are simulated unless others are given: 0.8 to 1.2.</summary>
    public static IReadOnlyList<double> DefaultMultiples { get; } = [0.8, 0.85, 0.9, 0.95, 1, 1.05, 1.1, 1.15, 1.2];

    /// <summary>Simulates the strategy, in logarithms, from a wealth of 1.</summary>
    /// <param name="gamble">The gamble of one round. Rounds are independent.</param>
    /// <param name="options">The size and seed.</param>
    /// <param name="multiples">Each Q as a multiple of R.</param>
    /// <param name="cancellationToken">Ends the simulation early.</param>
    /// <exception cref="InputException">The riskiness is 0 or infinite, or a multiple is not above 0.</exception>
    public static SimpleShares Simulate(
        Distribution gamble,
        RepeatedPlayOptions? options = null,
        IReadOnlyList<double>? multiples = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        multiples ??= DefaultMultiples;
        double riskiness = RepeatedPlayOptions.RiskinessOf(gamble);
        double[] q =
        [
            .. multiples.Select(multiple => riskiness * Require.Positive(multiple, "A multiple of the riskiness")),
        ];
        int RoundsAfter(int stage) => (int)((long)options.Rounds * stage / Stages);
        int[] rounds = [.. Enumerable.Range(0, Stages + 1).Select(RoundsAfter).Distinct()];

        // The logarithm of wealth by level, stage and path.
        double[][][] logWealth = [.. q.Select(_ => rounds.Select(_ => new double[options.Paths]).ToArray())];
        options.ForEachPath(gamble, (path, draw) => Play(path, draw, q, rounds, logWealth), cancellationToken);

        SharesLevel LevelOf(double multiple, int i) => Summarise(gamble, multiple, q[i], options.Rounds, logWealth[i]);
        return new SimpleShares(riskiness, rounds, [.. multiples.Select(LevelOf)]);
    }

    // Plays one path at every Q, and records its wealth at the end of each stage.
    private static void Play(
        int path,
        Func<int, ReadOnlySpan<double>> draw,
        double[] q,
        int[] rounds,
        double[][][] logWealth
    )
    {
        double[] logs = new double[q.Length];
        for (int stage = 1, played = 0; stage < rounds.Length; stage++)
        {
            while (played < rounds[stage])
            {
                ReadOnlySpan<double> outcomes = draw(rounds[stage] - played);
                double loss = -TensorPrimitives.Min(outcomes);
                played += outcomes.Length;
                for (int level = 0; level < q.Length; level++)
                {
                    bool isRuined = loss >= q[level] || double.IsInfinity(logs[level]);
                    logs[level] = isRuined
                        ? double.NegativeInfinity
                        : logs[level] + (outcomes.Length * LogGrowth.Of(outcomes, default, q[level]).Rate);
                }
            }

            for (int level = 0; level < q.Length; level++)
            {
                logWealth[level][stage][path] = logs[level];
            }
        }
    }

    private static SharesLevel Summarise(Distribution gamble, double multiple, double q, int rounds, double[][] logs)
    {
        double[] last = logs[^1];
        return new SharesLevel(multiple, q)
        {
            ShareAtOrAboveStart = (double)last.Count(log => log >= -Rounding * rounds) / last.Length,
            ShareRuined = (double)last.Count(double.IsNegativeInfinity) / last.Length,
            LogMeanWealth = Logarithms.OfSum(last) - Math.Log(last.Length),
            LogExpectedWealth = rounds * SpecialFunctions.Log1p(gamble.AtLeast(-q).Mean / q),
            LogMedianWealthByRound = Array.ConvertAll(logs, paths => Selection.LowerMedian(paths)),
        };
    }
}
