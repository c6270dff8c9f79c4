namespace PortfolioOpt.Measures.Tests;

/// <summary>Positions that several tests share.</summary>
internal static class Positions
{
    /// <summary>Seeded samples and weighted outcomes, some with ties and some with impossible scenarios.</summary>
    public static IEnumerable<Outcomes> Seeded(int seed, int count, int longest = 60)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < count; trial++)
        {
            var values = Enumerable
                .Range(0, random.Next(2, longest))
                .Select(_ => 0.01 + (0.02 * Math.Tan(2.8 * (random.NextDouble() - 0.5))))
                .ToArray();
            var weights = values.Select((_, s) => s % 7 == 6 ? 0 : Math.Exp(-4 * random.NextDouble())).ToArray();
            double total = weights.Sum();
            yield return new Outcomes(
                trial % 3 == 0 ? values.Select(x => Math.Round(x, 2)).ToArray() : values,
                trial % 2 == 0 ? null : weights.Select(w => w / total).ToArray()
            );
        }
    }

    /// <summary>E f(X) by a plain loop.</summary>
    public static double Expect(this Outcomes outcomes, Func<double, double> f) =>
        Enumerable
            .Range(0, outcomes.Count)
            .Where(s => outcomes.ProbabilityOf(s) > 0)
            .Sum(s => outcomes.ProbabilityOf(s) * f(outcomes.Values[s]));

    public static double Risk(this Outcomes outcomes, string measure) =>
        MeasureCatalog.Parse(measure).Evaluate(outcomes);

    public static double Risk(this Distribution distribution, string measure) =>
        MeasureCatalog.Parse(measure).Evaluate(distribution);
}
