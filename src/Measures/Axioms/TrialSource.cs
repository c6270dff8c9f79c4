namespace PortfolioOpt.Measures.Axioms;

/// <summary>
/// Draws cases: short samples, a few rare scenarios beside a likely one, and late in a search, long samples.
/// </summary>
/// <param name="random">The seeded generator.</param>
/// <param name="tail">
/// The measure's tail probability, if it has one. Violations gather where a scenario is about that likely.
/// </param>
/// <param name="scenarios">The number of scenarios, if it is fixed.</param>
internal sealed class TrialSource(Random random, double? tail, int? scenarios)
{
    // The most scenarios in a short and in a long case, and the share of the search after which cases are long.
    private const int MostShort = 6;
    private const int MostLong = 250;
    private const double LongFrom = 0.8;

    /// <summary>The next case, given the share of the search that is done.</summary>
    public Trial Next(double progress)
    {
        bool isLong = progress >= LongFrom;
        int count = scenarios ?? random.Next(2, (isLong ? MostLong : MostShort) + 1);
        decimal[]? probabilities = isLong || random.Next(4) == 0 ? null : Probabilities(count);
        return new Trial(
            probabilities,
            Position(count),
            Position(count),
            Unit: OneOf(1, 1, 0.01m, 100),
            Cash: OneOf(1, 2, 10, -1, -5),
            Factor: OneOf(2, 3, 10, 0.5m, 0.1m)
        );
    }

    private T OneOf<T>(params ReadOnlySpan<T> choices) => choices[random.Next(choices.Length)];

    // Every scenario but the last is rare: its probability has one significant digit, and lies near the measure's tail
    // probability or near a random level. The last scenario takes the rest.
    private decimal[] Probabilities(int count)
    {
        double level =
            tail is double alpha && random.Next(4) > 0
                ? Math.Max(alpha, 1e-14)
                : Math.Pow(10, -4 * random.NextDouble());
        decimal Rare()
        {
            double p = Math.Min(level * (0.2 + (1.3 * random.NextDouble())), 0.95 / (count - 1));
            decimal step = (decimal)Math.Pow(10, Math.Floor(Math.Log10(p)));
            return Math.Max(Math.Floor((decimal)p / step), 1) * step;
        }

        decimal common = Rare();
        bool areEqual = random.Next(2) == 0;
        decimal[] rare = [.. Enumerable.Range(1, count - 1).Select(_ => areEqual ? common : Rare())];
        return [.. rare, 1 - rare.Sum()];
    }

    // One of: a bond that defaults in one scenario, a bond that defaults at random, noise with a positive mean, noise.
    private int[] Position(int count)
    {
        int loss = -random.Next(1, 21);
        int coupon = random.Next(3);
        int defaultScenario = random.Next(count);
        int size = OneOf(2, 10, 10, 100);
        double defaultRate = random.NextDouble() * random.NextDouble();
        Func<int, int> outcome = random.Next(5) switch
        {
            0 => s => s == defaultScenario ? loss : coupon,
            1 => _ => random.NextDouble() < defaultRate ? loss : coupon,
            2 => _ => random.Next(-size / 2, (2 * size) + 1),
            _ => _ => random.Next(-size, size + 1),
        };
        return [.. Enumerable.Range(0, count).Select(outcome)];
    }
}
