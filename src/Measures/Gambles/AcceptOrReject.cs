namespace PortfolioOpt.Measures.Gambles;

/// <summary>
/// The same gamble is offered in every round, to be taken whole or not at all. Playing only while wealth is at
/// least the Foster-Hart riskiness R keeps wealth above R less the worst loss, and so positive.
/// </summary>
public sealed record AcceptOrReject
{
    // The last digits of R are rounding, so a wealth within this relative distance of R counts as R.
    private const double Rounding = 1e-12;

    internal AcceptOrReject(double riskiness, double startingWealth, PlayRecord withRule, PlayRecord withoutRule)
    {
        Riskiness = riskiness;
        StartingWealth = startingWealth;
        WithRule = withRule;
        WithoutRule = withoutRule;
    }

    /// <summary>The Foster-Hart riskiness R of the gamble.</summary>
    public double Riskiness { get; }

    /// <summary>The wealth before the first round, in the unit of the gamble.</summary>
    public double StartingWealth { get; }

    /// <summary>Playing only while wealth is at least R.</summary>
    public PlayRecord WithRule { get; }

    /// <summary>Playing, on the same draws, for as long as wealth is above 0.</summary>
    public PlayRecord WithoutRule { get; }

    /// <summary>Simulates play with and without the rule.</summary>
    /// <param name="gamble">The gamble of one round. Rounds are independent.</param>
    /// <param name="wealth">The starting wealth; twice the riskiness if null.</param>
    /// <param name="options">The size and seed.</param>
    /// <param name="cancellationToken">Ends the simulation early.</param>
    /// <exception cref="InputException">The riskiness is 0 or infinite, or the wealth is not above 0.</exception>
    public static AcceptOrReject Simulate(
        Distribution gamble,
        double? wealth = null,
        RepeatedPlayOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        double riskiness = RepeatedPlayOptions.RiskinessOf(gamble);
        double start = Require.Positive(wealth ?? (2 * riskiness), "The starting wealth");

        // The true R lies above the worst loss of a discrete gamble even where a double cannot show it.
        double needed = Math.Max(riskiness * (1 - Rounding), Math.BitIncrement(gamble.WorstLoss));
        return new AcceptOrReject(
            riskiness,
            start,
            Play(gamble, start, needed, options, cancellationToken),
            Play(gamble, start, double.Epsilon, options, cancellationToken)
        );
    }

    private static PlayRecord Play(
        Distribution gamble,
        double start,
        double needed,
        RepeatedPlayOptions options,
        CancellationToken cancellationToken
    )
    {
        double[] final = new double[options.Paths];
        double[] lowest = new double[options.Paths];
        void PlayPath(int path, Func<int, ReadOnlySpan<double>> draw) =>
            (final[path], lowest[path]) = Walk(draw, start, needed, options.Rounds);
        options.ForEachPath(gamble, PlayPath, cancellationToken);

        double Share(Func<double, bool> holds) => (double)final.Count(holds) / final.Length;
        return new PlayRecord(
            lowestWealth: lowest.Min(),
            shareRuined: Share(end => end <= 0),
            shareStopped: Share(end => end < needed),
            medianWealth: Selection.LowerMedian(final),
            meanWealth: final.Average()
        );
    }

    private static (double Final, double Lowest) Walk(
        Func<int, ReadOnlySpan<double>> draw,
        double wealth,
        double needed,
        int rounds
    )
    {
        double lowest = wealth;
        while (rounds > 0 && wealth >= needed)
        {
            ReadOnlySpan<double> outcomes = draw(rounds);
            rounds -= outcomes.Length;
            for (int i = 0; i < outcomes.Length && wealth >= needed; i++)
            {
                wealth += outcomes[i];
                lowest = Math.Min(lowest, wealth);
            }
        }

        return (wealth, lowest);
    }
}
