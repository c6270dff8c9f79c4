namespace PortfolioOpt.Measures.Axioms;

/// <summary>
/// The raw material of one case, from which each axiom builds its positions. It is held in decimals, so that sums
/// are exact and a counterexample is what it prints as.
/// </summary>
/// <param name="Probabilities">One per scenario; null for a sample.</param>
/// <param name="First">Outcomes in whole units.</param>
/// <param name="Second">More outcomes in whole units.</param>
/// <param name="Unit">The size of a unit.</param>
/// <param name="Cash">A number of units to add, other than 0.</param>
/// <param name="Factor">A factor above 0, other than 1.</param>
internal sealed record Trial(
    decimal[]? Probabilities,
    int[] First,
    int[] Second,
    decimal Unit,
    int Cash,
    decimal Factor
)
{
    /// <summary>Orders cases from the simplest.</summary>
    public (int Scenarios, int Units) Size => (First.Length, First.Concat(Second).Sum(Math.Abs));

    public Outcomes OutcomesOf(IEnumerable<decimal> units) =>
        Outcomes.Wrap(
            [.. units.Select(count => (double)(count * Unit) + 0)],
            Probabilities?.Select(p => (double)p).ToArray()
        );

    public Outcomes OutcomesOf(IEnumerable<int> units) => OutcomesOf(units.Select(count => (decimal)count));

    /// <summary>
    /// Outcomes with stated probabilities even for a sample, so that no correction for its size applies.
    /// </summary>
    public Outcomes DistributionOf(int[] units) =>
        Probabilities is null
            ? Outcomes.Wrap(OutcomesOf(units).Values.ToArray(), Array.ConvertAll(units, _ => 1.0 / units.Length))
            : OutcomesOf(units);

    /// <summary>Cases that are one step simpler, the larger steps first. No chain of them is endless.</summary>
    public IEnumerable<Trial> Simpler() =>
        WithFewerScenarios().Concat(WithPlainerSettings()).Concat(WithSmallerOutcomes());

    private static int[] Changed(int[] values, int index, Func<int, int> change) =>
        [.. values.Select((value, s) => s == index ? change(value) : value)];

    private IEnumerable<Trial> WithFewerScenarios() =>
        First.Length > 2 ? Enumerable.Range(0, First.Length).Select(Without) : [];

    private IEnumerable<Trial> WithPlainerSettings()
    {
        Trial plainUnit = this with { Unit = 1 };
        Trial plainCash = this with { Cash = 1 };
        Trial plainFactor = this with { Factor = 2 };
        Trial equallyLikely = this with { Probabilities = null };
        Trial[] plainer = [plainUnit, plainCash, plainFactor, equallyLikely];
        return plainer.Where(trial => trial != this);
    }

    // One outcome at a time is set to 0, then halved, then moved one unit towards 0.
    private IEnumerable<Trial> WithSmallerOutcomes()
    {
        Func<int, int>[] reductions = [_ => 0, x => x / 2, x => x - Math.Sign(x)];
        foreach (Func<int, int> reduce in reductions)
        {
            for (int s = 0; s < First.Length; s++)
            {
                if (First[s] != 0)
                {
                    yield return WithOutcomes(Changed(First, s, reduce), Second);
                }

                if (Second[s] != 0)
                {
                    yield return WithOutcomes(First, Changed(Second, s, reduce));
                }
            }
        }
    }

    private Trial WithOutcomes(int[] first, int[] second) => this with { First = first, Second = second };

    // The likeliest of the other scenarios takes over the probability.
    private Trial Without(int scenario)
    {
        T[] Others<T>(T[] all) => [.. all.Where((_, s) => s != scenario)];
        decimal[]? rest = null;
        if (Probabilities is not null)
        {
            rest = Others(Probabilities);
            rest[Array.IndexOf(rest, rest.Max())] += Probabilities[scenario];
        }

        return this with
        {
            Probabilities = rest,
            First = Others(First),
            Second = Others(Second),
        };
    }
}
